"""What pictures show: the colour scales, the captions, and the loads and supports."""

import ast
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from matplotlib.image import imread
from pytest import approx

import fibersec as fs
from fibersec.export import colours
from fibersec.export.force_space import load_points
from fibersec.export.plots.laws import cycles, draw_law
from fibersec.export.vtk import window
from fibersec.export.vtk.scene import compose
from support import EXAMPLES, beam, pvpython

DECK = fs.Material.of("concrete", "deck", fc=30)
UHPC = fs.Material.of("concrete", "uhpc", fc=100)
STEEL = fs.Material.of("steel", "steel", fy=355)
LINKS = fs.Material.of("steel", "links", fy=250)
SLAB, WEB = shapely.box(-600, 600, 600, 750), shapely.box(-10, 0, 10, 600)
TITLE = "梁 \"B1\" 'x' {a} %s $a_$ | \\\n\0next @SETTINGS@"
SQUARE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], float)


class Brittle(fs.Law):
    """FRP: it has neither fc nor fy."""

    limits = fs.Limits(rupture=0.015)

    def stress(self, strain):
        return 45e3 * strain


class NoTension(fs.Law):
    limits = fs.Limits(crushing=0.0035)

    def stress(self, strain):
        return max(min(25e3 * strain, 0.0), -30.0)


def composite(web, deck=DECK):
    bars = fs.Bars(STEEL, [(0, 50)], area=200)
    return fs.Section([fs.Region(web, WEB), fs.Region(deck, SLAB)], [bars] * (web is UHPC))


def settings(script):
    nodes = ast.parse(script.read_text(encoding="utf-8")).body
    return next(ast.literal_eval(node.value) for node in nodes if isinstance(node, ast.Assign))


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


@cache
def span(hogging=False):
    bars = [fs.Bars(STEEL, [(-60, y), (60, y)], diameter=32) for y in (50, 450)]
    stirrups = fs.Stirrups(LINKS, diameter=8, spacing=250)
    section = fs.Section([fs.Region(DECK, shapely.box(-125, 0, 125, 500))], bars, stirrups)
    member = fs.Member(section, shear_span=1300, axial_force=-1e5, hogging=hogging)
    return member, fs.analyse(member, "shear-span", segments=5, steps=2, layers=12)


def test_a_section_in_shear_shows_both_stresses_side_by_side():
    result = fs.analyse(span()[0], "layered-shear", layers=12)
    scene = compose([result.fields[result.main_step]], result.fields.materials)
    along, shear, *steel = scene.layers
    assert (along["array"], shear["array"]) == ("stress", "shear_stress")
    assert shear["shift"][0] - along["shift"][0] > 250
    assert steel[0]["span"] == steel[1]["span"]
    assert [layer["title"] for layer in steel] == ["stress in steel (MPa)", ""]


def showing(steps, values=None, **curves):
    frame = fs.Frame(SQUARE, [range(4)], {"stress": [1.0]})
    return fs.Result(values or {}, curves, fields=fs.Fields(steps, lambda _: frame), method="m")


@pytest.mark.parametrize(
    ("result", "caption"),
    [
        (showing(2), "m, step 1"),
        (
            showing(2, shear=[0, 25e4], moment_x=[0, -33e7], axial_force=[0.3, -0.2]),
            "m, step 1: V = 250 kN, M = -330 kN m",
        ),
        (
            showing(2, {"axial_force": -1e6, "moment": 9e9}, moment_x=[0, 3e7], moment_y=[0, 4e7]),
            "m, step 1: Mx = 30 kN m, My = 40 kN m, N = -1000 kN",
        ),
        (showing(2, {"shear_capacity": 5e4}), "m, step 1"),
        (showing(1, {"shear_capacity": 5e4}), "m: V = 50 kN"),
        (
            showing(1, {"governing_load": "wind", "moment_x": 2e6}, moment_x=[1e6, 2e6, 0]),
            "m, load wind: M = 2 kN m",
        ),
        (showing(1, {"governing_load": "wind"}, moment_x=[1e6]), "m"),
    ],
)
def test_a_caption_gives_the_load_of_its_step(result, caption):
    assert result.plot().get_suptitle() == caption


def test_every_picture_has_the_same_caption(tmp_path):
    pyvista = pytest.importorskip("pyvista")
    result = fs.analyse(beam(), "moment-curvature", steps=2, axial_force=-3e5)
    result.write_vtk(tmp_path / "a.pvd", TITLE)
    expected = f"moment-curvature, step 1: M = {result.curves['moment'][1] / 1e6:.4g} kN m"
    data = pyvista.read(tmp_path / "a" / "step_0001.vtu").field_data
    titles = [plot(step=1).get_suptitle() for plot in (result.plot, result.plot_profiles)]
    assert {*titles, *data["caption"]} == {f"{expected}, N = -300 kN"}
    title = "梁 \"B1\" 'x' {a} %s $a_$ | \\ next @SETTINGS@"
    assert settings(tmp_path / "a.paraview.py")["title"] == data["title"][0] == title
    with pytest.raises(fs.InputError, match="title is text"):
        result.write_vtk(tmp_path / "a.pvd", 3)


@pytest.mark.parametrize("hogging", [False, True])
def test_a_span_has_its_load_its_support_and_its_stirrups(hogging):
    member, result = span(hogging)
    frame = result.fields[-1]
    arrays, middles = frame.arrays, np.array([frame.points[[*c]].mean(axis=0) for c in frame.cells])
    _, y, z = middles[arrays["material"] == fs.SYMBOL].T
    above, below = {*z[y > 500].round()}, {*z[y < 0].round()}
    assert (above, below) == (({1300}, {0}) if hogging else ({0}, {1300}))
    assert z[abs(y - 250) < 1].min() > 1300

    is_link = arrays["material"] == result.fields.materials.index("links")
    assert np.unique(middles[is_link, 2]) == approx([150, 400, 650, 900, 1150])
    assert colours.kinds([frame]) == ([0], [1, 2])
    is_solid = np.array([len(cell) > 4 for cell in frame.cells])
    in_segment = abs(middles[:, 2] - 650) < 1
    own, smeared = arrays["stress"][is_link & in_segment], arrays["stirrup_stress"]
    assert own.max() == smeared[is_solid & in_segment].max() > 100
    assert not arrays["area"][~is_solid].any()
    force = arrays["stress"][in_segment] @ arrays["area"][in_segment]
    assert force == approx(member.axial_force, rel=1e-3)
    assert "N = -100 kN" in result.plot().get_suptitle()


def test_a_mechanism_has_its_load_and_its_support():
    member = replace(span()[0], shear_span=450, axial_force=0.0, load_plate=120, support_plate=80)
    (frame,) = fs.analyse(member, "capacity").fields
    cells = np.flatnonzero(frame.arrays["material"] == fs.SYMBOL)
    x, y, _ = np.concatenate([frame.points[frame.cells[cell]] for cell in cells]).T
    assert (x[y > 500].min(), x[y > 500].max()) == approx((390, 510))
    assert x[y < 0].mean() == approx(0) and not frame.arrays["stress"][cells].any()


LOADS = [(-5e5, 5e7, 0.0), (-5e5, 9e8, 2e7)]


@cache
def checked(method):
    options = {"angles": 8} if method == "interaction-surface" else {}
    return fs.analyse(beam(), method, points=7, loads=LOADS, **options)


@pytest.mark.parametrize("method", ["interaction", "interaction-surface"])
def test_an_interaction_scene_agrees_with_its_chart(method, tmp_path):
    result = checked(method)
    result.write_vtk(tmp_path / "a.pvd")
    scene = settings(tmp_path / "a.paraview.py")
    lengths = [length for _, length, _ in scene["axes"]]
    found = {own["name"]: np.divide(own["points"][0], lengths) for own in scene["markers"]}
    assert found["pass"] == approx([50, 0, -500])
    assert found["fail"] == approx([900, 20 * (method != "interaction"), -500])
    assert [label["text"] for label in scene["labels"]] == ["2", "1"]
    chart = next(axes for axes in result.plot().axes if axes.get_ylabel() == "axial force (kN)")
    assert chart.yaxis_inverted() and scene["up"] == [0, 0, -1]
    assert np.cross(scene["up"], scene["towards_camera"])[0] > 0
    pytest.importorskip("pyvista")
    loads = window._loads(window._read(tmp_path / "a" / "step_0000.vtu"))
    assert loads == load_points(result.fields[0], result.charts)


def test_cycles_open_at_their_last_peak_and_not_unloaded():
    result = fs.analyse(beam(), "moment-curvature", curvatures=[2e-6, 1.5e-5, 2e-6, 0.0])
    assert result.curves["curvature"][result.main_step] == approx(1.5e-5)


def test_a_diagram_does_not_open_at_its_squash_load():
    section = replace(beam(), reference_point=(0, -2000))
    result = fs.analyse(section, "interaction", points=7)
    assert result.curves["axial_force"][result.curves["moment"].argmax()] == approx(
        result.values["squash_load"]
    )
    assert result.curves["curvature"][result.main_step] > 1e-6


def test_a_surface_is_coloured_in_the_unit_of_its_axes():
    result = fs.analyse(beam(), "interaction-surface", angles=4, points=5)
    (layer,) = compose([*result.fields], []).layers
    assert layer["title"] == "axial_force (kN)"
    assert layer["span"][0] == approx(result.values["squash_load"] / 1e3, rel=5e-3)
    assert result.plot().axes[-1].get_zlabel() == "axial force (kN)"


def test_a_moment_outside_the_plane_is_one_routine_note():
    (note,) = (text for text in checked("interaction").warnings if "chart's plane" in text)
    assert note in checked("interaction").assumptions


def test_paraview_draws_any_title_and_the_loads_without_complaint(tmp_path):
    checked("interaction-surface").write_vtk(tmp_path / "a.pvd", TITLE)
    pvpython("a.paraview.py", "a.png", cwd=tmp_path)
    red, green, blue = imread(tmp_path / "a.png")[..., :3].T
    assert (red > 2 * np.maximum(green, blue) + 0.1).sum() > 100


def test_the_loops_of_steel_are_open_and_those_of_concrete_stay_in_its_limits():
    steel = fs.Material.of("menegotto-pinto", fy=500).law
    strain, stress = cycles(steel)
    assert (strain.min(), strain.max()) == approx((-0.02, 0.02))
    # Each passage through zero strain after yield has a large stress, of alternating sign.
    crossings = stress[np.flatnonzero(np.diff(strain > 0))][-4:]
    assert (np.abs(crossings) > 250).all() and (crossings[1:] * crossings[:-1] < 0).all()
    options = {"residual_stress": 8, "residual_strain": 0.004, "crushing_strain": 0.006}
    concrete = fs.Material.of("kent-scott-park", fc=40, **options).law
    strain, stress = cycles(concrete)
    assert (strain.min(), stress.min()) == approx((-0.006, -40), rel=1e-3)
    assert strain.max() < 0.001
    assert [len(draw_law(law, "").axes) for law in (steel, concrete, STEEL.law)] == [3, 3, 2]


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


def viewed(path, monkeypatch):
    """The scene that `fibersec view` composes from the files."""
    monkeypatch.setattr(pytest.importorskip("pyvista"), "Plotter", lambda **_: None)
    drawn = []
    monkeypatch.setattr(window, "draw_step", lambda *_: None)
    monkeypatch.setattr(window, "draw_fixed", lambda _, scene, title: drawn.append(scene))
    window.open_series(path, None, None, off_screen=True)
    return drawn[0]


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


@cache
def girder(method):
    options = {"segments": 3, "steps": 2} if method == "shear-span" else {}
    return fs.analyse(fs.Member(composite(STEEL), shear_span=1800), method, layers=12, **options)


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


def test_the_struts_of_a_girder_lie_on_its_web_and_on_the_edge_of_its_deck():
    fields, faces = girder("shear-span").fields, []
    for band in compose([fields[-1]], fields.materials).struts:
        x, _, *heights = band["bounds"][:4]
        for y in np.linspace(*heights, band["counts"][1]):
            part = SLAB if y > 600 else WEB
            assert shapely.contains_xy(part, x, y)
            assert 0 < part.bounds[0] - (x + band["shift"][0]) < 5
            faces.append(part.bounds[0])
    assert faces == [-10] * 8 + [-600] * 2


@pytest.mark.parametrize(("hogging", "sign"), [(False, 1), (True, -1)])
def test_the_caption_of_a_pushover_has_the_sign_of_its_moment(hogging, sign):
    result = fs.analyse(replace(span()[0], hogging=hogging), "pushover", steps=2)
    moment = sign * result.curves["force"][-1] * 1300
    assert result.curves["moment_x"][-1] == approx(moment)
    assert f"M = {moment / 1e6:.4g} kN m" in result.plot(step=-1).get_suptitle()


ELL = [(0, 0), (300, 0), (300, 450), (1200, 450), (1200, 600), (0, 600)]


@pytest.mark.parametrize("shape", [fs.Circle(600, centre=(150, 300)), ELL])
def test_the_stirrups_of_a_span_lie_within_its_section(shape):
    member = fs.load_case(EXAMPLES / "shear-span.toml").member
    region = fs.Region(member.concrete, shape)
    bars = fs.Bars(member.section.bars[0].material, fs.row((80, 70), (220, 70), 3), diameter=25)
    section = fs.Section([region], [bars], member.section.stirrups)
    frame = fs.analyse(replace(member, section=section), "shear-span", segments=2).fields[-1]
    legs = np.array([frame.points[list(cell), :2] for cell in frame.cells if len(cell) == 2])
    assert len(legs) and shapely.contains_xy(region.polygon, *legs.mean(axis=1).T).all()
