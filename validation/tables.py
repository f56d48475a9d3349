"""The laboratory tests: each specimen once, with the programme that it belongs to."""

import math
import os
import re
import sys
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import fibersec

SPECIMENS = files("fibersec_methods") / "specimens"
SLENDER, SLENDER_2 = "slender beams (Bentz)", "slender beams (Sarkhosh)"
FIBRES, UHPC = "fibre concrete beams", "UHPC beams (Hosseini)"
RPC, DENG = "UHPC beams (Wang, Cao)", "Deng's columns"
DATABASES = {
    SLENDER: "rc-slender.csv",
    SLENDER_2: "rc-slender-2.csv",
    "deep beams": "rc-deep.csv",
    "walls": "rc-walls.csv",
    "columns": "rc-columns.csv",
    FIBRES: "sfrc.csv",
    UHPC: "uhpc-shear.csv",
}
_PAPERS = {RPC: ("wang2018.csv", "cao.csv"), DENG: ("deng2015.csv",)}
_SAME_PROGRAMME = {"hube": "alarc"}
"""Two reports on different walls of one series."""
_SECOND_REPORT = "belmo"
"""Belmouden's walls are Dazio's WSH series, listed with other strengths."""
_SAME_SERIES = 0.05
"""Where programmes are not named, beams whose b and d agree this closely are taken as one."""
_ROUNDING = 0.03
"""Two reports of one test differ by up to this much."""


class Specimen(NamedTuple):
    table: str
    programme: str
    """Tests that share a laboratory, and so must be left out together."""
    row: Any

    @property
    def group(self):
        return "slender beams" if self.table in (SLENDER, SLENDER_2) else self.table


def data_folder():
    """From the command line, or else from FIBERSEC_DATA."""
    folder = sys.argv[1] if len(sys.argv) > 1 else os.environ.get("FIBERSEC_DATA")
    if not folder:
        sys.exit("give the folder of the databases as an argument, or in FIBERSEC_DATA")
    if missing := [name for name in DATABASES.values() if not (Path(folder) / name).exists()]:
        sys.exit(f"{folder} lacks {', '.join(missing)}; docs/validation.md gives their sources")
    return Path(folder)


def load(folder):
    """Every row, including those that repeat a test."""
    paths = {table: [folder / name] for table, name in DATABASES.items()}
    paths |= {table: [SPECIMENS / name for name in names] for table, names in _PAPERS.items()}
    return [specimen for table in paths for specimen in read(table, *paths[table])]


def read(table, *paths):
    rows = [r for path in paths for r in fibersec.load_table(path) if not r.cells.get("left_out")]
    return [Specimen(table, _programme(table, row, rows), row) for row in rows]


def _programme(table, row, rows):
    if table in _PAPERS:
        return table
    if table == FIBRES:  # one compilation; all its beams 200 mm wide are kept together
        return f"{table} {200 if round(row.member.web_width) == 200 else row.id[0]}"
    if table == SLENDER_2:
        first = next(r for r in rows if _agree(_facts(r)[:2], _facts(row)[:2], _SAME_SERIES))
        return f"{table} {first.id}"
    return _SAME_PROGRAMME.get(_author(row), _author(row))


def _author(row):
    return re.sub("[^a-z]", "", row.cells["source"].lower())[:5]  # spellings vary


def distinct(specimens):
    """Without the second report of a test. Like specimens in one report are true repeats."""
    kept = []
    for specimen in specimens:
        facts = _facts(specimen.row)
        if _author(specimen.row) != _SECOND_REPORT and not any(
            _agree(facts, known, _ROUNDING) and _may_repeat(specimen, other)
            for other, known in kept
        ):
            kept.append((specimen, facts))
    return [specimen for specimen, _ in kept]


def _may_repeat(one, other):
    if one.table != other.table:
        return True
    is_other_report = one.row.cells["source"] != other.row.cells["source"]
    return is_other_report and (one.table == RPC or _author(one.row) == _author(other.row))


def _facts(row):
    member = row.member
    sizes = member.web_width, member.effective_depth, member.shear_span
    steel = member.tension_steel.area, member.stirrup_ratio
    return *sizes, *steel, member.concrete.fc, member.axial_force, row.tested_shear


def _agree(these, those, tolerance):
    return all(math.isclose(a, b, rel_tol=tolerance) for a, b in zip(these, those, strict=True))
