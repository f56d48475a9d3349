"""The analyses of a case, side by side."""

from collections.abc import Sequence

from fibersec.analysis.method import name_of
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError
from fibersec.export.units import System, readable
from fibersec.export.warning_kinds import Notice, each_once
from fibersec.readers.case.load import Case, analysis_labels

Outcome = Result | FibersecError


def labels(case: Case) -> list[str]:
    return analysis_labels([name_of(type(method)) for method in case.analyses])


def case_notices(case: Case, outcomes: Sequence[Outcome]) -> list[Notice]:
    """Each warning once, with the analyses that it concerns."""
    warnings = [outcome.warnings if isinstance(outcome, Result) else () for outcome in outcomes]
    return each_once(dict(zip(labels(case), warnings, strict=True)))


def capacity_table(case: Case, outcomes: Sequence[Outcome], system: System) -> list[list[str]]:
    """A header and rows, or nothing if there is nothing to compare."""
    tested, (unit, factor) = case.tested_shear, readable("N", system)
    rows = []
    for label, method, outcome in zip(labels(case), case.analyses, outcomes, strict=True):
        if isinstance(outcome, FibersecError):
            if method.predicts_shear:
                rows.append([label, "", "", "", f"no answer: {outcome}"])
        elif (capacity := outcome.values.get("shear_capacity")) is not None:
            ratio = f"{tested / capacity:.2f}" if tested and capacity else ""
            count, mode = str(len(outcome.doubts) or ""), str(outcome.values.get("mode", ""))
            rows.append([label, f"{capacity * factor:.1f}", ratio, count, mode])
    if tested:
        rows.append(["test", f"{tested * factor:.1f}", "", "", ""])
    table = [["method", f"V ({unit})", "test/predicted", "doubts", "mode"], *rows]
    return [row if tested else row[:2] + row[3:] for row in table] if len(rows) > 1 else []
