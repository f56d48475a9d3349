from pathlib import Path

from pytest import approx, mark

import fibersec
from fibersec.testing import check

PSI = 0.00689476


def case():
    return fibersec.load_case(Path(__file__).with_name("case.toml"))


@mark.parametrize("name", ["hognestad", "zsutty"])
def test_it_has_none_of_the_usual_faults(name):
    check(name)


def test_the_ultimate_moment_is_near_that_of_a_stress_block():
    pull = 2025 * 500
    moment = fibersec.analyse(case().member, "moment-curvature").values["ultimate_moment"]
    assert moment == approx(pull * (450 - pull / (2 * 0.92 * 30 * 300)), rel=0.01)


def test_the_shear_is_that_of_the_formula_in_psi():
    stress = 60 * (30 / PSI * 0.015 / 3) ** (1 / 3) * PSI
    shear = fibersec.analyse(case().member, "zsutty").values["shear_capacity"]
    assert shear == approx(stress * 300 * 450, rel=0.005)
