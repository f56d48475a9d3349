"""Predicting the capacity of a table's rows."""

from collections.abc import Mapping, Sequence
from typing import Any

from fibersec import plugins
from fibersec.analysis.method import Method, make_method
from fibersec.batch.attempt import attempt
from fibersec.errors import FibersecError, InputError, located, suggest
from fibersec.parameters import fields_of
from fibersec.readers.table import Row

COLUMNS = ("id", "method", "v_kn", "mode", "ratio", "status", "message")
Record = dict[str, Any]


def choose_methods(names: Sequence[str], settings: Mapping[str, Any]) -> dict[str, Method]:
    """Each setting goes to every method that has the option, or to one as `method.option`."""
    methods, unused, known = {}, set(settings), set[str]()
    for name in names:
        cls: type = plugins.load(plugins.METHODS, name, Method)  # type: ignore[type-abstract]
        keys = {key: option for option in fields_of(cls) for key in (option, f"{name}.{option}")}
        known |= keys.keys()
        unused -= keys.keys()
        with located(name):
            options = {option: settings[key] for key, option in keys.items() if key in settings}
            methods[name] = make_method(cls, options)
            if not methods[name].predicts_shear:
                raise InputError("predicts no shear capacity; run it from a case file")
    for key in unused:
        raise InputError(f"no chosen method has the option {key!r}. {suggest(key, known)}")
    return methods


def predict(row: Row, methods: Mapping[str, Method]) -> list[Record]:
    """One record for each method, followed by the row's own cells."""
    carried = {
        f"input_{name}" if name in COLUMNS else name: cell
        for name, cell in row.cells.items()
        if name != "id"
    }
    blank = dict.fromkeys(COLUMNS, "")
    return [
        {**blank, "id": row.id, "method": name, **_outcome(row, method), **carried}
        for name, method in methods.items()
    ]


def _outcome(row: Row, method: Method) -> Record:
    try:
        tested, result = row.tested_shear, attempt(row.member, method)
        if isinstance(result, FibersecError):
            raise result
        capacity = result.values.get("shear_capacity")
        if not (isinstance(capacity, float | int) and capacity > 0):
            raise InputError(f"the method gave no positive shear_capacity (got {capacity!r})")
    except FibersecError as error:
        return {"status": "error", "message": str(error)}
    return {
        "v_kn": capacity / 1e3,
        "mode": result.values.get("mode", ""),
        "ratio": tested / capacity if tested else "",
        "status": "ok",
        "message": "; ".join(result.warnings),
    }
