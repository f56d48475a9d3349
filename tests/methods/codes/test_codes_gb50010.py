"""GB 50010 against worked cases, and each cap and branch by hand."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from code_members import CIRCLE, LINKS, beam, capacity, prestressed, warned, worked
from fibersec import InputError, analyse

C30 = {"fcu_mpa": 30, "fc_mpa": 24}  # fc = 14.3 and ft = 1.43 in design
HEAVY = {"rho_v": 0.03, "fyv_mpa": 400}
TOP = {"as_top_mm2": 1000, "d_top_mm": 50}


@pytest.mark.parametrize(("given", "expected"), worked("gb50010_beam"))
def test_worked_cases(given, expected):
    b, h0, grade = given["b"], given["h0"], {14.3: 30, 19.1: 40, 23.1: 50}[given["fc"]]
    cells = {"b_mm": b, "d_mm": h0, "h_mm": h0 + 50, "a_mm": given["lambda"] * h0, "fcu_mpa": grade}
    links = {"rho_v": given["Asv"] / (b * given["s"]), "fyv_mpa": given["fyv"] / 0.9}
    values = analyse(beam(**cells, **links), "gb50010", design=True).values
    assert values["shear_capacity"] == approx(expected["Vcs"])
    assert values["crushing_limit"] == approx(expected["Vmax"])
    slab = capacity(beam(**cells), "gb50010", design=True, case="slab")
    assert slab == approx(expected["V_slab"])


BRANCHES = {
    "point load": ({"a_mm": 1250}, "point-load", 0.5 * 1.43),
    "lambda at most 3": ({"a_mm": 2500}, "point-load", 0.4375 * 1.43),
    "lambda at least 1.5": ({"a_mm": 400}, "point-load", 0.7 * 1.43),
    "distributed": ({"a_mm": None}, "distributed-load", 0.7 * 1.43),
    "HRB335": ({"rho_v": 0.002, "fyv_mpa": 335}, "distributed-load", 1.001 + 0.6),
    "fyv at most 360": ({"rho_v": 0.002, "fyv_mpa": 500}, "distributed-load", 1.001 + 0.72),
    "deep slab": ({"b_mm": 40, "d_mm": 2500, "h_mm": 2600}, "slab", 1.001 * 0.4**0.25),
    "column": ({"a_mm": 400, "compression_kn": 100}, "frame-column", 0.875 * 1.43 + 0.07),
    "other member": ({"a_mm": 400, "compression_kn": 100}, "point-load", 1.001 + 0.07),
    "N at most 0.3 fc A": ({"compression_kn": 900}, "distributed-load", 1.001 + 0.021 * 14.3 * 1.1),
    "tension": ({**LINKS, "compression_kn": -100}, "distributed-load", 1.001 + 0.72 - 0.2),
    "stirrups alone": ({**LINKS, **TOP, "compression_kn": -800}, "distributed-load", 0.72),
    "crushing": (HEAVY, "point-load", 0.25 * 14.3),
    "crushing, hw/b = 5": ({**HEAVY, "b_mm": 100}, "point-load", 0.225 * 14.3 / 2),
    "crushing, hw/b = 10": ({**HEAVY, "b_mm": 50}, "point-load", 0.2 * 14.3 / 4),
    "crushing, T": (
        {**HEAVY, "b_mm": 100, "shape": "T", "bf_mm": 400, "hf_mm": 60},
        "point-load",
        0.24 * 14.3 / 2,
    ),
    "crushing, I": (
        {**HEAVY, "b_mm": 50, "shape": "I", "bf_mm": 400, "hf_mm": 150},
        "point-load",
        0.225 * 14.3 / 4,
    ),
    "crushing, C65": ({**HEAVY, "fcu_mpa": 65}, "point-load", 0.25 * 0.9 * 29.7),
    "crushing, C80": ({**HEAVY, "fcu_mpa": 80}, "point-load", 0.25 * 0.8 * 35.9),
}


@pytest.mark.parametrize("name", BRANCHES)
def test_branches(name):
    cells, case, stress = BRANCHES[name]
    result = analyse(beam(**C30 | cells), "gb50010", design=True, case=case)
    assert result.values["shear_capacity"] == approx(stress * 1e5)
    assert (result.values["mode"] == "web crushing") == name.startswith("crushing")
    assert warned(result, "6.3.12") == ("compression_kn" in cells)


def test_circle():
    result = analyse(beam(**C30, **CIRCLE, **LINKS), "gb50010", design=True)
    assert result.values["shear_capacity"] == approx(0.4375 * 1.43 * 440 * 400 + 360 * 1 * 400)
    assert warned(result, "6.3.15")


def test_prestress():
    def share(member):
        return analyse(member, "gb50010", design=True).values["prestress_shear"]

    assert share(prestressed(beam(**C30))) == approx(0.05 * 400e3)
    assert share(prestressed(beam(**C30, as_mm2=2000))) == approx(0.05 * 0.3 * 14.3 * 1.1e5)
    member = beam(**C30, **TOP)
    bottom, top = member.section.bars
    sagging = replace(member.section, bars=(bottom, replace(top, prestrain=0.002)))
    assert share(replace(member, section=sagging)) == 0


@pytest.mark.parametrize(("fc", "fcu"), [(22.8, 30), (38, 50), (65.6, 80), (82, 100)])
def test_mean_strengths(fc, fcu):
    expected = (0.4375 * 0.395 * math.pow(fcu, 0.55) + 1.0) * 1e5
    for given in (None, fcu):
        result = analyse(beam(fc_mpa=fc, fcu_mpa=given, rho_v=0.002, fyv_mpa=500), "gb50010")
        assert result.values["shear_capacity"] == approx(expected)
        assert warned(result, "Assumed: fcu") == (given is None)
        assert warned(result, "not checked against a source: the mean strengths")


def test_too_few_stirrups():
    assert warned(analyse(beam(), "gb50010"), "unconservative for deep")
    assert warned(analyse(beam(**LINKS, compression_kn=-50), "gb50010"), "member in tension")
    assert not warned(analyse(beam(**LINKS), "gb50010"), "minimum")


@pytest.mark.parametrize(
    ("member", "options", "message"),
    [
        (beam(), {"design": True}, "missing input: fcu"),
        (beam(fcu_mpa=90), {"design": True}, "C15 to C80"),
        (beam(**LINKS), {"case": "slab"}, "slabs"),
        (beam(), {"case": "frame-column"}, "needs an axial force"),
        (prestressed(beam(compression_kn=100)), {}, "no term for prestress"),
        (beam(a_mm=None), {}, "shear_span"),
    ],
)
def test_refusals(member, options, message):
    with pytest.raises(InputError, match=message):
        analyse(member, "gb50010", **options)
