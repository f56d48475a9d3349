"""The results of a case, as people read them."""

import shutil
import textwrap
from collections.abc import Sequence

from fibersec.analysis.result import Result
from fibersec.cli.terminal import plain, say, show_table
from fibersec.export.formatting import quantity, value_rows
from fibersec.export.units import NOTES, System
from fibersec.readers.case.load import Case
from fibersec.report.capacities import Outcome, capacity_table, labels

_WIDEST = 100


def show_summary(case: Case, outcomes: Sequence[Outcome], system: System) -> None:
    if not any(isinstance(outcome, Result) for outcome in outcomes):
        return
    point, unit = quantity(case.section.origin, "mm", system, digits=6)
    say(f"{case.title or 'Section'} (reference point {point[1:-1]} {unit})")
    say_wrapped(NOTES[system])
    if case.member.hogging:
        say_wrapped("Hogging: shear methods take the top steel as the tension steel.")
    for label, result in zip(labels(case), outcomes, strict=True):
        if isinstance(result, Result):
            say()
            say(label)
            show_table(("", "", ""), value_rows(result.values, result.units, system), right=[1])
            for warning in result.warnings:
                say_wrapped(warning, "  warning: ")
    if table := capacity_table(case, outcomes, system):
        say()
        say("Shear capacity")
        show_table(table[0], table[1:], right=range(1, len(table[0]) - 1))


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
