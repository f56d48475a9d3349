"""NF P18-710 by hand; no independent implementation was available."""

import math

import pytest
from pytest import approx

from code_members import LINKS, beam, prestressed, warned
from fibersec import InputError, analyse

UHPC = {"fc_mpa": 216, "ft_cr_mpa": 8, "ft_loc_mpa": 10}  # fc^(2/3) = 36
COT, MATRIX = math.sqrt(3), 0.21 * math.sqrt(216) * 1e5
FIBRES, STRUTS = 9 * 9e4 * COT, 2.3 * 36 * 9e4

BRANCHES = {
    "plain": ({}, {}, MATRIX + FIBRES),
    "stirrups": (LINKS, {}, MATRIX + FIBRES + 0.8 * 9e4 * COT),
    "45 degrees": ({}, {"angle": 45}, MATRIX + 9 * 9e4),
    "K": ({}, {"orientation_divisor": 1.75}, MATRIX + FIBRES / 1.75),
    "given stress": ({"ft_cr_mpa": None}, {"post_cracking_stress": 3}, MATRIX + FIBRES / 3),
    "design": (
        LINKS,
        {"design": True},
        MATRIX / 1.5 + FIBRES / (1.25 * 1.3) + 0.8 * 9e4 * COT / 1.15,
    ),
    "compression": ({"compression_kn": 2376}, {}, 1.3 * MATRIX + FIBRES),
    "at most 0.4 fc": ({"compression_kn": 12_000}, {}, 2.2 * MATRIX + FIBRES),
    "crushing": ({}, {"post_cracking_stress": 30}, STRUTS / COT),
    "crushing, design": ({}, {"post_cracking_stress": 30, "design": True}, STRUTS / COT * 17 / 30),
    "crushing, equal shares": (
        {"rho_v": 0.04, "fyv_mpa": 400},
        {"post_cracking_stress": 16},
        STRUTS * (COT / 4 + 1 / COT) / 2,
    ),
}


@pytest.mark.parametrize("name", BRANCHES)
def test_branches(name):
    cells, options, shear = BRANCHES[name]
    result = analyse(beam(**UHPC | cells), "nf-p18-710", **options)
    assert result.values["shear_capacity"] == approx(shear)
    assert (result.values["mode"] == "web crushing") == name.startswith("crushing")
    assert warned(result, "not checked against a source")
    assert warned(result, "Assumed: class T3*") == ("post_cracking_stress" not in options)
    assert warned(result, "factor K") == ("orientation_divisor" not in options)


def test_prestress():
    force = 400e3 / (1 + 4000 * (1 / 1.1e5 + 225**2 / (200 * 550**3 / 12)))
    values = analyse(prestressed(beam(**UHPC, ec_mpa=50_000)), "nf-p18-710").values
    k = 1 + 3 * force / 1.1e5 / 216
    assert values["concrete_shear"] == approx(0.24 * k * math.sqrt(216) * 9e4)


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ({"ft_loc_mpa": None}, {}, "ft_loc"),
        ({"ft_loc_mpa": 6}, {}, "post_cracking_stress"),
        ({"compression_kn": -10}, {}, "axial tension"),
        ({}, {"angle": 25}, "angle"),
        ({}, {"orientation_divisor": 0.8}, "orientation_divisor"),
    ],
)
def test_refusals(cells, options, message):
    with pytest.raises(InputError, match=message):
        analyse(beam(**UHPC | cells), "nf-p18-710", **options)
