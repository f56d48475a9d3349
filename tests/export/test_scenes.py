"""What a picture shows, and at which step: views, loads, supports, stirrups and loops."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

import fibersec as fs
from fibersec.export import colours
from fibersec.export.force_space import load_points
from fibersec.export.plots.laws import cycles, draw_law
from fibersec.export.vtk import window
from fibersec.export.vtk.scene import compose
from scene_support import SLAB, STEEL, WEB, checked, girder, settings, span
from support import EXAMPLES, beam


def test_a_section_in_shear_shows_both_stresses_side_by_side():
    result = fs.analyse(span()[0], "layered-shear", layers=12)
    scene = compose([result.fields[result.main_step]], result.fields.materials)
    along, shear, *steel = scene.layers
    assert (along["array"], shear["array"]) == ("stress", "shear_stress")
    assert shear["shift"][0] - along["shift"][0] > 250
    assert steel[0]["span"] == steel[1]["span"]
    assert [layer["title"] for layer in steel] == ["stress in steel (MPa)", ""]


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


def test_a_moment_outside_the_plane_is_one_routine_note():
    (note,) = (text for text in checked("interaction").warnings if "chart's plane" in text)
    assert note in checked("interaction").assumptions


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
