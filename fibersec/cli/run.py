"""`fibersec run`."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from fibersec.analysis.method import name_of
from fibersec.analysis.result import Result
from fibersec.batch.attempt import attempt
from fibersec.cli.summary import show_summary
from fibersec.cli.terminal import progress, say
from fibersec.errors import FibersecError, InputError, located
from fibersec.export.atomic import replacing, spare
from fibersec.export.curves import share_rows, write_curves, write_profiles
from fibersec.export.file_names import file_names
from fibersec.export.units import System
from fibersec.readers.case.load import Case, load_case
from fibersec.readers.case.syntax import parse
from fibersec.readers.paths import named_files
from fibersec.report.capacities import Outcome, labels

RESULTS_FORMAT = 1


def run_case(
    path: Path,
    out: Path | None,
    as_json: bool,
    report: Path | None,
    system: System,
    verbose: bool = False,
    step: int | None = None,
) -> None:
    if step is not None and out is None:
        raise InputError("--step chooses the step of the pictures and profiles; add --out DIR")
    case = load_case(path)
    if not case.analyses:
        raise InputError(f"{path}: there is nothing to run; add an [[analyses]] table")
    inputs = input_files(path) if out or report else []
    if report is not None:
        from fibersec.report.page import check_report

        check_report(report, inputs)
    outcomes = [attempt(case.member, method) for method in progress(case.analyses, "Analysing")]
    results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
    if not as_json:
        show_summary(case, outcomes, system, verbose)
    if report is not None:
        from fibersec.report.case import write_case_report

        # Even after a failure, which it states: an older report must not pass for this run's.
        write_case_report(report, case, outcomes, inputs, system)
        if not as_json:
            say(f"The report is {report}")
    _raise_failures(path, case, outcomes)
    if out is not None:
        named = dict(zip(file_names(labels(case)), results, strict=True))
        _write(named, case.title, out, inputs, step)
    if as_json:
        print(_document(results))
    elif out is not None:
        say(f"Files are in {out}")


def input_files(path: Path) -> list[Path]:
    """The case file, and every file that it names."""
    named = named_files(parse(path), path.parent) if path.is_file() else []
    return list(dict.fromkeys([path, *named]))


def _raise_failures(path: Path, case: Case, outcomes: Sequence[Outcome]) -> None:
    failures = [(n, error) for n, error in enumerate(outcomes) if isinstance(error, FibersecError)]
    if failures:
        worst = max((error for _, error in failures), key=lambda e: isinstance(e, InputError))
        lines = [
            f"{path}: analyses[{n}] ({name_of(type(case.analyses[n]))}): {e}" for n, e in failures
        ]
        raise type(worst)("\n".join(lines))


def _document(results: Sequence[Result]) -> str:
    return json.dumps({"format": RESULTS_FORMAT, "results": [r.to_dict() for r in results]})


def _write(
    results: dict[str, Result], title: str, folder: Path, inputs: Sequence[Path], step: int | None
) -> None:
    writers: dict[Path, Callable[[Path], object]] = {}
    for name, result in results.items():
        shown = step if step is not None and len(result.fields or ()) > 1 else result.main_step
        if result.fields is not None:
            writers[folder / f"{name}.pvd"] = partial(result.write_vtk, title=title)
            with located(name):
                frame = result.fields[shown]
            if frame.layers and "stress" in frame.arrays:
                profiles = result.profiles(shown)
                writers[folder / f"{name}.profiles.csv"] = partial(write_profiles, profiles)
                writers[folder / f"{name}.profiles.png"] = partial(result.plot_profiles, step=shown)
        if result.curves or result.checks:
            writers[folder / f"{name}.csv"] = result.write_csv
        if result.checks and not share_rows(result.curves, result.checks):
            writers[folder / f"{name}.checks.csv"] = partial(write_curves, {}, result.checks)
        if result.charts or result.fields is not None:
            writers[folder / f"{name}.png"] = partial(result.plot, step=shown)
    spare(inputs, folder / "results.json", *writers)
    for path, write in progress(list(writers.items()), "Writing"):
        write(path)
    with replacing(folder / "results.json") as scratch:
        scratch.write_text(_document(list(results.values())) + "\n")
