"""One case, run over a grid of inputs or over samples of them."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product
from math import nan
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fibersec._types import Floats, Integers
from fibersec.batch.csv_output import Record, Records, beside
from fibersec.batch.runner import Runner
from fibersec.batch.sampling_plan import Design
from fibersec.batch.select_methods import Methods, choose_methods, describe
from fibersec.batch.sensitivity import Sensitivity, Spread, dependence, varies
from fibersec.batch.statistics import moments
from fibersec.batch.trials import load_template
from fibersec.batch.warning_counts import WarningCounts
from fibersec.errors import InputError, suggest
from fibersec.export.file_names import file_names
from fibersec.export.formatting import without_round_off
from fibersec.export.units import System, check_system
from fibersec.readers.paths import named_files

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAIN_VALUE = "shear_capacity"


class _Series(NamedTuple):
    """One value of one method."""

    method: str
    name: str
    unit: str
    runs: Integers
    """Those with this method, counting from 0."""
    numbers: Floats
    """NaN where a run gave none."""


class Study(Records):
    """The results of `study`: one row for each run and method.

    The argument `values` names the results to summarise. The default is the shear capacity, or else
    all results that vary.
    """

    def __init__(self, design: Design, entries: Iterable[Any]) -> None:
        super().__init__(entries)
        self._design = design

    def __iter__(self) -> Iterator[Record]:
        for run, entry in enumerate(self._entries, start=1):
            for method, outcome in entry["outcomes"].items():
                own = {"run": run, "method": method, **entry["inputs"]}
                own |= {"status": outcome["status"], "message": "; ".join(outcome["messages"])}
                yield own | beside(own, outcome["values"], "value_")

    def warnings(self) -> dict[str, int]:
        """Number of runs with each warning. Warnings that differ only in numbers are grouped."""
        return self._warning_counts().by_method()

    def _warning_counts(self) -> WarningCounts:
        counts = WarningCounts("run")
        for run, entry in enumerate(self._entries, start=1):
            for method, outcome in entry["outcomes"].items():
                if outcome["status"] == "ok":
                    counts.add(f"#{run}", method, outcome["messages"])
        return counts

    def fractiles(self, *values: str, shares: Sequence[float] = (0.05, 0.5, 0.95)) -> list[Spread]:
        """Mean, scatter and fractiles of the results, at the probabilities `shares`.

        With distributions they are given for each grid point, and otherwise over the whole grid.
        """
        if not all(0.0 <= share <= 1.0 for share in shares):
            raise InputError(f"shares should lie from 0 to 1 (got {shares!r})")
        found = []
        for series in self._series(values):
            for point, numbers in self._by_point(series):
                known = numbers[~np.isnan(numbers)]
                cuts = {share: float(np.quantile(known, share)) for share in shares if len(known)}
                counts = len(known), len(numbers) - len(known)
                found.append(Spread(*series[:3], point, *counts, *moments(known), cuts))
        return found

    def sensitivities(self, *values: str) -> list[Sensitivity]:
        """Rank correlation and elasticity of each result with respect to each numeric input."""
        found = []
        for series in self._series(values):
            inputs, numbers = self._paired(series)
            numeric = [key for key in inputs if self._names(key) is None]
            figures = dependence([inputs[key] for key in numeric], numbers)
            for key, figure in zip(numeric, figures, strict=True):
                found.append(Sensitivity(series.method, series.name, key, *figure))
        return found

    def plot(
        self, folder: str | PathLike[str] | None = None, *values: str, units: System = "si"
    ) -> dict[str, "Figure"]:
        """Plot each result against each input, and its distribution if inputs are sampled.

        The figures are returned by name, and saved in `folder` if it is given.
        """
        from fibersec.export.plots.panels import save_figures
        from fibersec.export.plots.study import Input, draw_study

        check_system(units)
        figures, found = {}, self._series(values)
        names = file_names(f"{series.method}-{series.name}" for series in found)
        for name, series in zip(names, found, strict=True):
            inputs, numbers = self._paired(series)
            grid, given = self._design.grid, self._design.units
            axes = [
                Input(
                    f"{key} ({given[key]})" if given[key] else key,
                    own,
                    key in grid,
                    self._names(key),
                )
                for key, own in inputs.items()
            ]
            title = f"{series.method}: {len(numbers)} of {len(series.runs)} runs"
            figures[name] = draw_study(title, series.name, series.unit, numbers, axes, units)
        if not figures:
            raise InputError("there is nothing to plot: no result varies")
        return save_figures(figures, folder)

    def _series(self, wanted: Sequence[str]) -> list[_Series]:
        runs: dict[str, array[int]] = defaultdict(lambda: array("q"))
        columns: dict[tuple[str, str], array[float]] = defaultdict(lambda: array("d"))
        units: dict[tuple[str, str], str] = {}
        for run, entry in enumerate(self._entries):
            for method, outcome in entry["outcomes"].items():
                given = without_round_off(outcome["values"], outcome["units"])
                main = wanted or ([_MAIN_VALUE] if _MAIN_VALUE in given else given)
                for name, value in given.items():
                    if type(value) in (int, float):
                        units.setdefault((method, name), outcome["units"].get(name, ""))
                        if name in main:
                            _pad(columns[method, name], len(runs[method])).append(value)
                runs[method].append(run)
        for name in set(wanted) - (known := {name for _, name in units}):
            raise InputError(f"no run gave a number called {name!r}. {suggest(name, known)}")
        found = []
        for (method, name), column in columns.items():
            numbers = np.asarray(_pad(column, len(runs[method])))
            if wanted or name == _MAIN_VALUE or varies(numbers[~np.isnan(numbers)]):
                own = np.asarray(runs[method])
                found.append(_Series(method, name, units[method, name], own, numbers))
        return found

    def _by_point(self, series: _Series) -> Iterator[tuple[dict[str, Any], Floats]]:
        grid, samples = self._design.grid, self._design.samples
        if not self._design.sampled:
            yield {}, series.numbers
            return
        for index, point in enumerate(product(*grid.values())):
            first, last = np.searchsorted(series.runs, (index * samples, (index + 1) * samples))
            if first < last:
                yield self._design.inputs(point), series.numbers[first:last]

    def _paired(self, series: _Series) -> tuple[dict[str, Floats], Floats]:
        """The inputs and value of the runs that gave one. Text stands as its place in `_names`."""
        design, known = self._design, ~np.isnan(series.numbers)
        shape = (*map(len, design.grid.values()), design.samples)
        *places, sample = np.unravel_index(series.runs[known], shape)
        inputs = {
            key: np.asarray(place if self._names(key) else np.take(values, place), dtype=float)
            for (key, values), place in zip(design.grid.items(), places, strict=True)
        }
        inputs |= {key: drawn[sample] for key, drawn in design.sampled.items()}
        return inputs, series.numbers[known]

    def _names(self, key: str) -> list[str] | None:
        """The values of an input that is not a number."""
        values = self._design.grid.get(key, ())
        return None if all(type(v) in (int, float) for v in values) else [*map(str, values)]


def study(
    case: str | PathLike[str],
    vary: Mapping[str, Any],
    methods: Methods | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int = 0,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
) -> Study:
    """Run a case file over a grid or over random samples of its inputs, and return a `Study`.

    - `case` is the path of the case file.
    - `vary` maps keys of the file, such as "materials.concrete.fc", to a list of values, a SciPy
      distribution, or text as for `fibersec study --vary`.
    - `methods`, if given, replace the analyses of the case.
    - `samples` is the number of Latin hypercube samples (1000 by default), and `seed` is their
      random seed.
    - `options`, `out`, `resume`, `jobs` and `executor` are as in `compare`.
    """
    runner = Runner(out, resume, jobs, executor)
    return run_study(Path(case), Design(vary, samples, seed), methods, options or {}, runner)


def run_study(
    case: Path, design: Design, methods: Methods | None, options: Mapping[str, Any], runner: Runner
) -> Study:
    if options and methods is None:
        raise InputError("options need a method; the case's own analyses have theirs in the file")
    chosen = None if methods is None else choose_methods(methods, options)
    template = load_template(case, next(design.runs()), chosen)
    sources = [case, *named_files([template.data, *design.grid.values()], template.folder)]
    settings = describe(chosen or {})
    return runner.run(template.run, design.runs, partial(Study, design), settings, sources)


def _pad(column: "array[float]", length: int) -> "array[float]":
    column.extend([nan] * (length - len(column)))
    return column
