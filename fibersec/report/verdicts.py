"""The verdicts of a case, side by side."""

from collections.abc import Sequence

from fibersec.errors import FibersecError
from fibersec.export.checks import verdict_line
from fibersec.readers.case.load import Case
from fibersec.report.capacities import Outcome, labels


def verdict_rows(case: Case, outcomes: Sequence[Outcome]) -> list[tuple[str, str, str]]:
    """The label, verdict and reason of each analysis that has checks or has no answer."""
    rows: list[tuple[str, str, str]] = []
    for label, outcome in zip(labels(case), outcomes, strict=True):
        if isinstance(outcome, FibersecError):
            rows.append((label, "no answer", str(outcome)))
        elif outcome.verdict:
            rows.append((label, outcome.verdict, verdict_line(outcome.checks)))
    return rows if any(verdict != "no answer" for _, verdict, _ in rows) else []


def case_verdict(rows: Sequence[tuple[str, str, str]]) -> str:
    """An analysis without an answer or without a limit may hide a failure, so it bars a pass."""
    found = {verdict for _, verdict, _ in rows}
    if "fail" in found:
        return "fail"
    return found.pop() if len(found) == 1 else "incomplete"
