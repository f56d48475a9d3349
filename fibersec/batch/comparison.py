"""Methods side by side on the members of a table."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from math import nan
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fibersec.analysis.method import Method
from fibersec.batch.csv_output import Record, Records, beside
from fibersec.batch.groups import Groups
from fibersec.batch.predictions import VARIABLES, predict
from fibersec.batch.runner import Runner
from fibersec.batch.select_methods import Chosen, Methods, choose_methods, describe
from fibersec.batch.statistics import Scatter, Tally
from fibersec.batch.warning_counts import INPUT, WarningCounts
from fibersec.errors import InputError, suggest
from fibersec.export.units import System, check_system, readable
from fibersec.export.warning_kinds import is_doubt
from fibersec.parameters.dataframe import is_frame
from fibersec.readers.tables.member_table import Row, load_table, log_notes, read_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

Table = str | PathLike[str] | Iterable[Row]

LEFT_OUT = "left_out"
"""The column that says why a row's test does not count."""
_COLUMNS = ("id", "method", "v_kn", "mode", "ratio", "status", "message")


class Comparison(Records):
    """The results of `compare`: one row for each member and method, in the order of the table."""

    def __iter__(self) -> Iterator[Record]:
        for entry in self._entries:
            cells = {name: cell for name, cell in entry["cells"].items() if name != "id"}
            carried = beside(_COLUMNS, cells, "input_")
            for method, outcome in entry["outcomes"].items():
                yield {"id": entry["id"], "method": method, **outcome, **carried}

    def _warnings(self) -> Iterator[list[tuple[str, str]]]:
        """For each record, its warnings, each after the method or `INPUT` that it is about."""
        for entry in self._entries:
            for method in entry["outcomes"]:
                own = [(method, text) for text in _own_warnings(entry, method)]
                yield [*((INPUT, text) for text in entry["doubts"]), *own]

    def _warning_counts(self) -> WarningCounts:
        counts = WarningCounts("row")
        for entry in self._entries:
            counts.add(entry["id"], INPUT, entry["doubts"])
            for method in entry["outcomes"]:
                counts.add(entry["id"], method, _own_warnings(entry, method))
        return counts

    def _heading(self, by: str, units: System) -> str:
        """A column to group by, with its unit if it is a variable that has one."""
        is_variable = by in VARIABLES and by not in next(iter(self._entries))["cells"]
        return _with_unit(by, VARIABLES[by].unit if is_variable else "", units)

    def statistics(self, by: str | None = None, units: System = "si") -> list[Scatter]:
        """Statistics of test against prediction for each method, grouped by the column `by`.

        `units` ("si" or "us") sets the units of the groups of a variable such as "fc".
        """
        check_system(units)
        groups = None
        if by is not None:
            _check_column(by, {name for entry in self._entries for name in entry["cells"]})
            groups = Groups(_cell(by, entry, {}, units) for entry in self._entries)
        tallies: dict[str, dict[tuple[float, str], Tally]] = defaultdict(lambda: defaultdict(Tally))
        for entry in self._entries:
            for method, outcome in entry["outcomes"].items():
                group = groups.of(_cell(by, entry, outcome, units)) if groups and by else (0.0, "")
                has_doubts = any(map(is_doubt, (*entry["doubts"], *entry["warnings"][method])))
                tallies[method][group].add(outcome, not entry["cells"].get(LEFT_OUT), has_doubts)
        return [
            own[group].scatter(method, group[1])
            for method, own in tallies.items()
            for group in sorted(own)
        ]

    def plot(
        self, folder: str | PathLike[str] | None = None, units: System = "si"
    ) -> dict[str, "Figure"]:
        """Plot predicted against tested capacity, and their ratio against each variable.

        The figures are returned by name, and saved in `folder` if it is given.
        """
        from fibersec.export.plots.comparison import Points, draw_predicted, draw_ratios
        from fibersec.export.plots.panels import save_figures

        check_system(units)
        force, per_newton = readable("N", units)
        factors = np.array([[readable(own.unit, units)[1]] for own in VARIABLES.values()])
        numbers: dict[str, array[float]] = defaultdict(lambda: array("d"))
        modes: dict[str, int] = {}
        for entry in self._entries:
            variables = [nan if v is None else v for v in entry["variables"].values()]
            for method, outcome in entry["outcomes"].items():
                if outcome["ratio"] is not None and not entry["cells"].get(LEFT_OUT):
                    mode = modes.setdefault(outcome["mode"], len(modes))
                    numbers[method].extend((outcome["v_kn"], outcome["ratio"], mode, *variables))
        if not numbers:
            raise InputError("there is nothing to plot: no row has a prediction and a v_test_kn")
        points = []
        for scatter in self.statistics():
            if scatter.count:
                table = np.reshape(numbers[scatter.method], (scatter.count, -1)).T
                note = f"{scatter.count} tests, mean {scatter.mean:.2f}"
                note += "" if scatter.cov is None else f", CoV {scatter.cov:.0%}"
                shown = 1e3 * per_newton * table[0], table[1], table[2], factors * table[3:]
                points.append(Points(scatter.method, note, *shown))
        figures = {"predicted-tested": draw_predicted(points, list(modes), force)}
        for index, (name, variable) in enumerate(VARIABLES.items()):
            label = _with_unit(variable.label, variable.unit, units)
            figures[f"ratio-{name}"] = draw_ratios(points, list(modes), index, label)
        return save_figures(figures, folder)


def compare(
    table: "Table | DataFrame",
    methods: Methods,
    *,
    options: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Comparison:
    """Predict the shear capacity of each member of a table by each method, as a `Comparison`.

    - `table` is a CSV or xlsx file, a DataFrame, or rows from `load_table`.
    - `methods` is one method, a list of methods, a mapping of labels to methods, or "all".
    - `options` go to each method that has them. The key "label.option" sets one method's option.
    - `out` is a CSV file for the results. With `resume`, an interrupted run to that file continues.
    - `jobs` is the number of processes. `executor` is a `concurrent.futures` executor to use.
    - `columns` and `encoding` are as in `load_table`.
    """
    chosen = choose_methods(methods, options or {})
    if isinstance(table, str | PathLike):  # `load_table` has logged these for other rows
        log_notes(Path(table), next(read_rows(Path(table), columns, encoding)))
    return run_comparison(table, chosen, Runner(out, resume, jobs, executor), (), columns, encoding)


def run_comparison(
    table: "Table | DataFrame",
    methods: Chosen,
    runner: Runner,
    by: Iterable[str] = (),
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Comparison:
    """The columns `by` are checked now, so that a misspelt one does not waste the run."""
    for label, method in methods.items():
        if isinstance(method, Method) and not method.predicts_shear:
            raise InputError(f"{label}: predicts no shear capacity; run it from a case file")
    rows, sources = _source(table, columns, encoding)
    first = next(iter(rows()))
    for column in by:
        _check_column(column, first.cells)
    return runner.run(partial(predict, methods), rows, Comparison, describe(methods), sources)


def _check_column(name: str, columns: Collection[str]) -> None:
    if name not in (known := {*columns, *VARIABLES, "mode"}):
        raise InputError(f"there is no column {name!r} to group by. {suggest(name, known)}")


def _source(
    table: Any, columns: Mapping[str, str] | None, encoding: str | None
) -> tuple[Callable[[], Iterable[Row]], list[Path]]:
    """The rows, as often as they are wanted, and the file that holds them."""
    if is_frame(table):
        return load_table(table, columns=columns).copy, []
    if isinstance(table, str | PathLike):
        return partial(read_rows, Path(table), columns, encoding), [Path(table)]
    if columns or encoding:
        raise InputError("these rows are already read; give columns and encoding to load_table")
    rows = list(table)
    if not rows or not all(isinstance(row, Row) for row in rows):
        raise InputError("a table is a path, a DataFrame, or one or more rows from load_table")
    return rows.copy, []


def _own_warnings(entry: Record, method: str) -> list[str]:
    """Without the doubts about the row's input, which every method repeats."""
    return [text for text in entry["warnings"][method] if text not in entry["doubts"]]


def _cell(column: str, entry: Record, outcome: Record, units: System) -> Any:
    if column == "mode":
        return outcome.get(column)
    if column in entry["cells"] or (value := entry["variables"].get(column)) is None:
        return entry["cells"].get(column)
    factor = readable(VARIABLES[column].unit, units)[1]
    # A converted value names its group, so it is rounded.
    return value if factor == 1.0 else float(f"{value * factor:.5g}")


def _with_unit(name: str, unit: str, units: System) -> str:
    return f"{name} ({readable(unit, units)[0]})" if unit else name
