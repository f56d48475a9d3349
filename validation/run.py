"""Write docs/validation.md and its pictures: python validation/run.py FOLDER_OF_DATABASES"""

import os
import sys
from importlib.metadata import entry_points
from pathlib import Path

import jinja2
import numpy as np
import tables
from calibration import cross_validate

import fibersec

HERE = Path(__file__).parent
DOCS = HERE.parent / "docs"
# One repeats layered-shear at 17 times the cost; the other needs inputs that no table has.
SKIPPED = ("shear-span", "voo2006")
PLOTTED = ["capacity", "layered-shear", "csa-a23.3"]
JOBS = os.cpu_count()


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def figures(ratios):
    if not len(ratios):
        return ["", "", ""]
    mean = np.mean(ratios)
    return [
        f"{mean:.2f}",
        f"{np.std(ratios, ddof=1) / mean:.1%}",
        f"{np.quantile(ratios, 0.05):.2f}",
    ]


def ratios_of(records, method):
    return [r["ratio"] for r in records if r["method"] == method and r["status"] == "ok"]


def beside_capacity(records, methods):
    ours = np.array(ratios_of(records, "capacity"))
    for method in methods:
        treated = [r["status"] == "ok" for r in records if r["method"] == method]
        if 2 * sum(treated) >= len(treated):
            scatter = figures(ratios_of(records, method))
            yield [f"`{method}`", sum(treated), *scatter, figures(ours[treated])[1]]


def worst(table, rows, records):
    ranked = sorted(
        zip(ratios_of(records, "capacity"), rows, strict=True), key=lambda pair: pair[0]
    )
    for ratio, row in (*ranked[:2], *ranked[-2:]):
        member = row.member
        sizes = (
            f"{member.span_ratio:.1f}",
            f"{member.effective_depth:.0f}",
            f"{member.concrete.fc:.0f}",
        )
        yield [table, f"{row.cells['source']}, {row.id}", *sizes, f"{ratio:.2f}"]


def main(folder):
    data = tables.load(folder)
    installed = sorted(entry_points(group="fibersec.methods"), key=lambda entry: entry.name)
    shear = [e.name for e in installed if e.load().predicts_shear and e.name not in SKIPPED]
    shear.sort(key=lambda name: name not in PLOTTED[:2])
    records = {name: list(fibersec.compare(rows, shear, jobs=JOBS)) for name, rows in data.items()}
    fitted, by_table, by_kind = cross_validate(data)

    pooled = [row for name, rows in data.items() if name != tables.DENG for row in rows]
    pictures = fibersec.compare(pooled, PLOTTED, jobs=JOBS).plot()
    (DOCS / "images").mkdir(exist_ok=True)
    for name, figure in pictures.items():
        figure.savefig(DOCS / "images" / f"{name}.png", dpi=70)

    scatter = ["Mean", "CoV", "5%"]
    methods = {
        name: markdown(
            ["Method", f"Rows of {len(rows)}", *scatter, "`capacity`"],
            beside_capacity(records[name], shear),
        )
        for name, rows in data.items()
    }
    page = jinja2.Template((HERE / "page.md.in").read_text(encoding="utf-8")).render(
        summary=markdown(
            ["Table", "Tests", *scatter, "Cross-validated mean", "CoV", "5%"],
            [
                [
                    n,
                    len(data[n]),
                    *figures(ratios_of(records[n], "capacity")),
                    *figures(by_table[n]),
                ]
                for n in data
            ],
        ),
        kinds=markdown(
            ["Kind", "Tests", *scatter], [[k, len(r), *figures(r)] for k, r in by_kind.items()]
        ),
        fitted=", ".join(f"{value:.3g}" if value < 100 else f"{value:.0f}" for value in fitted),
        ratios=[name for name in pictures if name.startswith("ratio-")],
        worst=markdown(
            ["Table", "Test", "a/d", "d (mm)", "fc (MPa)", "Ratio"],
            [line for name, rows in data.items() for line in worst(name, rows, records[name])],
        ),
        methods=methods,
    )
    (DOCS / "validation.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
