"""The shear theories of a case, side by side."""

from collections.abc import Sequence

from fibersec.analysis.method import name_of
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError
from fibersec.export.units import System, readable
from fibersec.readers.case.load import Case

Outcome = Result | FibersecError


def labels(case: Case) -> list[str]:
    """Each method's name, with the analysis's number if the method is used more than once."""
    names = [name_of(type(method)) for method in case.analyses]
    return [f"{name}-{n}" if names.count(name) > 1 else name for n, name in enumerate(names)]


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
            count, mode = str(len(outcome.warnings) or ""), str(outcome.values.get("mode", ""))
            rows.append([label, f"{capacity * factor:.1f}", ratio, count, mode])
    if tested:
        rows.append(["test", f"{tested * factor:.1f}", "", "", ""])
    table = [["method", f"V ({unit})", "test/predicted", "warnings", "mode"], *rows]
    return [row if tested else row[:2] + row[3:] for row in table] if len(rows) > 1 else []
