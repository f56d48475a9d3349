"""Write docs/validation-plane-stress.md: python validation/plane_stress.py [FOLDER]"""

import os
from collections import defaultdict
from pathlib import Path

import jinja2
import numpy as np
import tables
from markdown_table import markdown

import fibersec
from fibersec_methods.shear.plane_stress_record import RECORD, Record, kind_of

HERE = Path(__file__).parent
METHOD = "plane-stress"
EVERY = {tables.SLENDER: 10, tables.SLENDER_2: 12, "columns": 15, "deep beams without stirrups": 5}
"""Only every nth test of these large tables is run, because a test takes up to some seconds."""
REFINED, FINE, MOVE = 11, 24, 0.08
"""Every 11th deep beam with stirrups is also run with 24 layers, to count moves below 8%."""
DEEP = "deep beams with stirrups"


def samples(specimens):
    groups = defaultdict(list)
    for table, _, row in specimens:
        if table == "deep beams":
            table = DEEP if row.member.stirrup_ratio else "deep beams without stirrups"
        groups[table].append(row)
    return {table: (len(rows), rows[:: EVERY.get(table, 1)]) for table, rows in groups.items()}


def ratios_of(rows, method, **options):
    """NaN where the method gives no answer."""
    records = fibersec.compare(rows, [method], options=options, jobs=os.cpu_count())
    return np.array([r["ratio"] if r["status"] == "ok" else np.nan for r in records])


def figures(ratios):
    mean = np.nanmean(ratios)
    return f"{mean:.2f}", f"{np.nanstd(ratios, ddof=1) / mean:.1%}", f"{np.nanmin(ratios):.2f}"


def by_kind(pairs):
    groups = defaultdict(list)
    for row, ratio in pairs:
        if np.isfinite(ratio):
            groups[kind_of(row.member)].append(float(ratio))
    return groups


def refinement(rows, coarse):
    fine = ratios_of(rows[::REFINED], METHOD, layers=FINE)
    moves = np.abs(coarse[::REFINED] / fine - 1.0)
    return {
        "count": len(moves),
        "within": int((moves < MOVE).sum()),
        "median": f"{np.median(moves):.1%}",
        "largest": f"{moves.max():.1%}",
        "mean": f"{np.mean(coarse[::REFINED] / fine):.2f}",
    }


def main(folder):
    lines, pairs = [], []
    sampled = samples(tables.distinct(tables.load(folder)))
    found = {table: ratios_of(rows, METHOD) for table, (_, rows) in sampled.items()}
    for table, (count, rows) in sampled.items():
        ratios, fitted = found[table], figures(ratios_of(rows, "capacity"))[:2]
        lines.append([table, count, len(rows), np.isnan(ratios).sum(), *figures(ratios), *fitted])
        pairs += zip(rows, ratios, strict=True)
    kinds = by_kind(pairs)
    record = {
        k: Record(len(r), round(sum(r) / len(r), 2), round(min(r), 2)) for k, r in kinds.items()
    }
    if record != RECORD:
        print(f"RECORD should now be {record}")
    header = ["Table", "Tests", "Analysed", "No result", "Mean", "CoV", "Minimum"]
    header += ["Mean of `capacity`", "CoV of `capacity`"]
    page = jinja2.Template((HERE / "plane_stress.md.in").read_text(encoding="utf-8")).render(
        tables=markdown(header, lines),
        kinds=markdown(
            ["Kind", "Tests", "Mean", "CoV", "Minimum"],
            [[kind, len(own), *figures(own)] for kind, own in kinds.items()],
        ),
        **refinement(sampled[DEEP][1], found[DEEP]),
    )
    (HERE.parent / "docs" / "validation-plane-stress.md").write_text(page + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(tables.data_folder())
