"""The panel, and the general membrane laws seen through it."""

import math
from dataclasses import replace

import pytest
from pytest import approx

import fibersec
from fibersec import Bars, Crack, Material, Rectangle, Region, Section, analyse
from fibersec_materials.membranes.compression import NoSoftening
from fibersec_materials.membranes.mcft import Mcft
from support import EXAMPLES, STEEL, beam

NO_TENSION = {"law": "mcft", "tension": "none"}
CRACK = Crack(sin=0.6, cos=0.8, spacing=200.0, reserve_x=10.0, reserve_y=0.0, bond=100.0)


def panel(concrete=None, **options):
    return analyse(
        beam(concrete or Material.of("concrete", fc=40, ag=16), STEEL), "panel", **options
    )


def membrane(name, **facts):
    return Material.of("concrete", membrane=name, **facts).membrane


@pytest.mark.parametrize(("x", "y"), [(0.01, 0.01), (0.015, 0.004), (0.002, 0.008)])
def test_without_tension_it_reaches_the_plastic_truss(x, y):
    values = panel(ratio_x=x, ratio_y=y, membrane=NO_TENSION).values
    assert values["stress_xy"] == approx(500 * math.sqrt(x * y), rel=1e-4)
    assert values["angle"] == approx(math.degrees(math.atan(math.sqrt(y / x))), rel=1e-4)
    assert values["mode"] == "steel yield"


def test_normal_stress_takes_its_share_of_the_steel():
    values = panel(ratio_x=0.01, ratio_y=0.01, stress_x=1, stress_y=1, membrane=NO_TENSION).values
    assert (values["stress_x"], values["stress_xy"]) == approx((2.5, 2.5), rel=1e-4)


def test_the_crack_check_holds_tension_stiffening_to_the_plastic_truss():
    assert panel(ratio_x=0.01, ratio_y=0.01).values["stress_xy"] == approx(5.0, rel=1e-3)
    unchecked = panel(ratio_x=0.01, ratio_y=0.01, membrane={"law": "mcft", "crack_check": False})
    assert unchecked.values["stress_xy"] > 5.3


def test_heavy_steel_crushes_the_struts():
    options = {"ratio_x": 0.1, "ratio_y": 0.1}
    unsoftened = panel(**options, membrane={**NO_TENSION, "softening": False}).values
    assert (unsoftened["stress_xy"], unsoftened["mode"]) == (approx(20, rel=1e-3), "web crushing")
    assert panel(**options, membrane=NO_TENSION).values["stress_xy"] < 16


def test_plain_concrete_cracks_and_crushes_at_its_strengths():
    assert panel(ratio_x=0).values["stress_xy"] == approx(0.45 * 40**0.4, rel=0.01)
    assert panel(ratio_x=0, stress_xy=0, stress_x=-1).values["load_factor"] == approx(40, rel=1e-3)


def test_uhpc_without_steel_peaks_at_localisation():
    uhpc = Material.of("concrete", fc=150, ft_cr=8, ft_loc=10, eps_t_loc=0.004)
    values = panel(uhpc, ratio_x=0).values
    assert (values["stress_xy"], values["strain_1"]) == approx((10, 0.004), rel=0.01)
    assert values["mode"] == "fibre localisation"


def test_mcft_by_hand():
    law = Mcft(fc=36, modulus=36_000, ft_cr=2, ag=16, compression="parabola")
    assert law.stresses(0.002, -0.001, CRACK) == approx((2 / (1 + 0.72**0.5), -27 / 1.14))
    interlock = 0.18 * 6 / (0.31 + 24 * 2.0 / 32)
    assert law.stresses(0.01, -0.001, CRACK)[0] == approx(interlock * 0.75)
    assert law.stresses(0.002, 0, CRACK._replace(reserve_x=1.0))[0] == approx(0.36)


def test_a_part_can_be_swapped():
    swapped = replace(Mcft(fc=40, tension="none").parts, softening=NoSoftening())
    assert panel(ratio_x=0.1, ratio_y=0.1, membrane=swapped).values["stress_xy"] == approx(
        20, rel=1e-3
    )


def test_fibres_bridge_a_crack_that_nothing_else_does():
    open_crack = CRACK._replace(reserve_x=0.0)
    measured = membrane("fibre-concrete", fc=40, fr1=3, fr3=2)
    measured = replace(measured, efficiency=1.0)
    strain = 2.5 / measured.crack_width(1.0, open_crack)
    assert measured.stresses(strain, 0, open_crack)[0] == approx(0.5 * 2 - 0.2 * 3)
    estimated = membrane("fibre-concrete", fc=36, vf=0.01, lf=50, df=1)
    estimated = replace(estimated, efficiency=1.0)
    strain = 1.0 / estimated.crack_width(1.0, open_crack)
    pull_out = 0.5 * 2.25 * 6 * math.atan(3.5) / math.pi * 0.96**2
    assert estimated.stresses(strain, 0, open_crack)[0] == approx(pull_out)
    assert any("estimated" in note for note in estimated.warnings)


def test_uhpc_from_its_fibres_says_so():
    law = membrane("uhpc", fc=150, vf=0.02, lf=13, df=0.2)
    # Two such mixes gave 9.3 and 10 MPa in direct tension (Hosseini, Quan and Shao, 2026).
    assert law.stresses(0.002, 0, CRACK)[0] == approx(9.65, rel=0.05)
    assert any(note.startswith("ft_loc = ") and "estimated" in note for note in law.warnings)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("uhpc", "membrane: missing ft_cr and ft_loc"),
        ("mcf", "Did you mean 'mcft'"),
        ({"law": "mcft", "tenson": "none"}, "Did you mean 'tension'"),
        ({"tension": "none"}, "give a name"),
    ],
)
def test_bad_membranes(choice, message):
    with pytest.raises(fibersec.InputError, match=message):
        membrane(choice, fc=40)


@pytest.mark.parametrize("hardening", [0, 2000])
def test_a_peak_above_yield_has_a_warning(hardening):
    steel = Material.of("bilinear", fy=400, hardening_modulus=hardening, rupture_strain=0.1)
    concrete = Region(Material.of("concrete", fc=30, ag=19), Rectangle(100, 1000))
    section = Section([concrete], [Bars(steel, [(50, 500)], area=100)])
    result = analyse(section, "panel", ratio_x=0.005, ratio_y=0.005)
    is_above_yield = result.values["stress_xy"] > 1.001 * 0.005 * 400
    assert is_above_yield == bool(hardening)
    assert any("relies on hardening" in note for note in result.warnings) == is_above_yield


def test_a_peak_at_very_wide_cracks_is_in_doubt():
    result = analyse(fibersec.load_case(EXAMPLES / "shear-span.toml").member, "panel")
    assert result.values["largest_crack_width"] > 6.0
    assert any("wide at the peak" in doubt for doubt in result.doubts)
