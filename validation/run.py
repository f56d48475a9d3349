"""Write docs/validation.md and its pictures: python validation/run.py [FOLDER]"""

import os
from collections import defaultdict
from importlib.metadata import entry_points
from pathlib import Path

import jinja2
import numpy as np
import tables
from calibration import UNSAFE_UHPC, cross_validate, fit, score, tabulate
from lower_estimate import lower_factors
from markdown_table import markdown

import fibersec
from fibersec_methods.capacity.constants import LOWER_FACTORS, Constants

HERE = Path(__file__).parent
DOCS = HERE.parent / "docs"
# One repeats layered-shear at 17 times the cost, one needs inputs that no table has, and one has
# its own page.
SKIPPED = ("shear-span", "voo2006", "plane-stress")
PLOTTED = ["capacity", "layered-shear", "csa-a23.3"]
JOBS = os.cpu_count()
SCATTER = ["Mean", "CoV", "5% fractile"]


def figures(ratios):
    if len(ratios) < 2:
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


def grouped(items, key):
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def scatter(scores):
    return figures([s.ratio for s in scores])


def below(scores):
    count = sum(s.ratio < LOWER_FACTORS[s.kind] for s in scores)
    return f"{count} ({count / len(scores):.1%})"


def summary(held_out, shipped):
    for name, scores in held_out.items():
        yield [name, len(scores), *scatter(scores), below(scores), *scatter(shipped[name])[:2]]


def by_failure(held_out):
    for name, scores in held_out.items():
        shear = [s for s in scores if s.is_shear_critical]
        flexure = [s for s in scores if not s.is_shear_critical]
        yield [name, len(shear), *scatter(shear)[:2], len(flexure), *scatter(flexure)[:2]]


def by_table(scores):
    """With both tables of slender beams together as well."""
    both = [s for s in scores if s.specimen.table in (tables.SLENDER, tables.SLENDER_2)]
    return {"slender beams, both tables": both, **grouped(scores, lambda s: s.specimen.table)}


def constants_table(fitted, folds):
    columns = Constants(), fitted, np.min(folds, axis=0), np.max(folds, axis=0)
    for name, *values in zip(Constants._fields, *columns, strict=True):
        yield [f"`{name}`", *(f"{float(f'{value:.3g}'):g}" for value in values)]


def worst(scores):
    for table, own in grouped(scores, lambda s: s.specimen.table).items():
        for found in (min(own, key=lambda s: s.ratio), max(own, key=lambda s: s.ratio)):
            row = found.specimen.row
            depth, fc = row.member.effective_depth, row.member.concrete.fc
            sizes = f"{row.member.span_ratio:.1f}", f"{depth:.0f}", f"{fc:.0f}"
            yield [table, f"{row.cells['source']}, {row.id}", *sizes, f"{found.ratio:.2f}"]


def calibration_sections(specimens):
    tests = [tabulate(specimen) for specimen in specimens if specimen.table != tables.DENG]
    fitted = fit(tests, Constants())
    held_out, folds = cross_validate(tests, fitted)
    factors, between = lower_factors(held_out)
    if factors != LOWER_FACTORS:
        print(f"LOWER_FACTORS should now be {factors}")
    shipped = [score(specimen, Constants()) for specimen in specimens]
    scores = [*held_out, *(s for s in shipped if s.specimen.table == tables.DENG)]
    return {
        "tests": f"{len(tests):,}",
        "programmes": len(folds),
        "unsafe_uhpc": UNSAFE_UHPC,
        "between": f"{between:.2f}",
        "summary": markdown(
            ["Table", "Tests", *SCATTER, "Below the lower estimate", "Fitted mean", "Fitted CoV"],
            summary(by_table(scores), by_table(shipped)),
        ),
        "failures": markdown(
            ["Table", "Shear-critical", *SCATTER[:2], "At flexural strength", *SCATTER[:2]],
            by_failure(by_table(held_out)),
        ),
        "constants": markdown(
            [
                "Constant",
                "In use",
                "Fitted to all tests",
                "Minimum in cross-validation",
                "Maximum in cross-validation",
            ],
            constants_table(fitted, list(folds.values())),
        ),
        "kinds": markdown(
            ["Kind", "Tests", *SCATTER, "Calculated factor", "In use", "Tests below it"],
            [
                [kind, len(own), *scatter(own), factors[kind], LOWER_FACTORS[kind], below(own)]
                for kind, own in grouped(held_out, lambda s: s.kind).items()
            ],
        ),
        "worst": markdown(["Table", "Test", "a/d", "d (mm)", "fc (MPa)", "Ratio"], worst(scores)),
    }


def method_tables(specimens):
    installed = sorted(entry_points(group="fibersec.methods"), key=lambda entry: entry.name)
    shear = [e.name for e in installed if e.load().predicts_shear and e.name not in SKIPPED]
    shear.sort(key=lambda name: name not in PLOTTED[:2])
    for name, own in grouped(specimens, lambda specimen: specimen.group).items():
        records = list(fibersec.compare([specimen.row for specimen in own], shear, jobs=JOBS))
        header = ["Method", f"Tests out of {len(own)}", *SCATTER, "CoV of `capacity`"]
        yield name, markdown(header, beside_capacity(records, shear))


def draw(specimens):
    rows = [specimen.row for specimen in specimens if specimen.table != tables.DENG]
    pictures = fibersec.compare(rows, PLOTTED, jobs=JOBS).plot()
    for name, figure in pictures.items():
        figure.savefig(DOCS / "images" / f"{name}.png", dpi=70)
    return list(pictures)


def main(folder):
    listed = tables.load(folder)
    specimens = tables.distinct(listed)
    page = jinja2.Template((HERE / "page.md.in").read_text(encoding="utf-8")).render(
        **calibration_sections(specimens),
        repeats=len(listed) - len(specimens),
        methods=dict(method_tables(specimens)),
        ratios=[name for name in draw(specimens) if name.startswith("ratio-")],
    )
    (DOCS / "validation.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main(tables.data_folder())
