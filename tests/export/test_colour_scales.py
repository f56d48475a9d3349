"""Which materials share a colour scale, and in which unit."""

import numpy as np
import pytest
from pytest import approx

import fibersec as fs
from fibersec.export import colours
from fibersec.export.vtk import window
from fibersec.export.vtk.scene import compose
from scene_support import DECK, SQUARE, STEEL, UHPC, WEB, composite, girder, settings, viewed
from support import beam


class Brittle(fs.Law):
    """FRP: it has neither fc nor fy."""

    limits = fs.Limits(rupture=0.015)

    def stress(self, strain):
        return 45e3 * strain


class NoTension(fs.Law):
    limits = fs.Limits(crushing=0.0035)

    def stress(self, strain):
        return max(min(25e3 * strain, 0.0), -30.0)


def scales(scene, names):
    """Whether each material is on the scale of steel."""
    return {
        names[number]: layer["colours"] == colours.STEEL_COLOURS
        for layer in scene["layers"]
        for number in layer["materials"] or range(len(names))
    }


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (composite(UHPC), {"uhpc": False, "deck": False, "steel": True}),
        (composite(STEEL), {"steel": True, "deck": False}),
        (
            fs.Section([fs.Region(DECK, fs.Circle(380)), fs.Region(STEEL, fs.Circle(400, 380))]),
            {"deck": False, "steel": True},
        ),
        (fs.Section([fs.Region(STEEL, WEB)]), {"steel": True}),
    ],
)
def test_scales_follow_the_kind_of_material(section, expected, tmp_path):
    result = fs.analyse(section, "moment-curvature", steps=2)
    names = result.fields.materials
    result.write_vtk(tmp_path / "a.pvd")
    assert scales(settings(tmp_path / "a.paraview.py"), names) == expected
    # No stress tells the materials apart in the unloaded step.
    assert scales(compose([result.fields[0]], names)._asdict(), names) == expected
    captions = [bar.get_xlabel() for bar in result.plot(step=0).axes[-1].child_axes]
    assert captions[-1] == "steel" and len(captions) == len({*expected.values()})
    pytest.importorskip("pyvista")
    read = window._as_frame(window._read(tmp_path / "a" / "step_0000.vtu"))
    assert scales(compose([read], names)._asdict(), names) == expected


def test_the_kind_of_a_third_party_law_follows_from_its_strength():
    fibres = fs.cut(composite(fs.Material(Brittle()), fs.Material(NoTension())), layers=4)
    assert fs.section_fields(fibres, 1, lambda _: {})[0].steel == (0,)


def test_fields_without_kinds_still_get_two_scales():
    arrays = {"stress": [-20.0, 400.0], "material": [0, 1], "area": [9.0, 1.0]}
    frame = fs.Frame(SQUARE, [(0, 1, 2), (0, 2, 3)], arrays)
    assert scales(compose([frame], "ab")._asdict(), "ab") == {"a": False, "b": True}


def test_a_surface_is_coloured_in_the_unit_of_its_axes():
    result = fs.analyse(beam(), "interaction-surface", angles=4, points=5)
    (layer,) = compose([*result.fields], []).layers
    assert layer["title"] == "axial_force (kN)"
    assert layer["span"][0] == approx(result.values["squash_load"] / 1e3, rel=5e-3)
    assert result.plot().axes[-1].get_zlabel() == "axial force (kN)"


def declared(name, value, unit):
    fibres = fs.cut(beam(), layers=4)
    fields = fs.section_fields(fibres, 1, lambda _: {name: np.full(len(fibres.area), value)})
    return fs.Result({}, fields=fields, units={name: unit})


@pytest.mark.parametrize(
    ("name", "unit", "shown", "value"),
    [
        ("strain_energy", "MPa", " (MPa)", 0.05),
        ("stress_ratio", "", "", 0.05),
        ("slip", "mm", " (mm)", 0.05),
        ("bond_force", "N", " (kN)", 5e-5),
    ],
)
def test_a_declared_unit_wins_in_every_picture(name, unit, shown, value, tmp_path, monkeypatch):
    result, words = declared(name, 0.05, unit), name.replace("_", " ") + shown
    (field,), profile = result.plot().axes, result.plot_profiles().axes[0]
    assert field.get_title() == profile.get_xlabel() == words
    assert field.child_axes[0].get_xlim()[1] == approx(value)
    assert profile.lines[1].get_xdata() == approx(value)
    result.write_vtk(tmp_path / "a.pvd")
    layer = settings(tmp_path / "a.paraview.py")["layers"][0]
    assert (layer["title"], layer["span"][1]) == (name + shown, approx(value))
    assert viewed(tmp_path / "a.pvd", monkeypatch).layers[0] == layer


def test_the_axes_of_a_surface_have_their_declared_units(tmp_path):
    points = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1.0)])
    arrays = dict(zip(("torque", "thrust", "slip"), points.T, strict=True))
    frame = fs.Frame(points, [(0, 1, 2), (0, 1, 3)], {}, arrays)
    units = {"torque": "N mm", "thrust": "N", "slip": "mm"}
    result = fs.Result({}, fields=fs.Fields(1, lambda _: frame), units=units)
    result.write_vtk(tmp_path / "a.pvd")
    titles = [title for title, *_ in settings(tmp_path / "a.paraview.py")["axes"]]
    assert titles == ["torque (kN m)", "thrust (kN)", "slip (mm)"]
    assert result.plot().axes[0].get_xlabel() == titles[0]


@pytest.mark.parametrize("method", ["layered-shear", "shear-span"])
def test_the_shear_stress_of_a_steel_web_has_its_own_scale(method, tmp_path, monkeypatch):
    result = girder(method)
    peaks = [np.abs(frame.arrays["shear_stress"]).max() for frame in result.fields]
    result.write_vtk(tmp_path / "a.pvd")
    for layers in (
        settings(tmp_path / "a.paraview.py")["layers"],
        viewed(tmp_path / "a.pvd", monkeypatch).layers,
    ):
        (web,) = (own for own in layers if own["title"] == "shear_stress in steel (MPa)")
        assert 0.995 * peaks[result.main_step] <= web["span"][1] <= 1.005 * max(peaks)
    (axes,) = (own for own in result.plot().axes if own.get_title() == "shear stress (MPa)")
    brightest = axes.child_axes[-1].images[0].get_array()[0, -1, :3]
    assert list(brightest) == approx(colours.STEEL_COLOURS[-1], abs=0.01)
