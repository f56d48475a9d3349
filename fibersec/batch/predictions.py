"""Predicting the capacity of one row of a table."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fibersec.analysis.method import Method
from fibersec.batch.attempt import attempt, caught
from fibersec.batch.csv_output import Record
from fibersec.batch.select_methods import Chosen
from fibersec.errors import FibersecError
from fibersec.export.warning_kinds import is_doubt, member_warnings
from fibersec.model.member import Member
from fibersec.readers.tables.member_table import Row


class Variable(NamedTuple):
    label: str
    unit: str
    of: Callable[[Member], float | None]


VARIABLES = {
    "span_ratio": Variable("shear span ratio a/d", "", lambda m: m.span_ratio),
    "effective_depth": Variable("effective depth d", "mm", lambda m: m.effective_depth),
    "steel_ratio": Variable("steel ratio As / (bw d)", "", lambda m: m.steel_ratio),
    "stirrup_stress": Variable(
        "stirrups Av fyv / (bw s)", "MPa", lambda m: m.stirrup_ratio * m.stirrup_yield
    ),
    "fc": Variable("concrete strength fc", "MPa", lambda m: m.concrete.fc),
    "axial_ratio": Variable("axial compression / (fc Ag)", "", lambda m: m.axial_ratio),
}
"""What a method's errors tend to depend on."""


def predict(methods: Chosen, row: Row) -> dict[str, Any]:
    """The row's entry in the journal."""
    read = caught(lambda: (row.member, row.tested_shear))
    doubts: list[str] = []
    if isinstance(read, FibersecError):
        variables, outcomes = {}, {label: _failure(read) for label in methods}
    else:
        doubts = list(filter(is_doubt, member_warnings(read[0])))
        seen = read[0].upside_down() if read[0].hogging else read[0]
        variables = {name: _measure(variable, seen) for name, variable in VARIABLES.items()}
        outcomes = {label: _outcome(method, *read) for label, method in methods.items()}
    warnings = {label: outcome.pop("warnings", []) for label, outcome in outcomes.items()}
    doubts += row.notes
    for outcome in outcomes.values():
        notes = [note for note in row.notes if note not in outcome["message"]]
        outcome["message"] = "; ".join(filter(None, (outcome["message"], *notes)))
    known = {"id": row.id, "cells": dict(row.cells), "variables": variables, "doubts": doubts}
    return {**known, "outcomes": outcomes, "warnings": warnings}


def _measure(variable: Variable, member: Member) -> float | None:
    value = caught(lambda: variable.of(member))
    # Round-off would split equal members between two groups.
    return float(f"{value:.10g}") if isinstance(value, float | int) else None


def _outcome(method: Method | FibersecError, member: Member, tested: float | None) -> Record:
    result = attempt(member, method)
    if isinstance(result, FibersecError):
        return _failure(result)
    capacity = result.values.get("shear_capacity")
    if isinstance(capacity, bool) or not (isinstance(capacity, float | int) and capacity > 0):
        return _failure(f"the method gave no positive shear_capacity (got {capacity!r})")
    return {
        "v_kn": capacity / 1e3,
        "mode": str(result.values.get("mode", "")),
        "ratio": tested / capacity if tested else None,
        "status": "ok",
        "message": "; ".join(map(str, result.warnings)),
        "warnings": list(map(str, result.warnings)),
    }


def _failure(cause: object) -> Record:
    return {"v_kn": None, "mode": "", "ratio": None, "status": "error", "message": str(cause)}
