"""Eurocode 2 against worked cases, and each cap and branch by hand."""

import math

import pytest
from pytest import approx

from code_members import LINKS, beam, capacity, prestressed, warned, worked
from fibersec import InputError, NoSolutionError, analyse
from fibersec_methods.codes import ec2

K = 1 + math.sqrt(0.4)
PLAIN = 0.18 * K * 36 ** (1 / 3)
STRUT = 0.6 * (1 - 36 / 250) * 36
HEAVY = {"rho_v": 0.03, "fyv_mpa": 400}


@pytest.mark.parametrize(("given", "expected"), worked("ec2_VRdc"))
def test_worked_cases_without_links(given, expected):
    sizes = {"b_mm": given["bw"], "h_mm": given["h"], "d_mm": given["d"], "as_mm2": given["Asl"]}
    member = beam(**sizes, fc_mpa=given["fck"], compression_kn=given["N_compression"] / 1e3)
    assert capacity(member, "ec2-2004", design=given["gamma_c"] > 1) == approx(expected["VRdc"])


@pytest.mark.parametrize(("given", "expected"), worked("ec2_with_links"))
def test_worked_cases_with_links(given, expected):
    cot, b, z = 1 / math.tan(math.radians(given["theta_deg"])), given["bw"], given["z"]
    alpha = ec2.chord_factor(given["N_compression"] / (b * given["h"]) / (given["fck"] / 1.5))
    stirrups = ec2.stirrup_shear(given["Asw"] / given["s"], given["fywk"] / 1.15, z, cot)
    limit = ec2.crushing_limit(alpha * ec2.strut_strength(given["fck"], 1.5), b, z, cot)
    assert (stirrups, limit) == approx((expected["VRds"], expected["VRdmax"]))


BRANCHES = {
    "plain": ({}, PLAIN),
    "k at most 2": ({"b_mm": 1000, "d_mm": 100, "h_mm": 130}, 0.36 * 36 ** (1 / 3)),
    "rho at most 2%": ({"as_mm2": 4000}, 0.18 * K * 72 ** (1 / 3)),
    "vmin": ({"as_mm2": 50}, 0.035 * K**1.5 * 6),
    "compression": ({"compression_kn": 220}, PLAIN + 0.3),
    "sigma_cp at most 0.2 fc": ({"compression_kn": 2200}, PLAIN + 0.15 * 7.2),
    "tension": ({"compression_kn": -220}, PLAIN - 0.3),
    "cot at most 2.5": (LINKS, 0.8 * 0.9 * 2.5),
    "light links": ({"rho_v": 0.0005, "fyv_mpa": 400}, PLAIN),
    "crushing at cot 2": ({"rho_v": STRUT / 5 / 400, "fyv_mpa": 400}, STRUT * 0.9 * 0.4),
    "crushing at cot 1": (HEAVY, STRUT * 0.45),
    "crushing, no gain from N": ({**HEAVY, "compression_kn": 1100}, STRUT * 0.45),
    "crushing, loss from N": ({**HEAVY, "compression_kn": 0.8 * 3960}, 0.5 * STRUT * 0.45),
}


@pytest.mark.parametrize("name", BRANCHES)
def test_branches(name):
    cells, stress = BRANCHES[name]
    result = analyse(beam(**cells), "ec2-2004")
    assert result.values["shear_capacity"] == approx(stress * 1e5)
    assert (result.values["mode"] == "web crushing") == name.startswith("crushing")
    assert warned(result, "not checked against a source") == ("rho_v" in cells)


def test_design_with_links():
    assert capacity(beam(**LINKS), "ec2-2004", design=True) == approx(1.8e5 / 1.15)
    assert capacity(beam(**HEAVY), "ec2-2004", design=True) == approx(STRUT * 0.45e5 / 1.5)
    assert warned(analyse(beam(), "ec2-2004", design=True), "below the minimum")


def test_a_load_near_the_support_counts_less_only_when_asked():
    near = beam(a_mm=600, load_plate_mm=100, support_plate_mm=100)
    assert capacity(near, "ec2-2004") == approx(PLAIN * 1e5)
    result = analyse(near, "ec2-2004", direct_support=True)
    assert result.values["shear_capacity"] == approx(2 * PLAIN * 1e5)
    assert warned(result, "6.2.2(6)") and not warned(result, "bearing plate")
    assert capacity(beam(), "ec2-2004", direct_support=True) == approx(PLAIN * 1e5)
    assert capacity(beam(a_mm=100), "ec2-2004", direct_support=True) == approx(4 * PLAIN * 1e5)
    weak = analyse(beam(a_mm=100, fc_mpa=10, as_mm2=2000), "ec2-2004", direct_support=True)
    assert weak.values["shear_capacity"] == approx(0.5 * 0.576 * 10 * 1e5)  # (6.5)
    assert warned(weak, "Assumed: a bearing plate")


def test_prestress_counts_after_elastic_shortening():
    force = 400e3 / (1 + 5000 * (1 / 1.1e5 + 225**2 / (200 * 550**3 / 12)))
    result = analyse(prestressed(beam(ec_mpa=40_000)), "ec2-2004")
    assert result.values["shear_capacity"] == approx((PLAIN + 0.15 * force / 1.1e5) * 1e5)
    assert warned(result, "where (6.4) takes the place of (6.2)")
    gain = 1 + force / 1.1e5 / 36
    assert capacity(prestressed(beam(**HEAVY, ec_mpa=4e4)), "ec2-2004") == approx(
        gain * STRUT * 0.45e5
    )


def test_refusals():
    with pytest.raises(InputError, match="250 MPa"):
        analyse(beam(fc_mpa=260), "ec2-2004")
    with pytest.raises(NoSolutionError, match="crushes the concrete"):
        analyse(beam(compression_kn=3000), "ec2-2004", design=True)
