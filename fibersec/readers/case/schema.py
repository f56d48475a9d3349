"""A JSON Schema of the case file, built from the annotations that check it."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from fibersec import plugins
from fibersec.analysis.method import Method
from fibersec.errors import PluginError
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.bar_layout import Along
from fibersec.model.initial_strain import StrainPlane
from fibersec.model.material import FACTS, Material
from fibersec.model.member import Member
from fibersec.model.parts import Bars, Stirrups
from fibersec.model.section import Section
from fibersec.model.shapes import SHAPES
from fibersec.parameters.base import annotations_of, fields_of, is_required
from fibersec.parameters.introspection import class_doc, parameters_of
from fibersec.quantities import SignedStrain
from fibersec.readers.case.load import FORMAT, Measurement
from fibersec.readers.case.regions import Core, Fill, Options, Polygon
from fibersec.readers.case.section import BarRing, BarRow
from fibersec.readers.drawing import Drawing

Schema = dict[str, Any]

_TEXT = {"type": "string"}
_GRADED = {"required": ["grade"]}
_TYPES = {int: "integer", bool: "boolean", str: "string", Path: "string", Material: "string"}
_BOUNDS = {
    "gt": "exclusiveMinimum",
    "ge": "minimum",
    "lt": "exclusiveMaximum",
    "le": "maximum",
    "min_length": "minItems",
}
_SHARED = {name: {"$ref": f"#/definitions/{name}"} for name in ("initial_strain", "membrane")}


def case_schema() -> dict[str, Any]:
    """For editors. It covers the installed laws and methods, but no rule that joins two keys."""
    facts = _table(Material, without=("law", "name"))["properties"]
    laws = {name: _table(law) for name, law in _installed(plugins.LAWS, UniaxialLaw)}
    for law in laws.values():
        law["properties"] = facts | law["properties"]
        law["anyOf"] = [{"required": law.pop("required")}, _GRADED]
    material = {**_choice("law", laws), "required": [], "anyOf": [{"required": ["law"]}, _GRADED]}
    membranes = {
        name: _table(law, without=("uniaxial",), optional=(*FACTS, "fibre_type"))
        for name, law in _installed(plugins.LAWS, MembraneLaw)
    }
    methods = {name: _table(method) for name, method in _installed(plugins.METHODS, Method)}
    stage = _object({"cast_at": _table(StrainPlane)}, ["cast_at"])
    keys = {
        "$schema": _TEXT,
        "format": {"const": FORMAT},
        "title": _TEXT,
        "materials": {"type": "object", "additionalProperties": material},
        "section": _section(),
        "member": _table(Member, without=("section",)),
        "test": _table(Measurement),
        "analyses": _tables(_choice("method", methods)),
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "fibersec case file",
        **_object(keys, ["format", "materials", "section"]),
        "definitions": {
            "initial_strain": {"anyOf": [_value(SignedStrain), stage]},
            "membrane": {"anyOf": [{"enum": list(membranes)}, _choice("law", membranes)]},
        },
    }


def _section() -> Schema:
    options = _table(Options, core=_table(Core), fill=_table(Fill))["properties"]
    shapes = {name: _table(shape, material=_TEXT, **options) for name, shape in SHAPES.items()}
    region = {
        "required": ["material"],
        "if": {"required": ["shape"]},
        "then": _choice("shape", shapes),
        "else": _table(Polygon, material=_TEXT, shape={"enum": list(SHAPES)}, **options),
    }
    along = _table(Along, region={"type": "integer", "minimum": 0})
    bars = _table(Bars, optional=("at",), row=_table(BarRow), ring=_table(BarRing), along=along)
    return _table(
        Section,
        optional=("regions",),
        regions=_tables(region),
        bars=_tables(bars),
        stirrups=_tables(_table(Stirrups)),
        drawing=_table(Drawing, optional=("materials",)),
    )


def _installed(group: str, base: type) -> Iterator[tuple[str, type]]:
    for name in plugins.names(group):
        try:
            cls: type = plugins.load(group, name, base)
            annotations_of(cls)
        except PluginError:  # broken, or a law of the other kind
            continue
        yield name, cls


def _table(
    cls: type, /, without: Collection[str] = (), optional: Collection[str] = (), **own: Schema
) -> Schema:
    """The fields of a class. `own` adds keys, or says what a field is in a file."""
    hints, keys = annotations_of(cls), dict(own)
    for name, _, unit, default, doc in parameters_of(cls):
        if name not in without:
            keys[name] = dict(own.get(name) or _SHARED.get(name) or _value(hints[name]))
            keys[name]["description"] = f"{doc} [{unit}]".strip() if unit else doc
            if isinstance(default, int | str) or (
                type(default) is float and math.isfinite(default)
            ):
                keys[name]["default"] = default
    needed = [name for name, field in fields_of(cls).items() if is_required(field)]
    required = [name for name in needed if name not in (*without, *optional)]
    return {**_object(keys, required), "description": "".join(class_doc(cls)[:1])}


def _object(keys: Schema, required: list[str]) -> Schema:
    return {
        "type": "object",
        "properties": keys,
        "required": required,
        "additionalProperties": False,
    }


def _tables(table: Schema) -> Schema:
    """One table counts as a list."""
    return {"if": {"type": "array"}, "then": {"items": table}, "else": table}


def _choice(key: str, tables: Mapping[str, Schema]) -> Schema:
    """A table whose other keys depend on the name under `key`."""
    cases = [
        {
            "if": {"properties": {key: {"const": name}}, "required": [key]},
            "then": {**table, "properties": {**table["properties"], key: _TEXT}},
        }
        for name, table in tables.items()
    ]
    names = {key: {"enum": list(tables)}}
    return {"type": "object", "properties": names, "required": [key], "allOf": cases}


def _value(hint: Any) -> Schema:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        notes = [
            (key, getattr(note, name, None)) for note in parts for name, key in _BOUNDS.items()
        ]
        return _value(parts[0]) | {key: bound for key, bound in notes if bound is not None}
    if origin in (Union, UnionType):
        choices = [_value(part) for part in parts if part is not NoneType]
        return choices[0] if len(choices) == 1 else {"anyOf": choices}
    if origin is Literal:
        return {"enum": list(parts)}
    if origin is tuple and parts[-1:] != (...,):
        size = {"minItems": len(parts), "maxItems": len(parts)}
        return {"type": "array", "items": [_value(part) for part in parts], **size}
    if origin in (tuple, list, Sequence):
        return {"type": "array", "items": _value(parts[0])}
    if origin in (dict, Mapping):
        return {"type": "object"}
    if hint is float:  # or a quantity, such as "22 ksi", or a bar size
        return {"type": ["number", "string"], "pattern": r"^\s*[#+-]?\s*[.,]?\d"}
    return {"type": _TYPES[hint]} if isinstance(hint, type) and hint in _TYPES else {}
