"""Checking a section for each load combination of a table."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
from annotated_types import MinLen

from fibersec import Chart, Check, InputError, NoSolutionError, Result
from fibersec.quantities import Force, Moment
from fibersec_methods.common.load_table import Load, read_loads

Forces = tuple[float, float, float]
Loads = Annotated[tuple[tuple[Force, Moment, Moment], ...], MinLen(1)]

FORCES = ("axial_force", "moment_x", "moment_y")
HOPELESS = 1000.0
"""Values and curves hold only finite numbers, so they have this for an infinite utilisation."""
_MOST_NAMED = 3
"""Combinations that a warning lists by name."""


class Response(NamedTuple):
    """What a method finds under one combination."""

    result: Result
    utilisation: float | None = None
    """None if there is no limit."""
    note: str = ""
    listed: Sequence[str] = ()
    """The values of the result that the table of combinations shows."""
    severity: float = 0.0
    """Chooses the governing combination among those of equal utilisation, or of none."""

    def check(self, name: str, forces: Forces) -> Check:
        values = self.result.values
        shown = {name: values[name] for name in self.listed if name in values}
        given = dict(zip(FORCES, forces, strict=True))
        return Check(name, self.utilisation, given | shown, self.note)

    def alone(self, forces: Forces) -> Result:
        """The result of a method that was given one set of forces, with its check."""
        if self.utilisation is None:
            return self.result
        values = {"utilisation": min(self.utilisation, HOPELESS), **self.result.values}
        return replace(self.result, values=values, checks=[self.check("load", forces)])


def refuse_rivals(loads: Loads | None, loads_file: Path | None, **others: bool) -> None:
    """`others` says of each option that a table replaces whether it was given."""
    tables = {"loads": loads is not None, "loads_file": loads_file is not None}
    given = [name for name, is_given in (others | tables).items() if is_given]
    if any(tables.values()) and len(given) > 1:
        raise InputError(f"give only one of {', '.join(given[:-1])} and {given[-1]}")


def check_loads(
    loads: Loads | None, loads_file: Path | None, respond: Callable[[Forces], Response], limit: str
) -> Result:
    """A check for each combination, with the values and fields of the one that governs."""
    rows = [Load(str(number), forces) for number, forces in enumerate(loads or (), 1)]
    rows, warnings = read_loads(loads_file) if loads_file else (rows, [])
    checks: list[Check] = []
    warned: dict[str, list[str]] = defaultdict(list)
    rank, worst, governing = (-math.inf, -math.inf), 0, Result({})
    for number, row in enumerate(rows):
        try:
            response = respond(row.forces)
        except NoSolutionError as error:
            response = Response(Result({}), math.inf, str(error))
        checks.append(response.check(row.label, row.forces))
        for warning in dict.fromkeys(response.result.warnings):
            warned[warning].append(row.label)
        if (own := (response.utilisation or 0.0, response.severity)) > rank:
            rank, worst, governing = own, number, response.result
    warnings += [warning + _under(names, len(rows)) for warning, names in warned.items()]

    curves: dict[str, Any] = {"load": np.arange(1.0, len(rows) + 1)}
    curves |= {name: [check.values[name] for check in checks] for name in FORCES}
    values: dict[str, Any] = {}
    charts = list(governing.charts)
    used = [min(check.utilisation, HOPELESS) for check in checks if check.utilisation is not None]
    if len(used) == len(checks):
        exceeded = sum(check.verdict == "fail" for check in checks)
        curves["utilisation"] = used
        values = {"utilisation": used[worst], "loads_exceeding": exceeded}
        warnings += [f"{exceeded} of {len(used)} loads exceed the {limit}"] * (exceeded > 0)
        charts.insert(0, _utilisation_chart(checks, used))
    values = {**values, "governing_load": rows[worst].label, **governing.values}
    return replace(
        governing, values=values, curves=curves, warnings=warnings, charts=charts, checks=checks
    )


def _under(names: list[str], count: int) -> str:
    """The end of a warning that holds for only some loads. Its start tells its kind."""
    if len(names) == count:
        return ""
    more = len(names) - _MOST_NAMED
    return f" (under load {', '.join(names[:_MOST_NAMED])}{f' and {more} more' * (more > 0)})"


def _utilisation_chart(checks: Sequence[Check], used: Sequence[float]) -> Chart:
    """A combination without a finite utilisation is drawn above all the others."""
    top = 1.2 * max([1.0, *(own for own in used if own < HOPELESS)])
    points = [
        (n, own, check) if own < HOPELESS else (n, top, replace(check, name="off the scale"))
        for n, (own, check) in enumerate(zip(used, checks, strict=True), 1)
    ]
    line = {"limit": ((0.5, len(checks) + 0.5), (1.0, 1.0))}
    return Chart("load", "utilisation", {}, line, "hidden", points)
