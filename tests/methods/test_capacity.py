import math
import random

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import analyse
from random_members import member_from, random_member
from support import SPECIMENS, laboratory_rows, slow


def beam(span=3.0, depth=450.0, steel=0.02, **cells):
    sizes = {"b_mm": 250, "h_mm": 1.12 * depth, "d_mm": depth, "a_mm": span * depth}
    plates = {"load_plate_mm": 0.25 * depth, "support_plate_mm": 0.25 * depth}
    rest = {"fy_mpa": 500, "fyv_mpa": 450, "fc_mpa": 35, "ag_mm": 16, "lf_mm": 30, "df_mm": 0.5}
    return member_from(**{**sizes, **plates, **rest, "as_mm2": steel * 250 * depth, **cells})


def values(member):
    return analyse(member, "capacity").values


def test_a_slender_beam_is_the_layered_solver_alone():
    found, layered = values(beam(4.0)), analyse(beam(4.0), "layered-shear").values
    assert (found["arch_shear"], found["kind"]) == (0, "beam action")
    assert found["shear_capacity"] == layered["shear_capacity"]
    assert 0.7 < found["lower_estimate"] / found["shear_capacity"] < 0.9


def test_the_strut_by_hand():
    member = beam(1.0, 400, fc_mpa=30, ec_mpa=25_000)
    zone = 400 * (math.sqrt(0.16**2 + 0.32) - 0.16)
    angle = math.atan((400 - zone / 3) / 400)
    stress = 0.87 * 30 / math.sqrt(1 + 400 / 1540) * (1 - 300 / (2.28 * 448))
    strut = stress * 250 * (100 * math.sin(angle) + zone * math.cos(angle)) * math.sin(angle)
    result = analyse(member, "capacity")
    left = result.values["flexural_shear"] - result.values["beam_shear"]
    assert result.values["arch_shear"] == approx(1 / math.hypot(1 / strut, 1 / left))
    assert result.values["mode"] == "strut crushing"
    assert result.fields[0].arrays["stress"].min() >= -stress


def test_light_steel_hardens_and_says_so():
    result = analyse(beam(5.0, steel=0.003, rho_v=0.003), "capacity")
    at_yield = 0.003 * 250 * 450 * 500 * 450 / (5 * 450)
    assert result.values["mode"] == "flexure"
    assert 1.05 < result.values["shear_capacity"] / at_yield < 1.25
    assert any("harden to 1.25 fy" in note for note in result.warnings)


def test_ties_confine_a_heavily_loaded_column():
    column = {
        "compression_kn": 2800,
        "rho_v": 0.012,
        "s_mm": 60,
        "as_top_mm2": 2250,
        "d_top_mm": 54,
    }
    confined, unconfined = (
        values(beam(5.0, **column, **cover)) for cover in ({"cover_mm": 20}, {})
    )
    assert confined["flexural_shear"] > 1.1 * unconfined["flexural_shear"]


@pytest.mark.parametrize("base", [{}, {"rho_v": 0.002}, {"span": 1.5}, {"vf": 0.01, "steel": 0.04}])
@pytest.mark.parametrize(
    ("name", "sweep", "trend"),
    [
        ("span", np.geomspace(0.5, 5, 80), -1),
        ("depth", np.geomspace(150, 2000, 30), -1),
        ("rho_v", np.linspace(0, 0.08, 50) ** 2, 1),
        ("vf", np.linspace(0, 0.02, 40), 1),
        ("fc_mpa", np.geomspace(15, 160, 50), 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_sweeps_have_no_jump_and_keep_their_trend(base, name, sweep, trend):
    members = [beam(**{**base, name: float(value)}) for value in sweep]
    stress = [values(member)["shear_capacity"] / member.effective_depth for member in members]
    change = trend * np.diff(np.log(stress))
    assert change.min() > -0.03
    assert change.max() < 0.12
    assert change.sum() > 0


@pytest.mark.parametrize(
    ("height", "web", "span", "ft_loc", "strain"),
    [
        (900, 80, 3.5, 10, 0.004),
        (400, 50, 3.5, 8, 0.003),
        (700, 60, 4, 7, 0.0025),
        (380, 60, 3, 12, 0.005),
    ],
)
def test_slender_uhpc_girders_against_aashto(height, web, span, ft_loc, strain):
    depth = 0.92 * height
    flanges = {"shape": "I", "bf_mm": 5 * web, "hf_mm": 0.16 * height, "b_mm": web, "h_mm": height}
    tension = {"fc_mpa": 160, "ft_cr_mpa": 0.9 * ft_loc, "ft_loc_mpa": ft_loc, "eps_t_loc": strain}
    steel = {"d_mm": depth, "as_mm2": 0.09 * web * depth, "fy_mpa": 900}
    girder = member_from(**flanges, **tension, **steel, a_mm=span * depth)
    result = analyse(girder, "capacity")
    assert (
        1.0
        < result.values["shear_capacity"] / analyse(girder, "aashto-uhpc").values["shear_capacity"]
        < 1.3
    )
    assert any("unverified" in note for note in result.warnings)


def test_random_members_all_get_an_answer():
    rng = random.Random(6)
    for member in [random_member(rng) for _ in range(80)]:
        found = values(member)
        assert 0 < found["lower_estimate"] < found["shear_capacity"] <= found["flexural_shear"]


def scatter(rows):
    ratios = np.array([row.tested_shear / values(row.member)["shear_capacity"] for row in rows])
    assert 0.97 <= ratios.mean() <= 1.12
    return ratios.std(ddof=1) / ratios.mean()


def test_rpc_beams():
    rows = [
        row
        for name in ("wang2018", "cao")
        for row in fibersec.load_table(SPECIMENS / f"{name}.csv")
    ]
    assert scatter([row for row in rows if row.id != "LZ1"]) <= 0.12


@pytest.mark.parametrize(
    ("table", "rival"),
    [
        ("rc-slender.csv", 0.175),
        slow("rc-deep.csv", 0.19),
        slow("rc-columns.csv", 0.211),
        ("sfrc.csv", 0.223),
    ],
)
def test_databases_scatter_less_than_by_the_codes(table, rival):
    """CSA A23.3, the aim for deep beams, ACI 369 and the Model Code 2010, on the same rows."""
    assert scatter(laboratory_rows(table)) < rival
