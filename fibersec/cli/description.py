"""What `fibersec describe` and the reference say of a plugin."""

from dataclasses import MISSING
from typing import Any

from fibersec.export.formatting import quantity
from fibersec.model.grades import GradeTable
from fibersec.parameters.introspection import class_doc, parameters_of

HEADER = ("Name", "Takes", "Unit", "Default", "Meaning")


def paragraphs(cls: Any) -> list[str]:
    ranges = [
        f"`{name}` {least:g} to {most:g}"
        for name, (least, most) in getattr(cls, "tested_range", {}).items()
    ]
    facts = {"Source": cls.citation, "Tested range": ", ".join(ranges)}
    facts["Grades"] = ", ".join(cls.grades if issubclass(cls, GradeTable) else ())
    return [*class_doc(cls), *(f"{title}: {text}" for title, text in facts.items() if text)]


def parameter_table(cls: Any) -> list[tuple[str, ...]]:
    return [(p.name, p.accepts, p.unit, _default(p.default), p.doc) for p in parameters_of(cls)]


def settings_of(instance: Any) -> str:
    """The parameters that differ from their defaults, for a heading."""
    values = [(p, getattr(instance, p.name)) for p in parameters_of(type(instance))]
    return ", ".join(f"{p.name} = {_text(value)}" for p, value in values if value != p.default)


def _default(value: Any) -> str:
    return "required" if value is MISSING else "" if value is None else _text(value)


def _text(value: Any) -> str:
    return f'"{value}"' if isinstance(value, str) else quantity(value, "", digits=6)[0]
