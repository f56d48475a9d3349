"""The report of a case, asked for from Python."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from fibersec.analysis.method import Method, MethodLike, make_method
from fibersec.analysis.result import Result
from fibersec.batch.attempt import attempt
from fibersec.errors import FibersecError, InputError, located
from fibersec.export.units import System, check_system
from fibersec.fields.material_names import name_among
from fibersec.model.member import Member
from fibersec.model.section import Section
from fibersec.readers.case.load import Case
from fibersec.report.case import write_case_report
from fibersec.report.page import check_report

Analysis = MethodLike | Mapping[str, Any]
"""A method, or a table of `method` and its options, as in a case file."""


def write_report(
    path: str | PathLike[str],
    subject: Case | Member | Section,
    analyses: Analysis | Sequence[Analysis] | None = None,
    *,
    title: str = "",
    units: System = "si",
) -> list[Result]:
    """Run analyses, write an HTML report to `path`, and return the results.

    - `subject` is a `Case`, a `Member` or a `Section`.
    - `analyses` are methods, or mappings of `method` and options. The default is those of the case.
    - `title` is the heading of the report, and `units` is "si" or "us".

    If an analysis fails, the report is still written, and the error is then raised.
    """
    if isinstance(subject, Section):
        subject = Member(subject)
    if isinstance(subject, Member):
        materials = subject.section.all_materials
        subject = Case(subject, (), {name_among(materials, own): own for own in materials})
    if not isinstance(subject, Case):
        kind = type(subject).__name__
        raise InputError(f"write_report takes a Case, a Member or a Section (got {kind})")
    check_system(units)
    methods = subject.analyses if analyses is None else _methods(analyses)
    if not methods:
        raise InputError("there is nothing to report; give analyses")
    check_report(path := Path(path), ())
    case = replace(subject, analyses=methods, title=title or subject.title or path.stem)
    outcomes = [attempt(case.member, method) for method in methods]
    write_case_report(path, case, outcomes, (), units)
    results = []
    for index, outcome in enumerate(outcomes):
        if isinstance(outcome, FibersecError):
            with located(f"analyses[{index}]"):
                raise outcome
        results.append(outcome)
    return results


def _methods(analyses: Any) -> tuple[Method, ...]:
    methods = []
    for index, entry in enumerate(analyses if isinstance(analyses, list | tuple) else [analyses]):
        with located(f"analyses[{index}]"):
            options = dict(entry) if isinstance(entry, Mapping) else {"method": entry}
            methods.append(make_method(options.pop("method", None), options))
    return tuple(methods)
