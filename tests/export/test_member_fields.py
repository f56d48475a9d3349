"""The fields of a whole member, against statics, and their pictures."""

import pickle
from functools import cache

import numpy as np
import pytest
from pytest import approx

import fibersec as fs
from fibersec.export.vtk.scene import compose

SPAN, HEIGHT, PLATE = 600, 400, 100
CONCRETE = fs.Material.of("popovics", "concrete", fc=35, modulus=30_000)
CORE = fs.Material.of("popovics", "core", fc=50, modulus=35_000)
STEEL = fs.Material.of("steel", "bars", fy=500, fu=600)
LINKS = fs.Material.of("steel", "links", fy=400, fu=500)
COLUMNS = ("cantilever", "double-curvature")
LOADINGS = ["two-point", "one-point", "uniform", *COLUMNS]
AXIAL = -200e3


@cache
def solved(loading, hogging=False, openings=()):
    """A column has a core of other concrete, web bars and an axial force."""
    regions = [fs.Region(CONCRETE, fs.Rectangle(150, HEIGHT))]
    bars = [fs.Bars(STEEL, fs.row((40, y), (110, y), 2), diameter=25) for y in (50, 350)]
    if loading in COLUMNS:
        regions.append(fs.Region(CORE, fs.Rectangle(50, HEIGHT, origin=(150, 0))))
        bars.append(fs.Bars(STEEL, fs.row((75, 125), (75, 275), 3), diameter=12, web=True))
    section = fs.Section(regions, bars, fs.Stirrups(LINKS, diameter=6, spacing=150))
    plates = {"load_plate": PLATE, "support_plate": PLATE}
    force = AXIAL * (loading in COLUMNS)
    member = fs.Member(section, shear_span=SPAN, axial_force=force, hogging=hogging, **plates)
    return fs.analyse(member, "plane-stress", loading=loading, layers=8, openings=openings)


def at_peak(result):
    frame = result.fields[result.main_step]
    return frame, np.array([frame.points[cell].mean(axis=0) for cell in frame.cells])


def forces_across(result, axis, near):
    """N, V along y, and the sagging M on the cut through the elements nearest to a place."""
    frame, centres = at_peak(result)
    area, along = frame.arrays["area"], centres[:, axis]
    at = along[area > 0][np.abs(along[area > 0] - near).argmin()]
    area = area * np.isclose(along, at)
    normal = frame.arrays["stress"] * area
    shear = frame.arrays["stress_tensor"][:, 4 if axis else 3] @ area
    return at, normal.sum(), shear, normal @ (HEIGHT / 2 - centres[:, 1])


@pytest.mark.parametrize("loading", LOADINGS)
@pytest.mark.parametrize("near", [200, 400])
def test_the_forces_across_a_cut_are_those_of_statics(loading, near):
    result = solved(loading)
    load = result.values["shear_capacity"]
    x, normal, shear, moment = forces_across(result, 2 * (loading in COLUMNS), near)
    if loading in COLUMNS:
        expected = AXIAL, load, load * (SPAN - x)
    elif loading == "uniform":
        expected = 0.0, -load * (1 - x / (2 * SPAN)), load * (x - x**2 / (4 * SPAN))
    else:
        expected = 0.0, -load, load * x
    assert (normal, shear) == approx(expected[:2], abs=0.02 * load)
    # One value for each element leaves out the moment within it.
    assert moment == approx(expected[2], abs=0.02 * load * SPAN)


@pytest.mark.parametrize("hogging", [False, True])
def test_a_beam_is_whole_and_the_right_way_up(hogging):
    result, down = solved("one-point", hogging), 1 if hogging else -1
    load, (frame, centres) = result.values["shear_capacity"], at_peak(result)
    x, _, shear, moment = forces_across(result, 0, 1.5 * SPAN)
    assert shear == approx(-down * load, rel=0.02)
    assert moment == approx(-down * load * (2 * SPAN - x), abs=0.02 * load * SPAN)
    symbols = centres[frame.arrays["material"] == -1]
    is_support = down * (symbols[:, 1] - HEIGHT / 2) > 0
    assert sorted(symbols[is_support, 0]) == approx([0, 0, 2 * SPAN, 2 * SPAN], abs=1e-6)
    assert symbols[~is_support, 0] == approx(SPAN)
    moved = frame.point_arrays["displacement"][np.isclose(frame.points[:, 0], SPAN), 1]
    assert (down * moved).max() == approx(result.values["peak_deflection"], rel=0.2)
    # In each shear span, the struts run from the load to the support.
    for x, towards_support in ((0.5 * SPAN, -1), (1.5 * SPAN, 1)):
        distance = np.hypot(*(centres[:, :2] - (x, HEIGHT / 2)).T)
        web = np.where(frame.arrays["principal_stress_2"] < 0, distance, np.inf).argmin()
        along, across, _ = frame.arrays["principal_direction_2"][web]
        assert along * across * towards_support * down > 0.3
        assert frame.arrays["shear_stress"][web] * towards_support < 0


@pytest.mark.parametrize("hogging", [False, True])
def test_a_column_stands_on_its_base(hogging):
    result = solved("cantilever", hogging)
    frame, push = at_peak(result)[0], -1 if hogging else 1
    moved, z = frame.point_arrays["displacement"], frame.points[:, 2]
    assert not moved[z <= 0].any()
    assert push * moved[z == SPAN, 1].mean() == approx(result.values["peak_deflection"], rel=0.05)
    assert compose([frame], result.fields.materials).up == [0, 0, 1]
    assert result.plot().axes[1].get_ylabel() == "z (mm)"


def test_only_cracked_concrete_has_a_crack_width():
    result = solved("two-point")
    assert not result.fields[0].arrays["crack_width"].any()
    arrays = at_peak(result)[0].arrays
    width, strain = arrays["crack_width"], arrays["principal_strain_1"]
    assert 0.05 < width.max() < 10
    # Concrete cracks at a strain of 0.00005 or more.
    assert (strain[strain < 5e-5] > 0).any() and not width[strain < 5e-5].any()
    stirrups = arrays["material"] == result.fields.materials.index("links")
    assert 300 < arrays["stress"][stirrups].max() <= 500


def test_an_opening_is_empty_in_both_halves():
    frame, centres = at_peak(solved("one-point", openings=((300, 200, 100, 100),)))
    assert not ((abs(abs(centres[:, 0] - SPAN) - 300) < 49) & (abs(centres[:, 1] - 200) < 49)).any()
    assert len(frame.cells) > 100


def test_a_result_can_be_sent_to_another_process():
    result = solved("cantilever")
    frame, sent = (at_peak(own)[0] for own in (result, pickle.loads(pickle.dumps(result))))
    assert np.array_equal(sent.arrays["stress"], frame.arrays["stress"])


def test_the_pictures_show_struts_cracks_and_steel():
    result = solved("two-point")
    titles = [axes.get_title() for axes in result.plot().axes[1:]]
    assert titles == ["principal stress 2 (MPa)", "crack width (mm)", "stress (MPa)"]
    frame = at_peak(result)[0]
    layers = [own for own in compose([frame], result.fields.materials).layers if own["array"]]
    assert [own["array"] for own in layers] == ["principal_stress_2", "crack_width", "stress"]
    assert layers[0]["span"] == approx((frame.arrays["principal_stress_2"].min(), 0), rel=0.01)
    assert layers[2]["title"] == "stress in bars, links (MPa)"
