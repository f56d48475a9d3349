"""The scripts that calibrate `capacity`. They need no database."""

import math
import sys
from types import SimpleNamespace

import numpy as np
from pytest import approx

from fibersec_methods.capacity.constants import Constants
from random_members import member_from
from support import ROOT, SPECIMENS

sys.path.append(str(ROOT / "validation"))
import calibration
import lower_estimate
import sensitivity
import tables


def test_a_beam_in_both_papers_counts_once():
    listed = tables.read(tables.RPC, SPECIMENS / "wang2018.csv", SPECIMENS / "cao.csv")
    repeats = {s.row.id for s in listed} - {s.row.id for s in tables.distinct(listed)}
    assert repeats == {"LL1", "LL2", "LL3", "LP1", "LP2", "LH1", "LH2"}


def test_the_page_lists_every_constant_with_its_value_in_the_source():
    page = sensitivity.PAGE.read_text(encoding="utf-8")
    for module, constant in sensitivity.CONSTANTS:
        _, value, _ = sensitivity.edited(module, constant)
        assert f"| {constant.meaning.format(value)} |" in page, "run validation/sensitivity.py"


def test_students_fractile_by_hand():
    """The logarithms have a mean of 0 and a deviation of 0.1; t is 2.920 for two degrees."""
    found = lower_estimate.student_fractile(np.exp([-0.1, 0.0, 0.1]))
    assert found == approx(math.exp(-2.920 * 0.1 * math.sqrt(4 / 3)), rel=1e-4)


TRUE = Constants(efficiency=0.9, size=1500.0, reach=2.5, dowel=7.0, weakest_path=0.8)


def made_up(programme, factor):
    """Beams whose strength is a multiple of that by the constants TRUE."""
    for depth, span, vf in [(200, 1, 0), (900, 1, 0), (400, 2, 0), (200, 4, 0), (900, 2.7, 0.005)]:
        sizes = {"b_mm": 200, "h_mm": 1.1 * depth, "d_mm": depth, "a_mm": span * depth}
        member = member_from(**sizes, as_mm2=7 * depth, fy_mpa=900, fc_mpa=35, vf=vf)
        shear = calibration.Capacity().estimate(member, TRUE).values["shear_capacity"]
        row = SimpleNamespace(member=member, tested_shear=factor * shear)
        yield calibration.tabulate(tables.Specimen("made up", programme, row))


def test_all_five_constants_are_fitted_without_the_programme_left_out():
    tests = [*made_up("true", 1.0), *made_up("strong", 1.1)]
    scores, without = calibration.cross_validate(tests, Constants(size=2000.0))
    assert list(without["strong"]) == approx(list(TRUE), rel=0.03)
    assert [score.ratio for score in scores[5:]] == approx([1.1] * 5, rel=0.01)
