"""`fibersec table`."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import islice
from pathlib import Path
from typing import Any

from fibersec.analysis.method import Method
from fibersec.batch.comparison import LEFT_OUT, Comparison, run_comparison
from fibersec.batch.runner import Runner
from fibersec.batch.select_methods import Chosen, choose_methods
from fibersec.batch.statistics import Scatter
from fibersec.cli.batch import Failures, check_folder, options_of, pairs
from fibersec.cli.notices import show_assumptions, show_doubts
from fibersec.cli.terminal import number, say, say_wrapped, show_table
from fibersec.export.units import NOTES, System, readable
from fibersec.readers.tables.member_table import columns_used, read_rows
from fibersec.report.page import check_report
from fibersec.report.table import write_table_report

_SHOWN_ROWS = 1000
_SHOWN_NOTES = 10


def run_table(
    path: Path,
    names: Sequence[str],
    settings: Sequence[str],
    by: Sequence[str],
    plots: Path | None,
    report: Path | None,
    running: AbstractContextManager[Runner],
    headings: Sequence[str],
    encoding: str | None,
    system: System = "si",
) -> None:
    columns = pairs("--column", headings)
    options = options_of(settings)
    methods = choose_methods(names, options)
    check_folder(plots)
    with running as runner:
        if report is not None:
            check_report(report, [path, *([Path(runner.out)] if runner.out else [])])
        comparison = run_comparison(path, methods, runner, by, columns, encoding)
    _show_columns(columns_used(path, columns, encoding))
    say_wrapped(NOTES[system])
    if runner.out is None:
        _show_rows(comparison, system)
    notices = comparison._warning_counts().notices()
    show_assumptions(notices)
    for column in (None, *by):
        heading = column and comparison._heading(column, system)
        _show_statistics(comparison.statistics(column, system), heading)
    _show_partial_options(methods, options)
    show_doubts(notices)
    say()
    if report is not None:
        # Even if no row has an answer: an older report must not pass for this run's.
        rows = read_rows(path, columns, encoding)
        write_table_report(report, path, rows, comparison, methods, by, system)
        say(f"The report is {report}")
    show_omissions(comparison, path)
    if plots is not None:
        comparison.plot(plots, system)
        say(f"Plots are in {plots}")


def show_omissions(comparison: Comparison, source: object) -> None:
    """Whatever the statistics do not hold."""
    failures, left_out = Failures(), {}
    for record in comparison:
        failures.add(record["id"], record)
        if record.get(LEFT_OUT):
            left_out[record["id"]] = record[LEFT_OUT]
    for name, reason in islice(left_out.items(), _SHOWN_NOTES):
        say(f"{name} is left out of the statistics: {reason}")
    if len(left_out) > _SHOWN_NOTES:
        say(f"... and {len(left_out) - _SHOWN_NOTES} more are left out")
    failures.report(source)


def _show_columns(columns: Sequence[tuple[str, str | None]]) -> None:
    used = [text if text == name else f"{text} as {name}" for text, name in columns if name]
    say(f"Columns used: {', '.join(used)}")
    if ignored := [text for text, name in columns if not name and text != LEFT_OUT]:
        say(f"Columns ignored: {', '.join(ignored)}. To use one, add --column NAME=HEADING.")


def _show_rows(comparison: Comparison, system: System) -> None:
    records, (unit, factor) = iter(comparison), readable("N", system)
    rows = [
        (
            *(r["id"], r["method"], number(r["v_kn"] and 1e3 * factor * r["v_kn"], ".1f")),
            *(r["mode"], number(r["ratio"], ".2f")),
        )
        for r in islice(records, _SHOWN_ROWS)
    ]
    say()
    show_table(("id", "method", f"V ({unit})", "mode", "test/predicted"), rows, right=[2, 4])
    say("... --out writes every row" if next(records, None) else "--out writes each row's warnings")


def _show_statistics(statistics: Sequence[Scatter], by: str | None) -> None:
    names = ("method", by) if by else ("method",)
    rows = [
        (
            *(s.method, s.group)[: len(names)],
            *(str(s.count), number(s.mean, ".3f"), number(s.cov, ".1%")),
            *(number(s.fractile, ".3f"), str(s.warned), str(s.doubted), str(s.errors)),
        )
        for s in statistics
    ]
    say()
    say(f"test/predicted, by {by}" if by else "test/predicted")
    header = (*names, "count", "mean", "CoV", "5% fractile", "warned", "doubted", "errors")
    show_table(header, rows, right=range(len(names), len(header)))


def _show_partial_options(methods: Chosen, options: Mapping[str, Any]) -> None:
    """Design values of some methods must not pass for like with the means of others."""
    for key in options:
        taking = [label for label, m in methods.items() if isinstance(m, Method) and key in vars(m)]
        if 0 < len(taking) < len(methods):
            say(f"--set {key} applies only to {', '.join(taking)}")
