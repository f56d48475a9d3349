"""Model Code 2010 against worked cases, and by hand with steel chosen to give a round ex."""

import math

import pytest
from pytest import approx

from code_members import LINKS, beam, capacity, warned, worked
from fibersec import InputError, analyse
from fibersec_methods.codes import mc2010 as code


def strain_of(given):
    force = given["MEd"] / given["z"] + given["VEd"] + 0.5 * given.get("N_tension", 0)
    return code.axial_strain(force, 2e5 * given["As"])


@pytest.mark.parametrize(("given", "expected"), worked("mc2010_II_no_links"))
def test_worked_cases_without_links(given, expected):
    ex, dg = strain_of(given), given["dg"] * (given["fck"] <= 70)
    truss = code.Truss(given["bw"], given["z"], given["fck"], given["gamma_c"], 0)
    shear = code.concrete_shear(truss, code.kv_without_links(ex, given["z"], dg))
    assert (ex, shear) == approx((expected["eps_x"], expected["VRdc"]))


@pytest.mark.parametrize(("given", "expected"), worked("mc2010_II_III_links"))
def test_worked_cases_with_links(given, expected):
    links = given["Asw"] / given["s"] * given["fywk"] / 1.15
    truss, ex = code.Truss(given["bw"], given["z"], given["fck"], 1.5, links), strain_of(given)
    angle = code.best_angle(truss, ex)
    stirrups, limit = code.stirrup_shear(truss, angle), code.crushing_limit(truss, ex, angle)
    concrete = code.concrete_shear(truss, code.kv_with_links(ex, given["VEd"], limit))
    assert angle == approx(given["theta_deg"])
    found = (ex, stirrups, limit, concrete, min(stirrups, limit))
    assert found == approx(tuple(expected.values()))


# Stresses on bw z = 90 000 at ex = 0.001, where the least angle is 30 and e1 = 0.001 + 0.003 cot^2.
ROOT3 = math.sqrt(3)
LIMIT_30 = 25 / 1.75 * ROOT3 / 4
LIMIT_COT_1_5 = 25 / (1.2 + 55 * 0.00775) * 1.5 / 3.25
C25 = {"fc_mpa": 25, "fyv_mpa": 400}

BRANCHES = {
    "no stirrups": ({"ag_mm": 16}, {}, 208 / 1450 * 6),
    "kdg at least 0.75": ({"ag_mm": 40}, {}, 208 / 1337.5 * 6),
    "dg = 0, root fc at most 8": ({"fc_mpa": 81, "ag_mm": None}, {}, 208 / 1900 * 8),
    "design": ({"ag_mm": 16}, {"design": True}, 208 / 1450 * 4),
    "compression": ({"ag_mm": 16, "compression_kn": 100}, {}, 208 / 1450 * 6),
    "below the minimum": ({"ag_mm": 16, "rho_v": 0.0005, "fyv_mpa": 400}, {}, 208 / 1450 * 6),
    "level II": (LINKS, {"level": "II"}, 0.8 * ROOT3),
    "level II, design": (LINKS, {"level": "II", "design": True}, 0.8 * ROOT3 / 1.15),
    "level III": (LINKS | C25, {}, (0.8 * ROOT3 + 0.8) / (1 + 0.8 / LIMIT_30)),
    "crushing at cot 1.5": ({**C25, "rho_v": LIMIT_COT_1_5 / 1.5 / 400}, {}, LIMIT_COT_1_5),
    "crushing at 45": ({**C25, "rho_v": 0.04}, {}, 0.65 * 25 / 2),
    "crushing, brittle": ({**C25, "rho_v": 0.05, "fc_mpa": 51.84}, {}, 0.65 * 51.84 / 1.2 / 2),
}


@pytest.mark.parametrize("name", BRANCHES)
def test_branches(name):
    cells, options, stress = BRANCHES[name]
    chord = stress * 9e4 * (1000 / 450 + 1) - 500 * cells.get("compression_kn", 0)
    result = analyse(beam(**cells, as_mm2=chord / 400), "mc2010", **options)
    assert result.values["shear_capacity"] == approx(stress * 9e4)
    assert result.values["web_axial_strain"] == approx(0.001)
    assert (result.values["mode"] == "web crushing") == name.startswith("crushing")
    assert warned(result, "below the minimum") == (name == "below the minimum")


def test_limits_on_ex_and_on_the_softening():
    size = 1300 / 1450 * 6 * 9e4
    result = analyse(beam(ag_mm=16, as_mm2=50), "mc2010")
    assert result.values["shear_capacity"] == approx(0.4 / 5.5 * size)
    assert warned(result, "limit of 0.003")
    assert capacity(beam(ag_mm=16, compression_kn=2000), "mc2010") == approx(0.4 * size)
    assert code.crushing_limit(code.Truss(1, 1, 20, 1, 0), 0, 45) == approx(0.65 * 20 / 2)
    assert code.least_angle(0.003) == 45


def test_the_axial_force_of_a_tee_acts_above_mid_depth():
    # The overhangs, 110 000 mm^2 at 225 above mid-depth, lift the centroid by 112.5 = z / 4.
    tee = {"shape": "T", "bf_mm": 1300, "hf_mm": 100}
    assert capacity(beam(**tee, compression_kn=200), "mc2010") == approx(
        capacity(beam(compression_kn=100), "mc2010")
    )


# fFtu = 1.8 - 0.6 (1.8 - 2 + 0.8) = 1.44, and a mean fc of 35 gives fctm = 0.3 x 27^(2/3) = 2.7.
FIBRES = {"vf": 0.005, "fr1_mpa": 4, "fr3_mpa": 4, "fc_mpa": 35}
K = 1 + math.sqrt(0.4)
WITH_FIBRES = 0.18 * K * (5 * 35) ** (1 / 3) * 1e5


def test_fibres():
    result = analyse(beam(**FIBRES, a_mm=None), "mc2010")
    assert result.values["shear_capacity"] == approx(WITH_FIBRES)
    assert warned(result, "plain matrix") and not warned(result, "fibres are ignored")
    assert capacity(beam(**FIBRES, compression_kn=220), "mc2010") == approx(WITH_FIBRES + 3e4)
    design = 0.12 * K * ((1 + 4 / 0.7) * 27) ** (1 / 3) * 1e5
    assert capacity(beam(**FIBRES | {"fc_mpa": 27}), "mc2010", design=True) == approx(design)
    assert warned(analyse(beam(**FIBRES | {"fr3_mpa": 1}), "mc2010"), "not above 0.5 fr1")


def test_fibres_with_stirrups_never_give_less_than_stirrups_alone():
    assert capacity(beam(**FIBRES, **LINKS), "mc2010") == approx(WITH_FIBRES + 0.8 * 9e4)
    heavy = beam(**FIBRES, rho_v=0.01, fyv_mpa=400, as_mm2=6000)
    assert capacity(heavy, "mc2010") == capacity(heavy, "mc2010", fibres=False)
    shear = 0.65 * 25 / 2 * 9e4
    crushed = beam(**FIBRES | C25, rho_v=0.04, as_mm2=shear * (1450 / 450) / 400)
    assert capacity(crushed, "mc2010") == approx(shear)


def test_fibres_need_their_residual_strengths_or_leave_to_ignore_them():
    with pytest.raises(InputError, match="missing input: fr1 and fr3"):
        analyse(beam(vf=0.005), "mc2010")
    result = analyse(beam(vf=0.005), "mc2010", fibres=False)
    assert result.values["shear_capacity"] == capacity(beam(), "mc2010")
    assert warned(result, "fibres are ignored")
