"""The most that any input may ask for. Each is far above real use, and is in docs/input.md."""

from fibersec.errors import InputError

CEILINGS = {
    "bytes in a case file": 10_000_000,
    "bytes in a drawing": 200_000_000,
    "bytes in a table": 2_000_000_000,
    "bytes of text and styles in a workbook": 200_000_000,
    "bytes unzipped for each byte of a workbook": 200,
    "characters in a line": 100_000,
    "columns": 1_000,
    "rows in a sheet": 1_048_576,
    "sheets": 200,
    "rows of a curve or of loads": 1_000_000,
    "levels of nesting": 32,
    "materials": 1_000,
    "analyses": 10_000,
    "entities in a drawing": 100_000,
    "pairs of neighbours in a drawing": 1_000_000,
    "points in a spline": 2_000,
    "cells in a mesh": 2_000_000,
    "regions": 10_000,
    "holes in a region": 1_000,
    "vertices": 200_000,
    "mm round a region": 10**9,
    "bars": 20_000,
    "states in an analysis": 2_000_000,
    "layers times vertices": 2_000_000_000,
    "fibres times states": 2_000_000_000,
    "openings": 100,
    "elements times layers over step": 10_000_000,
}


def at_most(count: float, what: str) -> None:
    if count > CEILINGS[what]:
        raise InputError(f"too many {what}: the limit is {CEILINGS[what]:,}")
