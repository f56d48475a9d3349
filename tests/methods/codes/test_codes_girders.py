"""Prestress, decks, sloped tendons and hoops in every code: by hand, and by structuralcodes 0.7.2.

The girder is 200 x 550 with fc = 36, and its tendon is 225 below the centroid. The deck is larger,
1000 x 150, and has half the modulus.
"""

import math
from dataclasses import replace

import pytest
from pytest import approx

from code_members import CIRCLE, LINKS, beam, capacity, warned
from fibersec import Bars, InputError, Material, Member, Rectangle, Region, Section, analyse

CODES = ["aci318-19", "gb50010", "ec2-2004", "csa-a23.3", "mc2010", "nf-p18-710", "aashto-uhpc"]
UHPC = {"fc": 150, "ft_cr": 8, "ft_loc": 10, "eps_t_loc": 0.004}
STRAND = Material.of("elastic", "strand", modulus=2e5, fy=1700, fu=1860)
DECK = Material.of("elastic", "deck", modulus=2e4, fc=25, ag=20)
STIRRUPS = beam(**LINKS).section.stirrups  # Av fy / s = 160 N/mm
SLOPE, SINE = 7 / 24, 0.28

AREA, INERTIA = 1.1e5, 200 * 550**3 / 12
CENTROID = (AREA * 275 + 75_000 * 625) / 185_000
WHOLE = INERTIA + AREA * (CENTROID - 275) ** 2 + 75_000 * (150**2 / 12 + (625 - CENTROID) ** 2)
UNDERSIDE = 1e6 / AREA + 225e6 * 275 / INERTIA


def girder(span=1500, stirrups=None, facts=None, **tendon):
    """The effective force is 1000 kN, unless the tendon is given another."""
    concrete = Material.of("elastic", "girder", modulus=4e4, ag=20, **facts or {"fc": 36})
    tendon = {"area": 1000} | ({} if "prestrain" in tendon else {"effective_stress": 1000}) | tendon
    bars = Bars(STRAND, [(0, 50)], **tendon)
    section = Section([Region(concrete, Rectangle(200, 550, (-100, 0)))], [bars], stirrups)
    return Member(section, shear_span=span)


def decked(member, moment=None, width=1000):
    """The deck is cast on the girder under this moment, if one is given."""
    cast = moment and {"cast_at": analyse(member.section, "stress-state", moment_x=moment)}
    deck = Region(DECK, Rectangle(width, 150, (-width / 2, 550)), initial_strain=cast)
    section = replace(member.section, regions=(*member.section.regions, deck))
    return replace(member, section=section)


def test_aci_takes_the_lesser_of_vci_and_vcw():
    vcw = (0.29 * 6 + 0.3e6 / AREA) * 1e5
    moment = (3 + UNDERSIDE) * INERTIA / 275
    assert capacity(girder(600), "aci318-19") == approx(vcw)
    assert capacity(girder(1500), "aci318-19") == approx(30e3 + moment / 1500)
    assert capacity(girder(9000), "aci318-19") == approx(0.17 * 6e5)
    assert capacity(girder(9000, effective_stress=500), "aci318-19") == approx(0.14 * 6e5)
    sloped = girder(600, STIRRUPS, slope=0.05)
    total = vcw + 1e6 * math.sin(math.atan(0.05)) + 80e3
    assert capacity(sloped, "aci318-19", design=True) == approx(0.75 * total)
    result = analyse(girder(slope=SLOPE), "aci318-19")
    assert result.values["shear_capacity"] == approx(30e3 + moment / 1500)
    assert warned(result, "280 kN counts only in Vcw")


@pytest.mark.parametrize(("span", "stress"), [(600, 0.42 * 6), (1500, 1.9), (9000, 0.17 * 6)])
def test_aci_approximate_method(span, stress):
    options = {"prestressed_method": "approximate"}
    assert capacity(girder(span), "aci318-19", **options) == approx(stress * 1e5)
    with pytest.raises(InputError, match=r"Aps fse >= 0\.4"):
        analyse(girder(span, effective_stress=700), "aci318-19", **options)


def test_aci_puts_the_prestress_and_the_casting_moment_on_the_girder_alone():
    result = analyse(decked(girder(3000), 1e8), "aci318-19")
    fpc = 1e6 / AREA + (1e8 - 225e6) * (CENTROID - 275) / INERTIA
    moment = 1e8 + (3 + UNDERSIDE - 1e8 * 275 / INERTIA) * WHOLE / CENTROID
    assert result.values["web_shear_cracking"] == approx((1.74 + 0.3 * fpc) * 200 * 650, rel=1e-4)
    assert result.values["shear_capacity"] == approx(0.3 * 200 * 650 + moment / 3000, rel=1e-4)
    assert warned(result, "100 kN m")
    at_once = analyse(decked(girder(3000)), "aci318-19")
    assert at_once.values["centroid_compression"] == approx(1e6 / 185_000)
    assert warned(at_once, "acts on the whole section")


def test_aci_takes_fpc_under_the_flange_if_the_centroid_is_in_it():
    values = analyse(decked(girder(), 2e8, width=8000), "aci318-19").values
    assert values["centroid_compression"] == approx(1e6 / AREA - 25e6 * 275 / INERTIA, rel=1e-4)


def test_a_deck_in_tension_cracks_without_help_from_the_prestress():
    member = decked(girder(), 2e8)
    cast = member.section.regions[1].initial_strain
    top = Bars(Material.of("steel", fy=500), [(0, 640)], area=2000, initial_strain=cast)
    section = replace(member.section, bars=(*member.section.bars, top))
    values = analyse(replace(member, section=section, hogging=True), "aci318-19").values
    assert values["cracking_moment"] == approx(2.5 * 2 * WHOLE / (700 - CENTROID) - 2e8, rel=1e-4)
    assert values["shear_capacity"] == approx(0.14 * 6 * 200 * 640)


def test_tendons_that_are_stressed_later_act_on_the_whole_section():
    member = decked(girder(prestrain=0.0), 1e7)
    cast = member.section.regions[1].initial_strain
    late = Bars(STRAND, [(0, 120)], area=1000, prestrain=0.005, initial_strain=cast)
    section = replace(member.section, bars=(*member.section.bars, late))
    force = 1e6 / (1 + 5000 * (1 / 185_000 + (CENTROID - 120) ** 2 / WHOLE))
    values = analyse(replace(member, section=section), "ec2-2004").values
    assert values["mean_compression"] == approx(force / 185_000)


def test_ec2_cracked_and_uncracked_in_bending():
    def design(member):
        return capacity(member, "ec2-2004", design=True)

    assert design(girder(600)) == approx(295_215.93)  # VRdc_prin_stress
    assert design(girder(9000)) == approx(136_682.99)  # VRdc
    assert design(girder(1500)) == approx((1.526381 + UNDERSIDE) * INERTIA / 275 / 1500)
    assert design(girder(9000, STIRRUPS)) == approx(156_521.74)  # VRds
    assert design(girder(9000, replace(STIRRUPS, ratio=0.03))) == approx(693_360.0)  # VRdmax
    # VRdc with d = 650, and 500 / 650 of the girder's 500 kN
    assert design(decked(girder(9000, effective_stress=500), 1e7)) == approx(141_558.43)


def test_ec2_finds_the_principal_tension_in_a_web_below_the_centroid():
    values = analyse(decked(girder(), width=8000), "ec2-2004").values
    centroid = (AREA * 275 + 6e5 * 625) / 7.1e5
    inertia = INERTIA + AREA * (centroid - 275) ** 2 + 6e5 * (150**2 / 12 + (625 - centroid) ** 2)
    fct = 0.3 * 28 ** (2 / 3)
    stress = math.sqrt(fct**2 + fct * 1e6 / 7.1e5)
    assert values["uncracked_shear"] == approx(inertia * 200 / (AREA * (centroid - 275)) * stress)


@pytest.mark.parametrize(("slope", "shear"), [(0, 95_357.70), (SLOPE, 135_640.02)])
def test_mc2010_takes_prestress_as_a_load(slope, shear):
    """v_rdc at level II, under M - P e, V - Vp and N = -P."""
    assert capacity(girder(effective_stress=200, slope=slope), "mc2010", design=True) == approx(
        shear
    )


def test_csa_with_a_deck_and_a_sloped_tendon():
    # dv = 585. At ex = 0.001, beta = 0.16 and theta = 36; the span is chosen to give that strain.
    vp = 0.9 * SINE * 4e5 / (1 + 5000 * (1 / AREA + 225**2 / INERTIA))
    net = (0.65 * 0.96 + 0.85 * 0.8 / math.tan(math.radians(36))) * 200 * 585
    span = 585 + (8e5 - net) * 585 / (net + vp)
    member = decked(girder(span, STIRRUPS, prestrain=0.002, slope=SLOPE), 1e7)
    values = analyse(member, "csa-a23.3", design=True).values
    assert (values["shear_capacity"], values["tendon_shear"]) == approx((net + vp, vp))


def test_aashto_counts_the_uhpc_only_as_far_as_it_reaches():
    # es = 0.0016 gives cot^2 = 2. The UHPC fills 500 of dv = 585, and Act = 200 x 350.
    vp = SINE * 6e6 / (1 + 24_000 * (1 / AREA + 225**2 / INERTIA))
    facts, net = UHPC | {"eps_t_loc": 0.0044}, 10 * 200 * 500 * math.sqrt(2)
    span = 585 + (4800 * 2e5 * 0.0016 + 8 * 70_000 + 6e6 - net) * 585 / (net + vp)
    member = girder(span, None, facts, area=4800, prestrain=0.00625, slope=SLOPE)
    assert capacity(decked(member, 1e7), "aashto-uhpc") == approx(net + vp)


def test_nf_counts_the_uhpfrc_only_as_far_as_it_reaches():
    member = decked(girder(1500, STIRRUPS, UHPC, slope=SLOPE), 1e8)
    matrix = 0.24 * (1 + 3e6 / AREA / 150) * math.sqrt(150) * 1e5
    assert capacity(member, "nf-p18-710") == approx(matrix + (9e5 + 160 * 585) * 3**0.5 + 280e3)


def test_gb_counts_a_sloped_tendon_at_its_strength_and_not_in_np0():
    member = girder(facts={"fc": 38, "fcu": 50}, slope=SLOPE)
    values = analyse(member, "gb50010", design=True).values
    assert values["shear_capacity"] == approx(0.4375 * 1.89e5 + 0.8 * 1317.5e3 * SINE)
    assert values["prestress_shear"] == 0


@pytest.mark.parametrize(("fc", "fcu", "h0"), [(36, 25 / 0.76, 650), (82, 100, 500)])
def test_gb_takes_the_weakest_concrete_or_else_the_precast_part(fc, fcu, h0):
    member = decked(girder(3000, facts={"fc": fc}), 1e8)
    assert capacity(member, "gb50010") == approx(0.4375 * 0.395 * fcu**0.55 * 200 * h0)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("design", [False, True])
def test_a_tendon_that_adds_to_the_shear_is_deducted_in_full(code, design):
    concrete = UHPC | {"fcu": 80}  # GB 50010 has no design strengths above C80
    level, adverse = (girder(1500, STIRRUPS, concrete, slope=slope) for slope in (0, -0.05))
    values = analyse(adverse, code, design=design).values
    assert values["tendon_shear"] == approx(-1e6 * math.sin(math.atan(0.05)))
    assert values["shear_capacity"] < capacity(level, code, design=design)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("moment", [None, 1e8])
def test_every_code_says_what_it_assumed_of_a_deck(code, moment):
    result = analyse(decked(girder(1500, STIRRUPS, UHPC), moment), code)
    assert warned(result, "the web of 'girder'; shear at the interface between them is not checked")


def test_a_topping_no_wider_than_the_web_is_its_weakest_part():
    member = decked(beam(**LINKS), width=200)
    assert capacity(member, "aci318-19") == approx((0.17 * 5 + 0.8) * 200 * 650)


@pytest.mark.parametrize("method", ["cao-plastic", "wang2018", "deng2015", "frcc-element"])
def test_the_theories_refuse_prestress_and_sloped_bars(method):
    with pytest.raises(InputError, match="no prestress"):
        analyse(girder(), method)
    with pytest.raises(InputError, match="have a slope"):
        analyse(girder(prestrain=0.0, slope=0.1), method)


@pytest.mark.parametrize(
    ("code", "share"), [("aci318-19", 1), ("gb50010", 1), ("csa-a23.3", math.pi / 4)]
)
def test_hoops_and_spirals(code, share):
    def column(shape, scale=1.0):
        member = beam(**CIRCLE, **LINKS)
        stirrups = replace(member.section.stirrups, shape=shape, spacing=100, ratio=0.002 * scale)
        return replace(member, section=replace(member.section, stirrups=stirrups))

    pitch = 1 if share == 1 else math.cos(math.atan(100 / (500 * math.pi)))
    for shape, scale in ((None, share), ("spiral", share * pitch)):
        assert capacity(column(shape), code) == approx(capacity(column("straight", scale), code))
        assert warned(analyse(column(shape), code), "no rule for these hoops") == (share < 1)


@pytest.mark.parametrize(("code", "shear"), [("csa-a23.3", 48.3e3), ("mc2010", 51.0e3)])
def test_tension_that_cracks_the_top_face_doubles_ex(code, shear):
    """The gross stress at the top is 8 - 3.7 MPa. In CSA, ex = 2 x 0.00077 and beta = 0.1116."""
    sizes = {"b_mm": 300, "h_mm": 500, "d_mm": 450, "a_mm": 1350, "fc_mpa": 30, "d_top_mm": 50}
    member = beam(**sizes, as_mm2=2463, as_top_mm2=2463, compression_kn=-1200)
    result = analyse(member, code, design=True)
    assert result.values["shear_capacity"] == approx(shear, abs=50)
    assert warned(result, "ex is doubled")
    assert not warned(analyse(replace(member, axial_force=4e5), code), "ex is doubled")
