"""Methods that solve many states or sections, on the papers' beams, in OpenSees curves."""

import statistics
from functools import partial
from importlib.resources import files

import peers
from bending import STEPS, checked_curve, rectangle
from timing import Row, once, side_by_side

import fibersec

SPECIMENS = files("fibersec_methods") / "specimens"


def _follows_trial(row, values):
    """The table's trial values come from a separate calculation of the same equations."""
    return abs(values["shear_capacity"] / 1e3 / float(row.cells["v_trial_kn"]) - 1.0) < 0.02


def _is_below_critical_section(row, values):
    section = fibersec.analyse(row.member, "layered-shear").values["shear_capacity"]
    return 0.8 * section < values["shear_capacity"] < 1.001 * section


def _starts_in_pure_shear(row, values):
    alone = fibersec.analyse(row.member, "layered-shear", moment_to_shear=0.0, flexure_limit=False)
    return abs(values["pure_shear"] / alone.values["shear_capacity"] - 1.0) < 1e-9


def shear_methods():
    build = checked_curve(partial(fibersec.analyse, rectangle(layers=100), "moment-curvature"), 100)
    for method, table, curves, is_right in (
        ("wang2018", "wang2018.csv", 15, _follows_trial),
        ("frcc-element", "frcc.csv", 10, _follows_trial),
        ("shear-span", "wang2018.csv", 40, _is_below_critical_section),
        ("shear-moment-interaction", "wang2018.csv", 60, _starts_in_pure_shear),
    ):
        runs = []
        for row in fibersec.load_table(SPECIMENS / table)[::2]:
            runs.append(partial(fibersec.analyse, row.member, method))
            assert is_right(row, runs[-1]().values), (method, row.id)
        runs.sort(key=lambda run: statistics.median(once(run) for _ in range(3)))
        opensees = partial(peers.run_opensees, STEPS)
        times = side_by_side(ours := runs[len(runs) // 2], opensees, build, rounds=9)
        yield Row(f"{method}, the median beam", "one OpenSees curve", times, 1 / curves, ours=ours)
