"""ACI 318 against worked cases, and each cap and branch by hand."""

import pytest
from pytest import approx

from code_members import CIRCLE, LINKS, beam, capacity, warned, worked
from fibersec import NoSolutionError, analyse

SIZE = (2 / 3) ** 0.5
CUBE = {"as_mm2": 800}  # rho^(1/3) = 0.2


def member_of(given):
    sizes = {"b_mm": given["bw"], "h_mm": given["h"], "d_mm": given["d"]}
    links = {"rho_v": given.get("Av_over_s", 0) / given["bw"], "fyv_mpa": given.get("fyt")}
    force = given["N_compression"] / 1e3
    area = given.get("As", 2000)
    return beam(**sizes, **links, as_mm2=area, fc_mpa=given["fc"], compression_kn=force)


@pytest.mark.parametrize(("given", "expected"), worked("aci318_19"))
def test_worked_cases(given, expected):
    member = member_of(given)
    assert analyse(member, "aci318-19").values["concrete_shear"] == approx(expected["Vc"])
    assert capacity(member, "aci318-19", design=True) == approx(expected["phiVn"])


@pytest.mark.parametrize(("given", "expected"), worked("aci318_05_simple"))
def test_worked_cases_of_2005_which_have_a_sixth_for_017(given, expected):
    if expected["Vc"]:
        result = analyse(member_of(given), "aci318-19", edition="318-05")
        assert result.values["shear_capacity"] == approx(1.02 * expected["Vc"])
        assert warned(result, "not checked against a source")
    else:
        with pytest.raises(NoSolutionError, match="no shear resistance"):
            capacity(member_of(given), "aci318-19", edition="318-05")


BRANCHES = {
    "(c)": (CUBE, 0.66 * SIZE * 0.2 * 6),
    "size factor at most 1": ({**CUBE, "b_mm": 500, "d_mm": 200, "h_mm": 250}, 0.66 * 0.2 * 6),
    "(a)": (CUBE | LINKS, 0.17 * 6 + 0.8),
    "(b)": ({"as_mm2": 2700, **LINKS}, 0.66 * 0.3 * 6 + 0.8),
    "just the minimum": ({**CUBE, "rho_v": 0.00093, "fyv_mpa": 400}, 0.17 * 6 + 0.372),
    "below 0.062 root fc": ({**CUBE, "rho_v": 0.0009, "fyv_mpa": 400}, 0.792 * SIZE + 0.36),
    "below 0.35": ({**CUBE, "fc_mpa": 25, "rho_v": 0.0008, "fyv_mpa": 400}, 0.66 * SIZE + 0.32),
    "8.3": ({**CUBE, "fc_mpa": 100}, 0.66 * SIZE * 0.2 * 8.3),
    "8.3 lifted in a beam": ({**CUBE, **LINKS, "fc_mpa": 100}, 1.7 + 0.8),
    "8.3 kept in a column": (
        {**CUBE, **LINKS, "fc_mpa": 100, "compression_kn": 660},
        0.17 * 8.3 + 1 + 0.8,
    ),
    "0.05 fc": ({**CUBE, "compression_kn": 1320}, 0.792 * SIZE + 1.8),
    "0.42 root fc": ({**CUBE, **LINKS, "compression_kn": 1320}, 0.42 * 6 + 0.8),
    "tension": ({**CUBE, **LINKS, "compression_kn": -330}, 1.02 - 0.5 + 0.8),
    "Vc at least 0": ({**LINKS, "as_top_mm2": 1000, "d_top_mm": 50, "compression_kn": -900}, 0.8),
    "fyt in full": ({**CUBE, "rho_v": 0.002, "fyv_mpa": 600}, 1.02 + 1.2),
    "crushing": ({**CUBE, "rho_v": 0.02, "fyv_mpa": 400}, 1.02 + 0.66 * 6),
}


@pytest.mark.parametrize("name", BRANCHES)
def test_branches(name):
    cells, stress = BRANCHES[name]
    values = analyse(beam(**cells), "aci318-19").values
    assert values["shear_capacity"] == approx(stress * 1e5)
    assert (values["mode"] == "web crushing") == (name == "crushing")


def test_design_caps_fyt_and_asks_for_the_minimum():
    member = beam(rho_v=0.002, fyv_mpa=600)
    assert capacity(member, "aci318-19", design=True) == approx(0.75 * (1.02 + 0.84) * 1e5)
    assert warned(analyse(beam(), "aci318-19", design=True), "below the minimum")
    assert not warned(analyse(member, "aci318-19", design=True), "not checked against")


def test_circle():
    result = analyse(beam(**CIRCLE, **LINKS), "aci318-19")
    assert result.values["shear_capacity"] == approx((1.02 + 0.8) * 500 * 400)
    assert warned(result, "not checked against a source: a circle")
    # Nine of the 24 bars lie more than 500 / 6 below the centre.
    plain = 0.66 * (2 / 2.6) ** 0.5 * (1800 / 2e5) ** (1 / 3) * 6 * 2e5
    assert capacity(beam(**CIRCLE), "aci318-19") == approx(plain)
