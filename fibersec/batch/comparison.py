"""Methods side by side on the members of a table."""

import logging
from array import array
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from itertools import product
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
from fibersec.errors import InputError, suggest
from fibersec.parameters.dataframe import is_frame
from fibersec.readers.tables.member_table import Row, load_table, read_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

Table = str | PathLike[str] | Iterable[Row]

LEFT_OUT = "left_out"
"""The column that says why a row's test does not count."""
_COLUMNS = ("id", "method", "v_kn", "mode", "ratio", "status", "message")


class Comparison(Records):
    """One record for each member and method, in the order of the table."""

    def __iter__(self) -> Iterator[Record]:
        for entry in self._entries:
            cells = {name: cell for name, cell in entry["cells"].items() if name != "id"}
            carried = beside(_COLUMNS, cells, "input_")
            for method, outcome in entry["outcomes"].items():
                yield {"id": entry["id"], "method": method, **outcome, **carried}

    def _doubts(self) -> Iterator[str]:
        """About inputs that are probably in another unit."""
        for entry in self._entries:
            yield from (f"{entry['id']}: {doubt}" for doubt in entry["doubts"])

    def statistics(self, by: str | None = None) -> list[Scatter]:
        """For each method, or for each method and each group of the column `by`."""
        groups = None
        if by is not None:
            _check_column(by, {name for entry in self._entries for name in entry["cells"]})
            groups = Groups(_cell(by, entry, {}) for entry in self._entries)
        tallies: dict[str, dict[tuple[float, str], Tally]] = defaultdict(lambda: defaultdict(Tally))
        for entry in self._entries:
            for method, outcome in entry["outcomes"].items():
                group = groups.of(_cell(by, entry, outcome)) if groups and by else (0.0, "")
                tallies[method][group].add(outcome, counts=not entry["cells"].get(LEFT_OUT))
        return [
            own[group].scatter(method, group[1])
            for method, own in tallies.items()
            for group in sorted(own)
        ]

    def plot(self, folder: str | PathLike[str] | None = None) -> dict[str, "Figure"]:
        """Predicted against tested, and the ratio against each variable. Saved in `folder`."""
        from fibersec.export.plots.comparison import Points, draw_predicted, draw_ratios
        from fibersec.export.plots.panels import save_figures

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
                points.append(Points(scatter.method, note, table[0], table[1], table[2], table[3:]))
        figures = {"predicted-tested": draw_predicted(points, list(modes))}
        for index, (name, variable) in enumerate(VARIABLES.items()):
            figures[f"ratio-{name}"] = draw_ratios(points, list(modes), index, variable.label)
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
    """Predict each member of a table, or each of some rows, by each method.

    `columns` and `encoding` are those of `load_table`.
    """
    chosen = choose_methods(methods, options or {})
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
    for source, note in product(sources, first.notes):  # as `load_table` has done for other rows
        logging.getLogger("fibersec").warning("%s: %s", source, note)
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


def _cell(column: str, entry: Record, outcome: Record) -> Any:
    if column == "mode":
        return outcome.get(column)
    return entry["cells"].get(column, entry["variables"].get(column))
