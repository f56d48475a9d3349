"""Curves as CSV."""

import csv
from collections.abc import Mapping
from pathlib import Path

from fibersec._types import Floats
from fibersec.export.atomic import replacing


def write_curves(curves: Mapping[str, Floats], path: Path) -> None:
    """A column for each curve and a row for each step, in N and mm, with every digit."""
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(curves)
        writer.writerows(zip(*(curve.tolist() for curve in curves.values()), strict=True))
