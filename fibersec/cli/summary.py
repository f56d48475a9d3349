"""A case and its results, as people read them."""

import shutil
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

import shapely

from fibersec.analysis.result import Result
from fibersec.cli.terminal import plain, say, show_table
from fibersec.export.checks import check_table
from fibersec.export.formatting import quantity, value_rows
from fibersec.export.sketch import bar_sizes
from fibersec.export.units import NOTES, System
from fibersec.model.section import Section
from fibersec.readers.case.load import Case
from fibersec.report.capacities import Outcome, capacity_table, labels
from fibersec.report.verdicts import case_verdict, verdict_rows

_WIDEST = 100


def show_summary(case: Case, outcomes: Sequence[Outcome], system: System, verbose: bool) -> None:
    if not any(isinstance(outcome, Result) for outcome in outcomes):
        return
    show_section(case, system)
    if case.member.hogging:
        say_wrapped("Hogging: shear methods take the top steel as the tension steel.")
    for label, result in zip(labels(case), outcomes, strict=True):
        if isinstance(result, Result):
            say()
            say(label)
            show_table(("", "", ""), value_rows(result.values, result.units, system), right=[1])
            if result.checks:
                header, rows = check_table(result.checks, result.units, system)
                say()
                show_table(header, rows, right=range(1, len(header) - 2))
            for warning in result.warnings:
                say_wrapped(warning, "  warning: ")
    if table := capacity_table(case, outcomes, system):
        say()
        say("Shear capacity")
        show_table(table[0], table[1:], right=range(1, len(table[0]) - 1))
    if verdicts := verdict_rows(case, outcomes):
        say()
        say(f"Verdict: {case_verdict(verdicts).upper()}")
        show_table(("", "", ""), verdicts)


def show_section(case: Case, system: System) -> None:
    """What was read, so that a wrong unit or a lost bar is seen before any result."""
    point, unit = quantity(case.section.origin, "mm", system, digits=6)
    say(f"{case.title or 'Section'} (reference point {point[1:-1]} {unit})")
    for name, text in _what_was_read(case.section, system):
        say_wrapped(text, f"  {name:<9}")
    say_wrapped(NOTES[system])


def _what_was_read(section: Section, system: System) -> Iterator[tuple[str, str]]:
    def show(value: float, unit: str) -> str:
        return " ".join(quantity(value, unit, system))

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
        areas[region.material.name] += region.area
    yield "area", ", ".join(f"{show(area, 'mm^2')} of {name}" for name, area in areas.items())
    groups = bar_sizes(section.bars, show).items()
    yield "bars", "; ".join(f"{', '.join(own)} of {name}" for name, own in groups) or "none"
    if steel := sum(len(bars.at) * bars.bar_area for bars in section.bars):
        ratio = 100 * steel / section.outline.area
        yield "", f"{show(steel, 'mm^2')} in all, a steel ratio of {ratio:.3g}% of the gross area"


def say_wrapped(text: str, lead: str = "") -> None:
    """In lines that hang from `lead`. Names and paths are not broken."""
    wrapper = textwrap.TextWrapper(
        min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
    for line in wrapper.wrap(plain(text)):
        print(line)
