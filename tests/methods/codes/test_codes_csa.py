"""CSA A23.3 by hand: the steel is chosen so that the expected shear gives ex = 0.001."""

import math

import pytest
from pytest import approx

from code_members import CIRCLE, LINKS, beam, capacity, prestressed, warned
from fibersec import InputError, analyse

# At ex = 0.001, beta = 0.16 x 1300 / (1000 + sze) and theta = 36. dv = 450, so bw dv = 90 000.
COT = 1 / math.tan(math.radians(36))
LINKED = 0.16 * 6 + 0.8 * COT

BRANCHES = {
    "no stirrups": ({}, {}, 208 / 1450 * 6),
    "small aggregate": ({"ag_mm": 6}, {}, 208 / 1750 * 6),
    "sze at least 0.85 sz": ({"ag_mm": 40}, {}, 208 / 1382.5 * 6),
    "aggregate halved": ({"fc_mpa": 65, "ag_mm": 40}, {}, 208 / 1450 * 8),
    "no aggregate, root fc at most 8": ({"fc_mpa": 81, "ag_mm": None}, {}, 208 / 2050 * 8),
    "stirrups": ({**LINKS, "ag_mm": None}, {}, LINKED),
    "below the minimum": ({"rho_v": 0.0008, "fyv_mpa": 400}, {}, 208 / 1450 * 6 + 0.32 * COT),
    "design": (LINKS, {"design": True}, 0.65 * 0.96 + 0.85 * 0.8 * COT),
    "design fy": ({**LINKS, "fyv_mpa": 700}, {"design": True}, 0.65 * 0.96 + 0.85 * COT),
    "compression": ({**LINKS, "compression_kn": 300}, {}, LINKED),
    "tension": ({**LINKS, "compression_kn": -300}, {}, LINKED),
    "M at least V dv": ({**LINKS, "a_mm": 600}, {}, LINKED),
    "at the load": (LINKS, {"load_distance": 0}, LINKED),
}


@pytest.mark.parametrize("name", BRANCHES)
def test_branches(name):
    cells, options, stress = BRANCHES[name]
    shear, arm = stress * 9e4, {"M at least V dv": 450, "at the load": 1500}.get(name, 1050)
    chord = shear * (arm / 450 + 1) - 500 * cells.get("compression_kn", 0)
    result = analyse(beam(**cells, as_mm2=chord / 400), "csa-a23.3", **options)
    assert result.values["shear_capacity"] == approx(shear)
    assert result.values["web_axial_strain"] == approx(0.001)
    assert result.values["moment"] == approx(shear * arm)
    assert warned(result, "terms for axial force") == ("compression_kn" in cells)


def test_prestress():
    member = prestressed(beam(**LINKS, as_mm2=LINKED * 9e4 * (1500 / 450) / 800))
    assert capacity(member, "csa-a23.3") == approx(LINKED * 9e4)


def test_limits_on_ex():
    assert capacity(beam(as_mm2=50), "csa-a23.3") == approx(0.4 / 5.5 * 1300 / 1450 * 6 * 9e4)
    result = analyse(beam(compression_kn=2000), "csa-a23.3")
    assert result.values["shear_capacity"] == approx(0.4 * 1300 / 1450 * 6 * 9e4)
    assert warned(result, "negative ex")


@pytest.mark.parametrize(("design", "phi"), [(False, 1), (True, 0.65)])
def test_crushing(design, phi):
    values = analyse(beam(rho_v=0.03, fyv_mpa=400, as_mm2=6000), "csa-a23.3", design=design).values
    assert (values["shear_capacity"], values["mode"]) == (approx(phi * 9 * 9e4), "web crushing")


def test_shear_depth_is_at_least_072_h():
    assert analyse(beam(d_mm=400), "csa-a23.3").values["shear_depth"] == approx(396)
    result = analyse(beam(**CIRCLE, **LINKS), "csa-a23.3")
    assert result.values["crushing_limit"] == approx(9 * 500 * 360)
    assert warned(result, "a circle as a web")


def test_refusals():
    with pytest.raises(InputError, match="missing input: ag"):
        analyse(beam(ag_mm=None), "csa-a23.3")
    with pytest.raises(InputError, match="load_distance"):
        analyse(beam(), "csa-a23.3", load_distance=2000)
