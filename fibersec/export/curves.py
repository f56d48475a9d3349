"""Curves, checks and profiles as CSV."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fibersec._types import Floats
from fibersec.export.checks import Check, names_in
from fibersec.export.csv_file import write_csv


def share_rows(curves: Mapping[str, Floats], checks: Sequence[Check]) -> bool:
    """Whether the curves have a step for each check, so that one table holds both."""
    return all(len(curve) == len(checks) for curve in curves.values())


def columns_of(curves: Mapping[str, Floats], checks: Sequence[Check]) -> dict[str, list[Any]]:
    """The curves, and then the checks if they share their rows."""
    columns = {name: curve.tolist() for name, curve in curves.items()}
    rows = [check.to_dict() for check in checks] if share_rows(curves, checks) else []
    for name in names_in(rows):
        columns.setdefault(name, [row.get(name) for row in rows])
    return columns


def write_curves(curves: Mapping[str, Floats], checks: Sequence[Check], path: Path) -> None:
    """A column for each curve and a row for each step, in N and mm, with every digit."""
    _write(columns_of(curves, checks), path)


def write_profiles(profiles: Mapping[str, Mapping[str, Floats]], path: Path) -> None:
    """A row for each layer of each material."""
    columns: dict[str, list[Any]] = defaultdict(list)
    for material, arrays in profiles.items():
        columns["material"] += [material] * len(arrays["depth"])
        for name, array in arrays.items():
            columns[name] += array.tolist()
    _write(columns, path)


def _write(columns: Mapping[str, Sequence[Any]], path: Path) -> None:
    rows = zip(*columns.values(), strict=True)
    write_csv([dict(zip(columns, row, strict=True)) for row in rows], path, columns)
