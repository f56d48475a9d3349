"""The layered solver has no peer to run beside, so one OpenSees curve is its yardstick."""

import os
import statistics
from functools import partial
from pathlib import Path

import peers
from batches import peak_memory
from bending import STEPS, checked_curve, rectangle
from timing import Row, once, side_by_side

import fibersec

DATA = os.environ.get("FIBERSEC_DATA") or Path(__file__).parents[2] / "shared" / "data"
BEAMS, DEEP_BEAMS = Path(DATA) / "rc-slender.csv", Path(DATA) / "rc-deep.csv"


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


def plane_stress():
    if not DEEP_BEAMS.exists():
        print(f"plane-stress is skipped: set FIBERSEC_DATA to the folder of {DEEP_BEAMS.name}")
        return
    build = checked_curve(partial(fibersec.analyse, rectangle(layers=100), "moment-curvature"), 100)
    rows = fibersec.load_table(DEEP_BEAMS)[::20]
    runs = [partial(fibersec.analyse, row.member, "plane-stress") for row in rows]
    runs[0]()
    median = sorted(runs, key=once)[len(runs) // 2]
    times = side_by_side(median, partial(peers.run_opensees, STEPS), build, rounds=7)
    yield Row("plane-stress, the median deep beam", "one OpenSees curve", times, 1 / 200)
    fine = partial(median, layers=24)
    times, growth = side_by_side(fine, median, rounds=3), peak_memory(fine) / peak_memory(median)
    note = f"({times[0] / times[1]:.1f} times the time, {growth:.1f} times the memory"
    note += ")" if growth <= 8.0 else ": MISS)"
    yield Row("plane-stress, four times the elements", "a quarter of them", times, 1 / 10, note)
