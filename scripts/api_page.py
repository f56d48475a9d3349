"""Write docs/api.md from the docstrings of the public names. It stays readable as Markdown."""

import dataclasses
import inspect
import re
import textwrap
from functools import cached_property
from pathlib import Path
from typing import Annotated, get_origin

import fibersec
from fibersec import quantities, testing
from fibersec.parameters.introspection import field_docs, parameters_of

PAGE = Path(__file__).parent.parent / "docs" / "api.md"
OPENING = """# Python reference

These are the public names of `fibersec`, with their docstrings. Numbers are in N, mm and MPa.
[Scripting](scripting.md) and [Plugins](plugins.md) show how to use them.
"""
TOPICS = {
    "Sections and members": ("model",),
    "Reading input": ("readers",),
    "Analyses and results": ("analysis", "batch", "export", "report"),
    "Material laws": ("laws", "jit", "testing"),
    "Solvers": ("solvers",),
    "Fields": ("fields",),
    "Errors": ("errors",),
}
CONSTANTS = {
    "Floats": "The type of a NumPy array of floats.",
    "SYMBOL": "The `material` number of a cell that only shows a symbol, such as a support.",
}
LINE_WIDTH = 90


def call(name, function):
    """The signature without annotations, which are too long to read."""
    parts = inspect.signature(function).parameters.values()
    shown = [p.replace(annotation=p.empty) for p in parts if not re.match("_|self$", p.name)]
    return f"{name}{inspect.Signature(shown)}".replace("<factory>", "...")


def signature(name, function):
    """An indented code block, so that a long signature breaks between its arguments."""
    indents = {"initial_indent": " " * 4, "subsequent_indent": " " * 8}
    return textwrap.fill(call(name, function), LINE_WIDTH, **indents)


def members(cls):
    """Rows of a name and its meaning: the fields, and then the other attributes and methods."""
    docs = field_docs(cls)
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    own = [base for base in reversed(cls.__mro__) if base.__module__.startswith("fibersec")]
    names = [name for base in own for name in (*inspect.get_annotations(base), *vars(base))]
    for name in dict.fromkeys((*fields, *names, *docs)):
        value = inspect.getattr_static(cls, name, None)
        if name.startswith("_"):
            continue
        if inspect.isfunction(value) or isinstance(value, classmethod | staticmethod):
            yield call(name, getattr(cls, name)), inspect.getdoc(getattr(cls, name))
        elif isinstance(value, property | cached_property):
            yield name, value.__doc__
        else:
            yield name, docs.get(name)


def entry(name, thing):
    yield f"### {name}"
    if not inspect.isclass(thing):
        yield from (signature(name, thing), inspect.getdoc(thing))
        return
    is_base = inspect.isabstract(thing) or issubclass(thing, Exception)
    if not is_base and inspect.signature(thing).parameters:
        yield signature(name, thing)
    yield inspect.getdoc(thing)
    if rows := [f"| `{own}` | {' '.join((doc or '').split())} |" for own, doc in members(thing)]:
        yield "\n".join(["| Name | Meaning |", "|---|---|", *rows])


def annotations():
    """Each alias of a number, described as a parameter of that type would be."""
    aliases = [item for item in vars(quantities).items() if get_origin(item[1]) is Annotated]
    found = parameters_of(dataclasses.make_dataclass("Aliases", aliases, frozen=True))
    rows = [f"| `{own.name}` | {own.accepts} | {own.unit or 'none'} |" for own in found]
    yield "## Annotations"
    yield "The annotations in `fibersec.quantities` give a parameter its unit and its range."
    yield "\n".join(["| Name | Takes | Unit |", "|---|---|---|", *rows])
    yield "`Point` is a pair of `Coordinate`, x and y."
    yield from ("### quantities.Unit", signature("Unit", quantities.Unit), quantities.Unit.__doc__)


def page():
    things = {name: getattr(fibersec, name) for name in fibersec.__all__ if name not in CONSTANTS}
    things["testing.check"], blocks = testing.check, []
    for topic, packages in TOPICS.items():
        blocks.append(f"## {topic}")
        for name in [name for name in things if things[name].__module__.split(".")[1] in packages]:
            blocks += entry(name, things.pop(name))
    assert not things, f"no topic has {list(things)}"
    rows = [f"| `{name}` | {meaning} |" for name, meaning in CONSTANTS.items()]
    blocks += "## Other names", "\n".join(["| Name | Meaning |", "|---|---|", *rows])
    blocks += annotations()
    return OPENING + "".join(f"\n{block}\n" for block in blocks)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
