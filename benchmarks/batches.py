"""Batches have no peer: two jobs stand against one, and ten times the work against once."""

import csv
import tempfile
import tracemalloc
from dataclasses import replace
from functools import partial
from importlib.resources import files
from itertools import cycle, islice
from pathlib import Path

from bending import STEPS, rectangle
from timing import Row, side_by_side

import fibersec


def table_of(count, folder):
    """So many of the beams that are shipped with the methods."""
    rows = fibersec.load_table(files("fibersec_methods") / "specimens" / "frcc.csv")
    path = Path(folder, f"{count}.csv")
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0].cells))
        writer.writeheader()
        writer.writerows(row.cells for row in islice(cycle(rows), count))
    return path


def peak_memory(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def jobs():
    with tempfile.TemporaryDirectory() as folder:
        run = partial(fibersec.compare, table_of(400, folder), "layered-shear")
        two, one = partial(run, jobs=2), partial(run, jobs=1)
        records = one().records
        assert two().records == records and all(r["status"] == "ok" for r in records)
        yield Row(
            "layered-shear, 400 rows, two jobs", "one job", side_by_side(two, one, rounds=3), 1.7
        )


def scaling():
    def curve(layers, steps):
        section = rectangle(layers=layers)
        # A copy has no fibres yet, so cutting them is counted too.
        return lambda: fibersec.analyse(replace(section), "moment-curvature", steps=steps)

    with tempfile.TemporaryDirectory() as folder:

        def table(count):
            path, out = table_of(count, folder), Path(folder, "out.csv")
            return lambda: fibersec.compare(path, "aci318-19", out=out).statistics()

        for what, small, large, rounds in (
            ("layers, from 1,000", curve(1000, STEPS), curve(10_000, STEPS), 15),
            ("steps, from 1,000", curve(100, 1000), curve(100, 10_000), 15),
            ("rows, from 1,000", table(1000), table(10_000), 2),
        ):
            times = side_by_side(large, small, rounds=rounds)
            growth = peak_memory(large) / peak_memory(small)
            note = f"({times[0] / times[1]:.1f} times the time, {growth:.1f} times the memory"
            note += ")" if growth <= 10.5 else ": MISS)"
            yield Row(f"ten times the {what}", "a tenth of the work", times, 1 / 12, note)
