"""A case and its results, as people read them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import shapely

from fibersec.analysis.method import Method
from fibersec.analysis.result import Result
from fibersec.cli.notices import show_assumptions, show_doubts
from fibersec.cli.terminal import say, say_wrapped, show_table
from fibersec.export.checks import check_table
from fibersec.export.formatting import quantity, value_rows, with_unit
from fibersec.export.sketch import bar_sizes
from fibersec.export.units import NOTES, System
from fibersec.fields.material_names import name_among
from fibersec.model.section import Section
from fibersec.readers.case.load import Case
from fibersec.report.capacities import Outcome, capacity_table, case_notices, labels
from fibersec.report.verdicts import case_verdict, verdict_rows

_IN_CAPACITY_TABLE = {"shear_capacity", "mode"}


def show_summary(case: Case, outcomes: Sequence[Outcome], system: System, verbose: bool) -> None:
    if not any(isinstance(outcome, Result) for outcome in outcomes):
        return
    show_section(case, system)
    if case.member.hogging:
        say_wrapped("Hogging: shear methods and pushover take the top steel as the tension steel.")
    table, left_out = capacity_table(case, outcomes, system), 0
    for label, method, result in zip(labels(case), case.analyses, outcomes, strict=True):
        if isinstance(result, Result):
            main = _main_values(method, result)
            rest = [name for name in result.values if name not in main]
            if verbose:
                _show_result(label, result, [*main, *rest], system)
                continue
            left_out += len(rest)
            has_row = table and "shear_capacity" in main
            if result.checks or not (has_row and _IN_CAPACITY_TABLE.issuperset(main)):
                _show_result(label, result, main, system)
    if left_out:
        say()
        say(f"--verbose shows {left_out} more {'value' if left_out == 1 else 'values'}.")
    notices = case_notices(case, outcomes)
    show_assumptions(notices, one_by_one=verbose)
    if table:
        say()
        say("Shear capacity")
        show_table(table[0], table[1:], right=range(1, len(table[0]) - 1))
    show_doubts(notices)
    if verdicts := verdict_rows(case, outcomes):
        say()
        say(f"Verdict: {case_verdict(verdicts).upper()}")
        show_table(("", "", ""), verdicts)


def _main_values(method: Method, result: Result) -> list[str]:
    """All the values, if the method names none of them."""
    return [name for name in method.main_values if name in result.values] or list(result.values)


def _show_result(label: str, result: Result, names: Sequence[str], system: System) -> None:
    say()
    say(label)
    rows = {row[0]: row for row in value_rows(result.values, result.units, system)}
    show_table(("", "", ""), [rows[name] for name in names], right=[1])
    if result.checks:
        header, checks = check_table(result.checks, result.units, system)
        say()
        show_table(header, checks, right=range(1, len(header) - 2))


def show_section(case: Case, system: System) -> None:
    """What was read, so that a wrong unit or a lost bar is seen before any result."""
    point, unit = quantity(case.section.origin, "mm", system, digits=6)
    say(f"{case.title or 'Section'} (reference point {point[1:-1]} {unit})")
    for name, text in _what_was_read(case.section, system):
        say_wrapped(text, f"  {name:<9}")
    say_wrapped(NOTES[system])


def _what_was_read(section: Section, system: System) -> Iterator[tuple[str, str]]:
    show, materials = partial(with_unit, system=system), section.all_materials
    if source := vars(section).get("_source"):
        whose = "as the file states" if source.states_units else "as the case gives"
        units = {"in": "inches", "ft": "feet"}.get(source.units, source.units)
        yield "drawing", f"{source.file}, in {units} {whose}"
    left, bottom, right, top = section.bounds
    pieces = shapely.get_parts(section.outline)
    holes = int(shapely.get_num_interior_rings(pieces).sum())
    size = [f"{show(right - left, 'mm')} wide", f"{show(top - bottom, 'mm')} high"]
    size += [f"{len(pieces)} separate pieces"] * (len(pieces) > 1)
    size += [f"{holes} {'hole' if holes == 1 else 'holes'}"] * (holes > 0)
    yield "size", ", ".join(size)
    areas: dict[str, float] = defaultdict(float)
    for region in section.regions:
        areas[name_among(materials, region.material)] += region.area
    yield "area", ", ".join(f"{show(area, 'mm^2')} of {name}" for name, area in areas.items())
    groups = bar_sizes(section.bars, materials, show).items()
    yield "bars", "; ".join(f"{', '.join(own)} of {name}" for name, own in groups) or "none"
    if steel := sum(len(bars.at) * bars.bar_area for bars in section.bars):
        ratio = 100 * steel / section.outline.area
        yield "", f"{show(steel, 'mm^2')} in all, a steel ratio of {ratio:.3g}% of the gross area"
