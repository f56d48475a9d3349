"""Cao's three theories against an independent trial calculation, the paper and equilibrium."""

import math
import statistics

import numpy as np
import pytest
from pytest import approx

import fibersec
from code_members import capacity, prestressed, warned
from fibersec import InputError, analyse
from fibersec_methods.common.elevation import Part
from random_members import member_from
from support import SPECIMENS

ROWS = {row.id: row for row in fibersec.load_table(SPECIMENS / "cao.csv")}
THEORIES = {"cao-plastic": "plastic", "cao-strut-tie": "stm", "cao-rankine": "rankine"}
LL1 = {
    "b_mm": 150,
    "h_mm": 250,
    "d_mm": 200,
    "a_mm": 450,
    "as_mm2": 1974,
    "fy_mpa": 522,
    "fc_mpa": 117.2,
    "fcu_mpa": 127.1,
    "ft_split_mpa": 6.89,
    "ec_mpa": 42_000,
    "fyv_mpa": 441,
    "vf": 0.02,
    "lf_mm": 13,
    "df_mm": 0.22,
    "load_plate_mm": 130,
    "support_plate_mm": 150,
}
"""With the printed steel ratio, 6.58%."""
FLANGE = {"bf_mm": 400, "hf_mm": 60}


def beam(**cells):
    return member_from(**LL1 | cells)


def printed(name, column):
    return 1e3 * float(ROWS[name].cells[column])


@pytest.mark.parametrize("name", ROWS)
@pytest.mark.parametrize("method", THEORIES)
def test_the_23_beams(name, method):
    result = analyse(ROWS[name].member, method)
    trial = printed(name, f"v_trial_{THEORIES[method]}_kn")
    assert result.values["shear_capacity"] == approx(trial, rel=1e-3)
    assert result.values["concrete_shear"] + result.values["stirrup_shear"] == approx(trial, 1e-3)
    assert not warned(result, "tested range") and not warned(result, "nearer of")


def test_values_that_the_paper_prints():
    assert capacity(beam(), "cao-plastic") == approx(387.25e3, rel=2e-4)
    assert capacity(ROWS["LP2"].member, "cao-plastic") == approx(373.07e3, rel=2e-4)
    stirrups = printed("LL4", "v_paper_stm_kn") - printed("LL1", "v_paper_stm_kn")
    found = analyse(ROWS["LL4"].member, "cao-strut-tie").values["stirrup_shear"]
    assert found == approx(stirrups, rel=2e-3)


@pytest.mark.parametrize("method", THEORIES)
def test_a_flange_adds_a_tenth(method):
    result = analyse(beam(shape="T", **FLANGE), method)
    assert result.values["shear_capacity"] == approx(1.1 * capacity(beam(), method))
    assert warned(result, "flange adds 10%")


def test_the_yield_line_is_the_weakest_that_fits():
    mu, q = 1 - 0.009 * 127.1 + 0.155 * 6.58, 0.02 * 441
    x = np.linspace(0, 2.25, 20_001)
    root = np.hypot(1, x)
    loads = 3e4 * (mu * 117.2 * (root - x) / 2 + (1 - mu) * 6.89 * (root + x) / 2 + q * x)
    values = analyse(beam(rho_v=0.02), "cao-plastic").values
    assert values["shear_capacity"] == approx(loads.min())
    assert values["projection"] == approx(200 * x[loads.argmin()], rel=1e-3)
    upright = analyse(beam(rho_v=0.15), "cao-plastic")
    assert (upright.values["angle"], upright.values["stirrup_shear"]) == (90, 0)


def test_the_support_node_satisfies_the_softening_equations():
    for share in (1, 0.5):
        values = analyse(beam(), "cao-strut-tie", tie_strain_share=share).values
        theta, shear = math.radians(values["angle"]), values["support_node_shear"]
        softening = 117.2 * 150 * values["bottom_width"] * math.sin(theta) / shear
        ex = share * shear / math.tan(theta) / (1974 * 2e5)
        e1 = ex + (ex + 0.003 / softening) / math.tan(theta) ** 2
        assert softening == approx(0.8 + 170 * e1)


def test_a_small_load_plate_governs():
    values = analyse(beam(load_plate_mm=20), "cao-strut-tie").values
    sin, cos = math.sin(theta := math.radians(values["angle"])), math.cos(theta)
    node = 0.6 * 117.2 * 150 * (20 * sin + values["node_depth"] * cos) * sin
    assert values["governing_node"] == "load"
    assert values["shear_capacity"] == approx((1 + 0.01 * 13 / 0.22) * node)


@pytest.mark.parametrize(
    ("fc", "options", "constants"),
    [
        (90, {}, (0.146, 0.0705)),
        (121.7, {}, (0.14675, 0.0712)),
        (180, {}, (0.1475, 0.0719)),
        (180, {"slope": 0.1, "intercept": 0.05}, (0.1, 0.05)),
    ],
)
def test_rankine_constants_follow_the_strength(fc, options, constants):
    result = analyse(beam(fc_mpa=fc), "cao-rankine", **options)
    assert (result.values["slope"], result.values["intercept"]) == approx(constants)
    assert warned(result, "nearer of") == (fc != 121.7 and not options)


def cells_of(result, part):
    """The corners, stress and shear stress of each cell of that part."""
    (frame,) = result.fields
    assert not frame.points[:, 2].any()
    shear = frame.arrays.get("shear_stress", 0 * frame.arrays["stress"])
    return [
        (frame.points[frame.cells[index], :2], frame.arrays["stress"][index], shear[index])
        for index in np.flatnonzero(frame.arrays["part"] == part)
    ]


def test_the_stresses_on_the_yield_line_carry_the_concrete_share():
    result = analyse(beam(rho_v=0.02), "cao-plastic")
    ((line, normal, shear),) = cells_of(result, Part.YIELD_LINE)
    run, rise = line[1] - line[0]
    assert line[1] == approx((450, 250))
    assert 150 * (normal * run + shear * rise) == approx(result.values["concrete_shear"])
    assert {stress for _, stress, _ in cells_of(result, Part.STIRRUP)} == {441}


def test_the_strut_and_the_tie_are_in_equilibrium():
    result = analyse(beam(), "cao-strut-tie")
    theta, shear = math.radians(result.values["angle"]), result.values["shear_capacity"]
    across = np.array([-math.sin(theta), math.cos(theta)])
    for corners, stress, _ in cells_of(result, Part.STRUT):
        width = (corners[1] - corners[0] + corners[2] - corners[3]) @ across / 2
        assert -stress * width * 150 * math.sin(theta) == approx(shear)
    ((_, tie, _),) = cells_of(result, Part.TIE)
    assert tie * 1974 == approx(shear / math.tan(theta))
    assert len(cells_of(result, Part.NODE)) == 2
    assert "shear_stress" not in result.fields[0].arrays


def test_the_free_body_of_rankine_is_in_equilibrium():
    result = analyse(beam(rho_v=0.004), "cao-rankine")
    ((corners, stress, tau),) = cells_of(result, Part.COMPRESSION_ZONE)
    ((crack, _, _),) = cells_of(result, Part.CRACK)
    depth, projection, tie = np.ptp(corners[:, 1]), np.ptp(crack[:, 0]), 1974 * 522
    shear, links = result.values["shear_capacity"] / 1.11, 0.004 * 441 * 150 * projection
    assert -stress * 150 * depth == approx(tie)
    assert tau * 150 * depth + links == approx(shear)
    assert tie * (200 - depth / 2) + links * projection / 2 == approx(shear * 450)


@pytest.mark.parametrize("method", THEORIES)
def test_mechanisms_are_plotted_and_written(method, tmp_path):
    result = analyse(ROWS["LY3"].member, method)
    result.plot(tmp_path / "mechanism.png")
    result.write_vtk(tmp_path / "mechanism.pvd")
    assert (tmp_path / "mechanism" / "step_0000.vtu").exists()


@pytest.mark.parametrize(
    ("method", "text", "names"),
    [
        ("cao-plastic", "unconservative below 6.5%", "LP1"),
        ("cao-plastic", "rests on one test", "LZ1"),
        ("cao-plastic", "capped at 1", "LP2 LT2 LT3"),
        ("cao-strut-tie", "unconservative below a/d", "LH1 LZ1 LZ4 LT1 LT2"),
        ("cao-strut-tie", "far too low", "LZ3 LY1"),
        ("cao-strut-tie", "stirrups are ignored", "LZ4 LT1 LT2"),
        ("cao-rankine", "deeper than the bars", "LZ1 LT2"),
        ("cao-rankine", "would crush", "LZ3 LZ6 LC3 LY1"),
    ],
)
def test_which_beams_are_warned_of(method, text, names):
    found = {name for name, row in ROWS.items() if warned(analyse(row.member, method), text)}
    assert found == set(names.split())


@pytest.mark.parametrize(
    ("method", "cells", "text"),
    [
        ("cao-strut-tie", {"fy_mpa": 400}, "times As fy"),
        ("cao-rankine", {"a_mm": 800}, "up to 700 mm"),
        ("cao-rankine", {"vf": None}, "assumed to have 2% of steel fibres"),
        ("cao-plastic", {"as_side_mm2": 200}, "web bars are ignored"),
        ("kang2012", {}, "not checked against a source"),
    ],
)
def test_other_warnings(method, cells, text):
    assert warned(analyse(beam(**cells), method), text)


@pytest.mark.parametrize("method", [*THEORIES, "kang2012"])
@pytest.mark.parametrize(
    ("member", "message"),
    [
        (beam(compression_kn=10), "axial force"),
        (prestressed(beam()), "prestress"),
        (beam(shape="I", **FLANGE), "rectangle"),
        (beam(vf=0), "fibres"),
        (beam(a_mm=None), "shear_span"),
    ],
)
def test_common_refusals(method, member, message):
    with pytest.raises(InputError, match=message):
        analyse(member, method)


@pytest.mark.parametrize(
    ("method", "cells", "message"),
    [
        ("cao-plastic", {"as_mm2": 200}, "too little steel"),
        ("cao-plastic", {"fcu_mpa": None}, "fcu"),
        ("cao-strut-tie", {"load_plate_mm": None}, "load_plate"),
        ("cao-strut-tie", {"lf_mm": None}, "lf"),
        ("cao-strut-tie", {"a_mm": 100}, "overlap"),
        ("cao-rankine", {"a_mm": 6000}, "6000 mm"),
        ("cao-rankine", {"a_mm": 1600}, "compression zone"),
        ("kang2012", {"shape": "T", **FLANGE}, "not legible"),
        ("voo2006", {}, "effective_strength and projection"),
    ],
)
def test_own_refusals(method, cells, message):
    with pytest.raises(InputError, match=message):
        analyse(beam(**cells), method)


def test_voo():
    # x / h = 3 / 4, so the bracket is 5 / 4 - 3 / 4.
    result = analyse(beam(rho_v=0.002), "voo2006", effective_strength=80, projection=187.5)
    assert result.values["shear_capacity"] == approx(0.5 * 80 * 150 * 250 * 0.5)
    assert warned(result, "stirrups are ignored")
    for strength, projection in ((200, 100), (80, 500)):
        with pytest.raises(InputError, match="exceeds"):
            analyse(beam(), "voo2006", effective_strength=strength, projection=projection)


def test_kang():
    stress = 2.53 * (1.31 + 5.38 * 0.0658) * 6.89 / 3.14 + 1.5975 * 0.882
    assert capacity(beam(rho_v=0.002), "kang2012") == approx(stress * 3e4)
    rows = [row for name, row in ROWS.items() if name != "LZ1" and row.cells["shape"] == "R"]
    ratios = [row.tested_shear / capacity(row.member, "kang2012") for row in rows]
    assert statistics.mean(ratios) == approx(1.39, abs=0.01)
    assert statistics.stdev(ratios) / statistics.mean(ratios) == approx(0.124, abs=0.002)
