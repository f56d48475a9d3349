import math
import random

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import analyse
from fibersec_methods.capacity import Capacity
from fibersec_methods.capacity.constants import Constants
from random_members import member_from, random_member
from support import SPECIMENS, laboratory_rows, slow


def beam(span=3.0, depth=450.0, steel=0.02, **cells):
    sizes = {"b_mm": 250, "h_mm": 1.12 * depth, "d_mm": depth, "a_mm": span * depth}
    plates = {"load_plate_mm": 0.25 * depth, "support_plate_mm": 0.25 * depth}
    rest = {"fy_mpa": 500, "fyv_mpa": 450, "fc_mpa": 35, "ag_mm": 16, "lf_mm": 30, "df_mm": 0.5}
    return member_from(**{**sizes, **plates, **rest, "as_mm2": steel * 250 * depth, **cells})


def values(member):
    return analyse(member, "capacity").values


def test_a_slender_beam_is_the_layered_solver_and_the_dowel_force():
    found, layered = values(beam(4.0)), analyse(beam(4.0), "layered-shear").values
    assert (found["arch_shear"], found["kind"]) == (0, "beam action")
    dowel = Constants().dowel * 250 * 35 ** (1 / 3)
    assert found["shear_capacity"] == approx(layered["shear_capacity"] + dowel)
    assert 0.7 < found["lower_estimate"] / found["shear_capacity"] < 0.9


def test_the_strut_by_hand():
    member = beam(1.0, 400, fc_mpa=30, ec_mpa=25_000)
    zone = 400 * (math.sqrt(0.16**2 + 0.32) - 0.16)
    angle = math.atan((400 - zone / 3) / 400)
    result = Capacity().estimate(member, Constants(efficiency=0.9, size=1500, reach=2.5, dowel=10))
    web = result.values["beam_shear"] + 10 * 250 * 30 ** (1 / 3)
    unused = 1 - web / (0.65 * 30 * 250 * 0.9 * 400 / 2)
    stress = 0.9 * 30 / math.sqrt(1 + 400 / 1500) * (1 - 400 / (2.5 * 448)) * unused
    strut = stress * 250 * (100 * math.sin(angle) + zone * math.cos(angle)) * math.sin(angle)
    left = result.values["flexural_shear"] - web
    assert result.values["arch_shear"] == approx(1 / math.hypot(1 / strut, 1 / left))
    assert result.values["mode"] == "strut crushing"
    assert result.fields[0].arrays["stress"].min() >= -stress


@pytest.mark.parametrize("name", Constants._fields)
def test_each_fitted_constant_changes_the_prediction(name):
    """The first run fills every cache, which must not hide the change from the second."""
    member, usual = beam(1.5, steel=0.04, vf=0.01), Constants()
    halved = usual._replace(**{name: getattr(usual, name) / 2})
    before, after, again = (
        Capacity().estimate(member, constants).values["shear_capacity"]
        for constants in (usual, halved, usual)
    )
    assert after < 0.998 * before
    assert again == before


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
    code = analyse(girder, "aashto-uhpc").values["shear_capacity"]
    # The code takes the whole of ft_loc. A member loses less than the matrix's cracking stress.
    least = 1 - 0.45 * 160**0.4 / ft_loc
    assert least < result.values["shear_capacity"] / code < 1.3
    assert result.values["lower_estimate"] < code
    assert any("two laboratories" in note for note in result.warnings)


MICRO_FIBRES = {"lf_mm": 13, "df_mm": 0.2, "steel": 0.06, "fy_mpa": 900}


def test_uhpc_with_more_stirrups_than_any_test_says_so():
    for ratio, warns in ((0.005, False), (0.013, True)):
        result = analyse(beam(fc_mpa=150, vf=0.02, rho_v=ratio, **MICRO_FIBRES), "capacity")
        assert any("this many stirrups" in note for note in result.warnings) == warns


@pytest.mark.parametrize("span", [1.5, 3.0])
@pytest.mark.parametrize("vf", [0.005, 0.01, 0.02, 0.03])
def test_shear_grows_no_faster_than_fc(span, vf):
    strengths = 60 * 1.15 ** np.arange(8)
    members = [beam(span, fc_mpa=float(fc), vf=vf, **MICRO_FIBRES) for fc in strengths]
    shear = np.array([values(member)["shear_capacity"] for member in members])
    assert shear[1:] / shear[:-1] == approx(1.06, abs=0.09)


def test_more_fibres_outweigh_a_weaker_matrix():
    """LC-3 has 3% of fibres and 101 MPa. It carried 416 kN, and L-0 (2%, 117 MPa) 356 kN."""
    rows = {row.id: row.member for row in fibersec.load_table(SPECIMENS / "wang2018.csv")}
    assert values(rows["LC-3"])["beam_shear"] >= values(rows["L-0"])["beam_shear"]


@pytest.mark.parametrize("span", [1.5, 3.0])
def test_no_jump_from_no_fibres_to_uhpc(span):
    def shear(share):
        member = beam(span, fc_mpa=40 + 120 * share, vf=0.03 * share, **MICRO_FIBRES)
        return values(member)["shear_capacity"]

    assert shear(1e-5) == approx(shear(0.0), rel=0.01)
    steps = np.diff(np.log([shear(float(share)) for share in np.linspace(0, 1, 81)]))
    assert -0.01 < steps.min() <= steps.max() < 0.1


@pytest.mark.parametrize("span", [1.5, 3.0])
@pytest.mark.parametrize(("fc", "vf"), [(60, 0.015), (120, 0.01), (150, 0.02)])
def test_measuring_the_estimated_tension_changes_little(span, fc, vf):
    """The curves have other shapes, so they agree only within the scatter of the tests."""
    tension = vf * 65 * 1.6 * fc**0.5 * math.atan(3.5 * 0.5 / 0.2) / math.pi * (12 / 13) ** 2
    estimated, measured = (
        values(beam(span, fc_mpa=fc, vf=vf, **MICRO_FIBRES, **cells))["shear_capacity"]
        for cells in ({}, {"ft_loc_mpa": tension})
    )
    assert measured == approx(estimated, rel=0.15)


def test_random_members_all_get_an_answer():
    rng = random.Random(6)
    for member in [random_member(rng) for _ in range(80)]:
        found = values(member)
        assert 0 < found["lower_estimate"] < found["shear_capacity"] <= found["flexural_shear"]


def scatter(rows, means=(0.97, 1.12)):
    ratios = np.array([row.tested_shear / values(row.member)["shear_capacity"] for row in rows])
    assert means[0] <= ratios.mean() <= means[1]
    return ratios.std(ddof=1) / ratios.mean()


UHPC_MEANS = (0.95, 1.20)


def test_wangs_and_caos_beams():
    doubtful_or_in_both = {"LZ1", "LL1", "LL2", "LL3", "LP1", "LP2", "LH1", "LH2"}
    rows = [
        row
        for name in ("wang2018", "cao")
        for row in fibersec.load_table(SPECIMENS / f"{name}.csv")
        if row.id not in doubtful_or_in_both
    ]
    assert scatter(rows, UHPC_MEANS) <= 0.14


def test_uhpc_beams_that_failed_in_shear():
    rows = laboratory_rows("uhpc-shear.csv")
    assert len(rows) == 8
    assert scatter(rows, UHPC_MEANS) <= 0.15
    for row in rows:
        found = values(row.member)
        assert found["mode"] != "flexure"
        assert row.tested_shear > found["lower_estimate"]


@pytest.mark.parametrize(
    ("tables", "rival"),
    [
        (["rc-slender.csv", "rc-slender-2.csv"], 0.175),
        slow(["rc-deep.csv"], 0.19),
        slow(["rc-columns.csv"], 0.211),
        (["sfrc.csv"], 0.223),
    ],
)
def test_databases_scatter_less_than_by_the_codes(tables, rival):
    """CSA A23.3 on Bentz's beams, the aim for deep beams, ACI 369 and the Model Code 2010."""
    assert scatter([row for table in tables for row in laboratory_rows(table)]) < rival
