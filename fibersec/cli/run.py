"""`fibersec run`."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from fibersec.analysis.method import name_of
from fibersec.analysis.result import Result
from fibersec.batch.attempt import attempt
from fibersec.cli.summary import show_summary
from fibersec.cli.terminal import progress, say
from fibersec.errors import FibersecError, InputError
from fibersec.export.atomic import replacing
from fibersec.readers.case import Case, load_case

RESULTS_FORMAT = 1


def run_case(path: Path, out: Path | None, as_json: bool) -> None:
    case = load_case(path)
    if not case.analyses:
        raise InputError(f"{path}: there is nothing to run; add an [[analyses]] table")
    outcomes = [attempt(case.member, method) for method in progress(case.analyses, "Analysing")]
    results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
    if not as_json:
        show_summary(case, results)
    _raise_failures(path, case, outcomes)
    if out is not None:
        _write(results, out, path)
    if as_json:
        print(_document(results))
    elif out is not None:
        say(f"Files are in {out}")


def _raise_failures(path: Path, case: Case, outcomes: Sequence[Result | FibersecError]) -> None:
    failures = [(n, error) for n, error in enumerate(outcomes) if isinstance(error, FibersecError)]
    if failures:
        worst = max((error for _, error in failures), key=lambda e: isinstance(e, InputError))
        lines = [
            f"{path}: analyses[{n}] ({name_of(type(case.analyses[n]))}): {e}" for n, e in failures
        ]
        raise type(worst)("\n".join(lines))


def _document(results: Sequence[Result]) -> str:
    return json.dumps({"format": RESULTS_FORMAT, "results": [r.to_dict() for r in results]})


def _write(results: Sequence[Result], folder: Path, source: Path) -> None:
    if (folder / "results.json").resolve() == source.resolve():
        raise InputError(f"the output would overwrite {source}; choose another folder")
    for name, result in progress(list(zip(_file_names(results), results, strict=True)), "Writing"):
        if result.fields is not None:
            result.write_vtk(folder / f"{name}.pvd")
        if result.curves:
            result.write_csv(folder / f"{name}.csv")
        if result.charts or result.fields is not None:
            result.plot(folder / f"{name}.png")
    with replacing(folder / "results.json") as scratch:
        scratch.write_text(_document(results) + "\n")


def _file_names(results: Sequence[Result]) -> Iterator[str]:
    """The method's name, with the analysis's number if the method is used more than once."""
    names = [re.sub(r"[^\w-]", "_", result.method) for result in results]
    for number, name in enumerate(names):
        yield f"{name}-{number}" if names.count(name) > 1 else name
