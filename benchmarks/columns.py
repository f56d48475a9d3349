"""Envelopes and load checks of columns. They have no peer, so OpenSees' curve is the yardstick."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import peers
from bending import STEPS, checked_curve, rectangle
from timing import Row, side_by_side

import fibersec

EXAMPLES = Path(__file__).parent.parent / "examples"
PEER = "one OpenSees curve"


def beside_a_curve(work):
    build = checked_curve(partial(fibersec.analyse, rectangle(layers=100), "moment-curvature"), 100)
    return side_by_side(work, partial(peers.run_opensees, STEPS), build, rounds=5)


def anew(section, method, **options):
    """On a copy, which has not been cut into fibres yet."""
    return fibersec.analyse(replace(section), method, **options)


def confined_pier():
    section = fibersec.load_case(EXAMPLES / "confined-pier.toml").section
    for method, most in (("interaction", 60), ("interaction-surface", 800)):
        curves = anew(section, method).curves
        bent = np.flatnonzero(np.hypot(curves["curvature_x"], curves["curvature_y"]))
        for i in bent[:: len(bent) // 12]:
            angle = np.degrees(np.arctan2(curves["curvature_y"][i], curves["curvature_x"][i]))
            end = fibersec.LoadPath(section, curves["axial_force"][i], angle).end
            found = curves["moment_x"][i], curves["moment_y"][i]
            np.testing.assert_allclose(found, end[2:4], atol=1e-6 * curves["moment_x"].max())
        times = beside_a_curve(ours := partial(anew, section, method))
        yield Row(f"{method}, confined pier", PEER, times, 1 / most, in_curves(times), ours)


def load_combinations():
    """Each load is a known multiple of a failure state, which is then its utilisation."""
    section, count = fibersec.load_case(EXAMPLES / "biaxial-column.toml").section, 100
    random = np.random.default_rng(0)
    used, loads = random.uniform(0.3, 1.3, count + 1), []
    for factor in used:
        end = fibersec.LoadPath(section, force := random.uniform(-5e6, 1e6), random.uniform(0, 360))
        loads.append((factor * force, factor * end.end.moment_x, factor * end.end.moment_y))
    many, one = (
        partial(anew, section, "interaction-surface", loads=own) for own in (loads, loads[:1])
    )
    np.testing.assert_allclose(many().curves["utilisation"], used, rtol=2e-5)
    (with_many, curve), (with_one, _) = beside_a_curve(many), beside_a_curve(one)
    times = (with_many - with_one) / count, curve
    yield Row("one more load combination", PEER, times, 1 / 0.7, in_curves(times), many)


def in_curves(times):
    return f"({times[0] / times[1]:.3g} curves)"
