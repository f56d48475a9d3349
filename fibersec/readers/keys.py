"""Taking a parsed case file apart, with errors that name the key."""

import reprlib
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from fibersec.errors import InputError, located, suggest
from fibersec.model.material import Material
from fibersec.parameters.size_limits import CEILINGS, at_most


def as_table(value: Any) -> dict[str, Any]:
    """A copy of a table, from which keys can be taken."""
    if not isinstance(value, dict):
        raise InputError(f"should be a table of keys and values (got {reprlib.repr(value)})")
    return dict(value)


def take(table: dict[str, Any], key: str) -> Any:
    if key not in table:
        near = [name for name in table if get_close_matches(name.lower(), [key], cutoff=0.8)][:1]
        raise InputError(
            f"missing {key}" + "".join(f"; is {name!r} meant for it?" for name in near)
        )
    return table.pop(key)


def take_name(table: dict[str, Any], key: str) -> str:
    name = take(table, key)
    if not isinstance(name, str):
        raise InputError(f"{key}: should be a name in quotes (got {reprlib.repr(name)})")
    return name


def take_material(table: dict[str, Any], materials: Mapping[str, Material]) -> Material:
    name = take_name(table, "material")
    if name not in materials:
        raise InputError(f"unknown material {name!r}. {suggest(name, materials)}")
    return materials[name]


def entries(table: dict[str, Any], key: str, within: str = "") -> list[tuple[str, dict[str, Any]]]:
    """Take a list of tables, each with its place in the file. One table counts as a list."""
    items, found = table.pop(key, []), []
    items = items if isinstance(items, list) else [items]
    if key in CEILINGS:
        at_most(len(items), key)
    for number, item in enumerate(items):
        with located(place := f"{within}{key}[{number}]"):
            found.append((place, as_table(item)))
    return found
