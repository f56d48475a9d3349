"""Members that are legitimate, but unlike the laboratory's."""

from dataclasses import replace

import pytest
from pytest import approx

import fibersec
from fibersec import Bars, IShape, Material, Member, Rectangle, Region, Section, Stirrups, analyse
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
    assert warns(girder(curve), "layered-shear", "taken for plain concrete")
    assert not warns(girder(C30), "layered-shear", "taken for plain concrete")
    half_known = Material.of("concrete", fc=40, vf=0.01, fr1=0.5)
    assert warns(girder(half_known), "layered-shear", "only one of them")


def test_the_strut_is_drawn_with_bars_that_do_not_yield():
    frp = Material.of("frp", fu=1000, modulus=50_000)
    result = analyse(Member(beam(C30, frp), shear_span=400, load_plate=100), "capacity")
    assert result.values["mode"] == "strut crushing"
    assert 0 < result.fields[0].arrays["stress"].max() <= 1000
