"""A table of load combinations. Each heading states its unit, because units are never guessed."""

import math
from pathlib import Path

from fibersec import InputError, read_sheet

_HEADINGS = (
    {"axial_force_n": 1.0, "axial_force_kn": 1e3, "compression_kn": -1e3},
    {"moment_x_nmm": 1.0, "moment_x_knm": 1e6},
    {"moment_y_nmm": 1.0, "moment_y_knm": 1e6},
)


def read_loads(path: Path) -> tuple[list[str], tuple[tuple[float, ...], ...]]:
    """Each row's `id`, or else its number, and its N, moment_x and moment_y in N and mm."""
    try:
        rows = list(read_sheet(path))
        if len(rows) < 2:
            raise InputError("there are no load combinations")
        headings = [heading.lower() for heading in rows[0][1]]
        columns = [_column(headings, choices) for choices in _HEADINGS]
        names: list[str] = []
        loads = []
        for line, cells in rows[1:]:
            if any(cells[len(headings) :]):
                raise InputError(f"row {line} has more cells than there are headings")
            row = dict(zip(headings, cells, strict=False))
            names.append(row.get("id") or str(len(names) + 1))
            loads.append(tuple(_number(row, name, line) * factor for name, factor in columns))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return names, tuple(loads)


def _column(headings: list[str], choices: dict[str, float]) -> tuple[str, float]:
    found = [heading for heading in headings if heading in choices]
    if len(found) != 1:
        raise InputError(f"exactly one column must be headed {' or '.join(choices)}")
    return found[0], choices[found[0]]


def _number(row: dict[str, str], name: str, line: int) -> float:
    try:
        number = float(row.get(name, ""))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"row {line}: {name} must be a number (got {row.get(name, '')!r})")
    return number
