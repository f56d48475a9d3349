"""Inputs that could give a wrong number without a doubt, beside ordinary ones that get none."""

from dataclasses import replace
from functools import partial
from typing import get_args

import pytest
from pytest import approx

import fibersec as fs
from fibersec import Bars, InputError, Material, Member, Rectangle, Region, Section, Stirrups
from fibersec.model import material
from fibersec.model.initial_strain import StrainPlane
from fibersec.solvers.plane_stress import layout
from fibersec_materials.membranes import fibre_concrete
from fibersec_methods.bending.loading import Loading
from fibersec_methods.common import caveats
from fibersec_methods.shear import plane_stress

CONCRETE = Material.of("concrete", "concrete", fc=30, ag=20)
STEEL, STRAND = Material.of("steel", "steel", fy=500), Material.of("strand", "strand")
LINKS = Stirrups(STEEL, diameter=8, spacing=200)
FRC = {"fr1": 3, "fr3": 3, "characteristic_length": 150}
MEAN_LAWS = pytest.mark.parametrize(("law", "more"), [("ec2-nonlinear", {}), ("mc2010-frc", FRC)])


def beam(concrete=CONCRETE, steel=STEEL, links=None, **bars):
    """300 x 600, with four bars at d = 550."""
    row = Bars(steel, fs.row((50, 50), (250, 50), 4), **{"diameter": 25} | bars)
    return Section([Region(concrete, Rectangle(300, 600))], [row], links)


def column(depth=400, **options):
    at = [(x, y) for x in (50, 200, 350) for y in (50, depth - 50)]
    regions = [Region(CONCRETE, Rectangle(400, depth))]
    return Section(regions, [Bars(STEEL, at, diameter=25)], LINKS, **options)


def doubted(result, words):
    return any(words in text for text in result.doubts)


@pytest.mark.parametrize(("span", "expected"), [(1600, True), (400, False)])
def test_flexure_of_a_column_is_a_doubt_where_it_governs(span, expected):
    """By a stress block, the column resists about 230 kN m. ACI's 410 kN gives 656 or 164."""
    result = fs.analyse(Member(column(), shear_span=span, axial_force=-4e6), "aci318-19")
    assert doubted(result, "may govern") == expected


@pytest.mark.parametrize(("moment", "expected"), [(1300e6, True), (800e6, False)])
def test_flexure_of_an_over_reinforced_beam(moment, expected):
    """The bars yield at 0.9 d As fy = 1980 kN m, but the concrete crushes at 0.35 fc b d^2."""
    member = Member(beam(diameter=None, area=2000), shear_span=2000)
    assert ("may govern" in caveats.flexure_caveat(member, moment / 2000)) == expected


def test_an_ordinary_beam_needs_no_solver(monkeypatch):
    monkeypatch.delattr(caveats, "flexural_moment")
    result = fs.analyse(Member(beam(), shear_span=1600), "aci318-19")
    assert "Note: flexure is not checked" in result.assumptions


def test_unstressed_strand_has_the_bond_of_a_tendon():
    sections = [beam(steel=STRAND, diameter=15.2, prestrain=strain) for strain in (0, 1e-9)]
    slack, stressed = (fs.analyse(own, "crack-width", moment_x=1e8) for own in sections)
    assert slack.values["crack_width"] == approx(stressed.values["crack_width"], rel=1e-4)
    assert slack.warnings == stressed.warnings


@pytest.mark.parametrize("place", ["bars", "stirrups"])
@pytest.mark.parametrize("method", ["layered-shear", "capacity", "panel", "plane-stress"])
def test_the_warnings_of_steel_reach_the_shear_methods(tmp_path, method, place):
    (path := tmp_path / "bar.csv").write_text("strain,stress\n0,0\n0.0025,500\n0.05,550\n")
    steel = Material.of("measured", "bar", file=path, fy=500, modulus=2e5)
    links = replace(LINKS, material=steel) if place == "stirrups" else LINKS
    member = Member(beam(steel=steel if place == "bars" else STEEL, links=links), shear_span=1800)
    options = {"layers": 4} if method == "plane-stress" else {}
    assert doubted(fs.analyse(member, method, **options), "bar.csv carries no compression")


def test_a_curve_without_compression_has_its_modulus_in_tension():
    curve = {"strains": (0, 0.0025, 0.05), "stresses": (0, 500, 500), "fy": 500}
    found, given = (Material.of("piecewise-linear", **curve, **m) for m in ({}, {"modulus": 2e5}))
    assert found.initial_modulus == approx(500 / 0.0025)
    members = (Member(beam(steel=own), shear_span=600, load_plate=150) for own in (found, given))
    one, other = (fs.analyse(own, "capacity").values["shear_capacity"] for own in members)
    assert one == approx(other, rel=1e-3)


def test_prestress_on_concrete_without_a_modulus_is_refused():
    block = Material.of("stress-block", "block", fc=30)
    member = Member(beam(block, STRAND, diameter=12, prestrain=0.005), shear_span=1800)
    with pytest.raises(InputError, match="modulus of material 'block'"):
        fs.analyse(member, "ec2-2004")


@MEAN_LAWS
def test_a_mean_strength_is_not_taken_as_characteristic(law, more):
    member = Member(beam(Material.of(law, fc=38, **more)), shear_span=2000)
    assert doubted(fs.analyse(member, "ec2-2004", design=True), "is a mean strength")
    assert not doubted(fs.analyse(member, "ec2-2004"), "is a mean strength")
    with pytest.raises(InputError, match="is a mean strength"):
        fs.analyse(member, "ultimate-moment", code="ec2-2004")
    graded = Member(beam(Material.of(law, grade="C30/37", **more)), shear_span=2000)
    assert not doubted(fs.analyse(graded, "ec2-2004", design=True), "is a mean strength")


@MEAN_LAWS
def test_a_crack_width_with_fcm_is_that_with_fck(law, more):
    """fcm = 38 MPa and fck = 30 MPa are the same concrete."""
    sections = beam(Material.of(law, fc=38, **more)), beam()
    mean, characteristic = (fs.analyse(own, "crack-width", moment_x=2e8) for own in sections)
    assert mean.values["crack_width"] == approx(characteristic.values["crack_width"])


@pytest.mark.parametrize(
    ("section", "load", "expected"),
    [
        (column(), (-4.2e6, 0, 0), True),
        (column(), (-1e6, 19e6, 0), True),
        (column(), (-1e6, -20e6, 0), False),
        (column(), (1e5, 0, 0), False),
        # e0 is 900 / 30 = 30 mm over the depth, and 20 mm over the width.
        (column(900), (-1e6, 25e6, 0), True),
        (column(900), (-1e6, 0, 25e6), False),
        # About the bottom face, a load at the centroid has a moment of 200 mm times N.
        (column(reference_point=(200, 0)), (-1e6, 200e6, 0), True),
        (column(reference_point=(200, 0)), (-1e6, 170e6, 0), False),
    ],
)
def test_a_load_without_the_minimum_eccentricity(section, load, expected):
    result = fs.analyse(section, "interaction", code="ec2-2004", points=5, loads=[load])
    assert doubted(result, "less than N e0") == expected


@pytest.mark.parametrize(("code", "expected"), [("gb50010", True), ("aci318-19", False)])
def test_the_codes_that_ask_for_an_eccentricity(code, expected):
    section = beam(Material.of("concrete", fc=30, fcu=35))
    options = {"points": 5, "angles": 4, "loads": [(-1e6, 0, 0)]}
    result = fs.analyse(section, "interaction-surface", code=code, **options)
    assert doubted(result, "less than N e0") == expected


@pytest.mark.parametrize(("force", "expected"), [(-4.2e6, True), (-2e6, False)])
def test_a_resistance_below_the_minimum_eccentricity(force, expected):
    """The design squash load is 20 x 157 055 + 400 x 2945 = 4319 kN."""
    result = fs.analyse(column(), "ultimate-moment", code="ec2-2004", axial_force=force)
    assert doubted(result, "less than N e0") == expected


@pytest.mark.parametrize(("area", "expected"), [(600, True), (140, False)])
def test_a_section_that_cannot_carry_zero_moment(area, expected):
    """Concrete centred on the strands carries 300 x 100 x 30 = 900 kN; they pull 2800 or 660."""
    section = beam(steel=STRAND, links=LINKS, diameter=None, area=area, prestrain=0.006)
    result = fs.analyse(Member(section, shear_span=1800), "layered-shear")
    assert result.values["initial_moment"] > 0
    assert doubted(result, "cannot carry zero moment") == expected


@pytest.mark.parametrize("has_limits", [False, True])
def test_cyclic_laws_without_a_strain_limit(has_limits):
    crushing, rupture = (0.006, 0.1) if has_limits else (None, None)
    residual = {"residual_stress": 20, "residual_strain": 0.006}
    concrete = Material.of("kent-scott-park", fc=30, crushing_strain=crushing, **residual)
    steel = Material.of("menegotto-pinto", fy=500, rupture_strain=rupture)
    result = fs.Result({}, warnings=[*concrete.law.warnings, *steel.law.warnings])
    assert len(result.doubts) == (0 if has_limits else 2)


@pytest.mark.parametrize(("slope", "expected"), [(-0.1, True), (0.1, False)])
def test_an_ignored_slope_that_adds_to_the_shear(slope, expected):
    result = fs.analyse(Member(beam(slope=slope), shear_span=1600), "aci318-19")
    assert doubted(result, "slope of bars") == expected


@pytest.mark.parametrize(("span", "expected"), [(600, True), (1800, False)])
def test_direct_support_is_a_doubt_in_a_deep_beam(span, expected):
    result = fs.analyse(Member(beam(), shear_span=span, load_plate=150), "capacity")
    assert doubted(result, "opposite faces") == expected


@pytest.mark.parametrize(("left", "expected"), [(0, True), (-600, False)])
def test_plane_stress_on_an_unsymmetric_section(left, expected):
    flange = Region(CONCRETE, Rectangle(900 - left, 150, (left, 600)))
    section = replace(beam(), regions=(*beam().regions, flange))
    result = fs.analyse(Member(section, shear_span=1800), "plane-stress", layers=4)
    assert doubted(result, "not symmetric") == expected


@pytest.mark.parametrize("count", [0, -3, 2.5, float("nan"), float("inf"), "four"])
def test_a_count_of_bars_is_a_positive_whole_number(count):
    along = {"cover": 40, "diameter": 20, "count": count}
    for place in (
        lambda: fs.row((0, 0), (100, 0), count),
        lambda: fs.ring((0, 0), 100, count),
        lambda: fs.bars_along(STEEL, Rectangle(300, 600), "bottom", **along),
    ):
        with pytest.raises(InputError, match="count"):
            place()


@pytest.mark.parametrize(("ft_cr", "expected"), [("0.75 ksi", False), ("0.74 ksi", True)])
def test_the_least_cracking_stress_of_uhpc(ft_cr, expected):
    uhpc = Material.of("aashto-uhpc", fc="17.5 ksi", ft_cr=ft_cr, eps_t_loc=0.004)
    for method in ("ultimate-moment", "aashto-uhpc"):
        result = fs.analyse(Member(beam(uhpc), shear_span=1800), method)
        assert doubted(result, "is below") == expected


@pytest.mark.parametrize(("angle", "expected"), [(0, 2e-6), (180, -2e-6)])
def test_loading_in_either_direction_starts_at_the_last_casting(angle, expected):
    plane = partial(StrainPlane, axial_strain=0.0, reference_point=(200, 300))
    layers = [
        Region(CONCRETE, Rectangle(300, 50, (0, y)), initial_strain=plane(curvature_x=-curvature))
        for y, curvature in ((600, 1e-6), (650, 2e-6))
    ]
    section = replace(column(600), regions=(*column(600).regions, *layers))
    assert Loading(section, 0.0, angle, rotates=False).start == approx(expected)


def test_the_plugins_list_the_same_choices_as_the_framework():
    """They may not import these private names."""
    assert get_args(fibre_concrete.FibreType) == get_args(material.FibreType)
    assert get_args(plane_stress.Loading) == get_args(layout.Loading)
