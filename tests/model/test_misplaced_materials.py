"""Sound laws in a place where they cannot be meant, and the concrete of a girder with a deck."""

from dataclasses import replace

import pytest
from pytest import approx

from fibersec import Bars, Material, Member, Rectangle, Region, Section, Stirrups, analyse
from fibersec.errors import NoSolutionError
from support import CONCRETE, STEEL, beam

AREA = 942.5


def curve(*tension):
    strains, stresses = zip((-0.0035, -30), (-0.001, -30), (0, 0), *tension, strict=True)
    return Material.of("piecewise-linear", "concrete", strains=strains, stresses=stresses)


def notes(section, method="ultimate-moment", **options):
    return " ".join(analyse(section, method, **options).warnings)


@pytest.mark.parametrize("method", ["ultimate-moment", "moment-curvature", "interaction"])
@pytest.mark.parametrize(
    "concrete",
    [
        curve((9e-5, 2.7)),
        curve((9e-5, 2.7), (0.001, 1)),
        curve((9e-5, 2.7), (0.004, 0)),
        Material.of("elastic", modulus=3e4, crushing_strain=0.003, rupture_strain=1e-4),
    ],
)
def test_a_law_that_ends_at_cracking(concrete, method):
    assert "stops when it cracks" in notes(beam(concrete, area=AREA), method)


def test_a_refusal_names_that_cause_too():
    with pytest.raises(NoSolutionError, match="stops when it cracks"):
        analyse(beam(curve((9e-5, 2.7)), area=AREA), "stress-state", moment_x=100e6)


@pytest.mark.parametrize("tension", [(), ((9e-5, 2.7), (1e-4, 0), (0.2, 0))])
def test_the_advice_gives_the_reinforced_strength(tension):
    """T = 471.2 kN, and the block of 30 MPa is 52 mm deep."""
    result = analyse(beam(curve(*tension), area=AREA), "ultimate-moment")
    assert result.values["moment"] == approx(471.2e3 * (450 - 26.2), rel=0.003)
    assert not result.warnings


def test_plain_concrete_and_uhpc_do_fail_in_tension():
    assert not notes(Section([Region(curve((9e-5, 2.7)), Rectangle(300, 500))]))
    assert not notes(beam(curve((2e-4, 7), (0.0025, 7))))


def test_a_curve_with_compression_as_positive():
    law = Material.of("piecewise-linear", strains=(0, 0.002, 0.0035), stresses=(0, 30, 30))
    bars = [Bars(STEEL, [(150, 50), (150, 450)], area=AREA)]
    assert "carries no compression" in notes(Section([Region(law, Rectangle(300, 500))], bars))


@pytest.mark.parametrize("method", ["ultimate-moment", "moment-curvature"])
def test_bars_only_on_the_compressed_side(method):
    assert "compressed face" in notes(beam(), method, moment_angle=180)
    assert not notes(beam(), method) + notes(beam(), method, curvature_angle=90)


def test_only_frp_on_a_face_is_warned_of_debonding():
    frp, web = Material.of("frp", fu=2000, modulus=160_000), Region(CONCRETE, Rectangle(300, 500))

    def sheet(material):
        return Section([web, Region(material, Rectangle(200, 1.2, (50, -1.2)))], beam().bars)

    assert "stays bonded" in notes(sheet(frp))
    assert "stays bonded" in notes(Section([web], [Bars(frp, [(150, 1)], area=240, width=200)]))
    assert not notes(sheet(Material(replace(frp.law, debonding_strain=0.006))))
    assert not notes(beam(steel=frp))
    assert not notes(Section([web], [Bars(frp, [(50, 40), (250, 40)], diameter=16)]))


def girder(deck_width):
    """The web has an area of 90 000. Its stirrups are above the minimum for 25 MPa only."""
    web = Region(Material.of("concrete", "girder", fc=80, ag=20), Rectangle(150, 600, (-75, 0)))
    slab = Rectangle(deck_width, 150, (-deck_width / 2, 600))
    deck = Region(Material.of("concrete", "deck", fc=25, ag=20), slab)
    bars, links = [Bars(STEEL, [(0, 60)], area=2500)], Stirrups(STEEL, ratio=8e-4, spacing=300)
    return Member(Section([web, deck], bars, stirrups=links), shear_span=2000)


@pytest.mark.parametrize(
    ("method", "options", "key"),
    [
        ("layered-shear", {}, "shear_capacity"),
        ("panel", {"stress_xy": 1, "ratio_x": 0.02}, "stress_xy"),
    ],
)
def test_nothing_jumps_when_the_deck_outgrows_the_girder(method, options, key):
    smaller, larger = (analyse(girder(b), method, **options).values[key] for b in (599, 601))
    assert larger == approx(smaller, rel=0.002)


def test_the_concrete_of_a_member_is_that_of_its_web():
    member = replace(girder(3000), axial_force=-1e6)
    assert member.concrete.name == member.upside_down().concrete.name == "girder"
    assert member.axial_ratio == approx(1e6 / (80 * 90_000 + 25 * 450_000))
    assert "concrete.fc = 80 is outside" in notes(girder(3000), "gb50010")
    deck = member.section.regions[1].material
    assert analyse(member, "properties").values["modulus"] == approx(deck.initial_modulus, rel=0.01)
