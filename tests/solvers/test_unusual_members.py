"""Input that is legitimate but unusual, where a wrong answer could pass unseen."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Bars, IShape, Material, Member, Rectangle, Region, Section, Stirrups, analyse
from fibersec.solvers.continuation import early_end_warnings
from random_members import member_from
from support import STEEL, beam

C20, C30 = (Material.of("concrete", f"C{fc}", fc=fc, ag=20) for fc in (20, 30))
TENSION = {"ft_cr": 8.0, "ft_loc": 8.0, "eps_t_loc": 0.006}


def shear(member, method, **options):
    return analyse(member, method, **options).values["shear_capacity"]


def warns(member, method, text):
    return any(text in warning for warning in analyse(member, method).warnings)


def strained(region=None, bars=None, concrete=C30):
    steel = replace(beam(area=2000).bars[0], initial_strain=bars)
    whole = Region(concrete, Rectangle(300, 500), initial_strain=region)
    return Member(Section([whole], [steel]), shear_span=1500)


def girder(concrete):
    bars = Bars(STEEL, [(250, 70)], area=9000, width=400, diameter=25)
    section = Section([Region(concrete, IShape(76, 900, 500, 150))], [bars])
    return Member(section, shear_span=3000)


@pytest.mark.parametrize("ratio", [0.005, 0.01, 0.02])
def test_heavy_flanges_do_not_stand_in_for_a_crushed_web(ratio):
    bars = Bars(STEEL, [(400, 80)], area=15_000, width=700, diameter=25)
    links = Stirrups(STEEL, ratio=ratio, spacing=100)
    section = Section([Region(C30, IShape(100, 900, 800, 200))], [bars], links)
    member = Member(section, shear_span=2500)
    fine = shear(member, "layered-shear", step=0.02)
    assert shear(member, "layered-shear") == approx(fine, rel=0.02)


@pytest.mark.parametrize("step", [0.2, 0.1, 0.05])
def test_a_section_that_cracks_through_with_no_top_bars_doubts_its_peak(step):
    cells = {"b_mm": 1189, "h_mm": 1253, "d_mm": 1059, "fc_mpa": 84, "ag_mm": 16, "as_mm2": 42_900}
    cells |= {"fy_mpa": 444, "bar_dia_mm": 25, "rho_v": 0.0034, "fyv_mpa": 594, "s_mm": 668}
    for span, doubted in ((1308, True), (3500, False)):
        notes = analyse(member_from(**cells, a_mm=span), "layered-shear", step=step).warnings
        assert any("the peak" in note for note in notes) == doubted


@pytest.mark.parametrize(("last", "doubted"), [(10.0, True), (9.5, True), (7.0, False)])
def test_a_path_that_is_lost_near_its_peak_is_doubted(last, doubted):
    assert bool(early_end_warnings(np.array([0.0, 10.0, last]), "no equilibrium")) == doubted


@pytest.mark.parametrize(
    ("last", "reason", "may_rise", "where"),
    [
        (11.0, "large strain", True, "at"),
        (11.0, "no equilibrium", False, "at"),
        (9.5, "no equilibrium", True, "near"),
        (9.5, "no equilibrium", False, None),
        (9.5, "large strain", True, None),
        (11.0, "softening", True, None),
    ],
)
def test_a_response_that_ends_early_says_where(last, reason, may_rise, where):
    found = early_end_warnings(np.array([0.0, 10.0, last]), reason, may_rise)
    assert [text.split()[3] for text in found] == ([where] if where else [])


def test_a_strong_flange_does_not_strengthen_the_strut_in_a_weak_web():
    def arch(flange, width):
        web = Region(C20, Rectangle(200, 600, (-100, 0)))
        top = Region(flange, Rectangle(width, 200, (-width / 2, 600)))
        section = Section([web, top], [Bars(STEEL, [(0, 70)], area=6000, width=170)])
        member = Member(section, shear_span=700, load_plate=200, support_plate=200)
        return analyse(member, "capacity").values["arch_shear"]

    uhpc = Material.of("concrete", "uhpc", fc=150, **TENSION)
    assert arch(uhpc, 610) == approx(arch(uhpc, 590), rel=0.01)
    assert arch(uhpc, 610) < arch(C20, 610)


@pytest.mark.parametrize("law", ["aashto-uhpc", "concrete"])
def test_the_fibres_orientation_reaches_the_shear_methods(law):
    halves = {name: value / 2 for name, value in TENSION.items()}
    whole, reduced, halved = (
        girder(Material.of(law, fc=150, **given))
        for given in (TENSION, {**TENSION, "gamma_u": 0.5}, halves)
    )
    for method in ("layered-shear", "capacity", "nf-p18-710"):
        assert shear(reduced, method) == approx(shear(halved, method))
    assert shear(reduced, "aashto-uhpc") == shear(whole, "aashto-uhpc", orientation_factor=0.5)
    with pytest.raises(fibersec.InputError, match="gamma_u reduces"):
        Material.of("concrete", fc=40, vf=0.01, gamma_u=0.5)


def test_facts_that_have_come_apart_from_the_law_are_pointed_out():
    with_membrane = C30.with_membrane("mcft")
    for concrete, text in (
        (replace(C30, law=C20.law), "fc is 30, but its law has 20"),
        (replace(C30, fc=20), "fc is 20, but its law has 30"),
        (replace(with_membrane, law=C20.law, fc=20), "fc is 20, but its membrane law has 30"),
    ):
        assert warns(strained(concrete=concrete), "aci318-19", text)
    assert not warns(strained(concrete=with_membrane), "aci318-19", "but its")


@pytest.mark.parametrize("slack", [0.0004, 0.0008, 0.0015, 0.0025])
def test_slack_bars_still_reach_their_plastic_moment(slack):
    plastic = 2000 * 500 * (450 - 0.5 * 2000 * 500 / (0.85 * 30 * 300))
    for member in (strained(bars=-slack), strained(region=slack)):
        peak = analyse(member, "moment-curvature").values["peak_moment"]
        assert peak == approx(plastic, rel=0.02)


@pytest.mark.parametrize("shrinkage", [0.00008, 0.0003])
def test_shrinkage_is_the_same_as_bars_that_grow(shrinkage):
    shrunk, grown = strained(region=shrinkage), strained(bars=-shrinkage)
    for method, value in (
        ("layered-shear", "section_shear"),
        ("moment-curvature", "cracking_moment"),
    ):
        expected = analyse(grown, method).values[value]
        assert analyse(shrunk, method).values[value] == approx(expected, rel=0.01)


@pytest.mark.parametrize("moment", [5e8, 1e9, 1.5e9])
def test_a_deck_cast_on_a_prestressed_girder_adds_strength(moment):
    """With less moment the girder's top is cracked, and the deck holds those cracks open."""
    strands = Bars(Material.of("strand"), [(250, 80)], area=2800, width=400, prestrain=0.006)
    concrete = Material.of("concrete", fc=60, ag=20, modulus=36_000)
    links = Stirrups(STEEL, diameter=10, spacing=250)
    alone = Section([Region(concrete, IShape(150, 1000, 500, 180))], [strands], links)
    casting = {"cast_at": analyse(alone, "stress-state", moment_x=moment)}
    deck = Region(C30, Rectangle(2000, 200, (-750, 1000)), initial_strain=casting)
    composite = replace(alone, regions=(*alone.regions, deck))
    before, after = (shear(Member(s, shear_span=3500), "layered-shear") for s in (alone, composite))
    assert before < after < 1.5 * before


@pytest.mark.parametrize("method", ["aci318-19", "csa-a23.3", "cao-plastic", "wang2018", "panel"])
def test_closed_forms_refuse_an_initial_strain(method):
    for member in (strained(region=0.0003), strained(bars=-0.002)):
        with pytest.raises(fibersec.InputError, match="cannot take an initial_strain"):
            analyse(member, method)


def test_tension_data_that_go_unused_are_pointed_out():
    strains, stresses = [-0.0035, -0.003, 0, 0.0002, 0.005], [-150, -150, 0, 8, 8]
    curve = Material.of("piecewise-linear", strains=strains, stresses=stresses, fc=150)
    assert warns(girder(curve), "layered-shear", "treated as plain concrete")
    assert not warns(girder(C30), "layered-shear", "treated as plain concrete")
    half_known = Material.of("concrete", fc=40, vf=0.01, fr1=0.5)
    assert warns(girder(half_known), "layered-shear", "only one of them")


def test_the_strut_is_drawn_with_bars_that_do_not_yield():
    frp = Material.of("frp", fu=1000, modulus=50_000)
    result = analyse(Member(beam(C30, frp), shear_span=400, load_plate=100), "capacity")
    assert result.values["mode"] == "strut crushing"
    assert 0 < result.fields[0].arrays["stress"].max() <= 1000


def softening_column():
    concrete = Material.of(
        "kent-scott-park", fc=30, residual_stress=6, residual_strain=0.006, crushing_strain=0.03
    )
    outline = Rectangle(500, 500)
    bars = fibersec.bars_along(STEEL, outline, "perimeter", cover=45, count=(3, 3), diameter=20)
    return Section([Region(concrete, outline)], [bars])


@pytest.mark.parametrize("force", [-1e6, -3e6])
def test_a_collapsed_branch_is_no_ductility(force):
    whole, cut_short = (
        analyse(softening_column(), "moment-curvature", axial_force=force, strength_loss=loss)
        for loss in (None, 0.2)
    )
    assert whole.values["ductility"] == approx(cut_short.values["ductility"])
    assert any("stop at that fall" in warning for warning in whole.warnings)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_peak_of_a_reversed_path_is_its_greatest_moment(sign):
    curvatures = [sign * 2e-6, *(-sign * 1e-6 * step for step in range(1, 41)), 0.0]
    result = analyse(
        softening_column(), "moment-curvature", axial_force=-1e6, curvatures=curvatures
    )
    assert result.values["peak_moment"] == approx(max(result.curves["moment"], key=abs), rel=0.01)


def test_an_elastic_concrete_cracks_at_its_tensile_strength():
    cracking, no_tension = (
        analyse(beam(Material.of("elastic", modulus=30_000, ft_cr=2.9, tension=t)), "properties")
        for t in (True, False)
    )
    assert cracking.values == approx(no_tension.values)
    assert warns(beam(Material.of("elastic", modulus=30_000)), "properties", "no region cracks")


def test_points_on_a_straight_line_are_no_corner():
    strains, stresses = [-0.1, -0.0025, 0, 0.0005, 0.0025, 0.1], [-500, -500, 0, 100, 500, 500]
    steel = Material.of("piecewise-linear", strains=strains, stresses=stresses)
    assert steel.law.limits.yielding == 0.0025


def test_bars_that_were_forgotten_when_a_part_was_cast():
    old = beam()
    casting = {"cast_at": analyse(old, "stress-state", moment_x=1e8)}
    soffit = Region(C30, Rectangle(300, 60, (0, -60)), initial_strain=casting)
    for strain, warned in ((None, True), (casting, False)):
        new = Bars(STEEL, [(150, -30)], diameter=20, initial_strain=strain)
        section = Section([*old.regions, soffit], [*old.bars, new])
        assert warns(section, "ultimate-moment", "no initial_strain of their own") == warned


def test_a_cover_in_another_unit_and_too_few_layers():
    def covered(cover, **options):
        whole = Region(C30, Rectangle(300, 500))
        bars = fibersec.bars_along(STEEL, whole, "bottom", cover=cover, count=3, diameter=25)
        return Section([whole], [bars], **options)

    assert warns(covered(0.04), "ultimate-moment", 'did you mean "0.04 m"')
    assert warns(covered(1.5), "ultimate-moment", '"1.5 in"')
    assert warns(covered(40, layers=2), "ultimate-moment", "so few")
    assert not warns(covered(40), "ultimate-moment", "cover")
