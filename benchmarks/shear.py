"""The layered solver has no peer to run beside, so one OpenSees curve is its yardstick."""

import os
import statistics
from functools import partial
from pathlib import Path

import peers
from bending import STEPS, checked_curve, rectangle
from timing import Row, once, side_by_side

import fibersec

DATA = os.environ.get("FIBERSEC_DATA") or Path(__file__).parents[2] / "shared" / "data"
BEAMS = Path(DATA) / "rc-slender.csv"


def layered():
    if not BEAMS.exists():
        print(f"layered-shear is skipped: set FIBERSEC_DATA to the folder of {BEAMS.name}")
        return
    build = checked_curve(partial(fibersec.analyse, rectangle(layers=100), "moment-curvature"), 100)
    runs = [
        partial(fibersec.analyse, r.member, "layered-shear") for r in fibersec.load_table(BEAMS)
    ]
    runs.sort(key=lambda run: statistics.median(once(run) for _ in range(3)))
    times = side_by_side(runs[len(runs) // 2], partial(peers.run_opensees, STEPS), build)
    yield Row("layered-shear, the median beam", "one OpenSees curve", times, 1 / 3)
