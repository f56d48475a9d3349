"""What a class says about itself: its docstrings, and its parameters with their units."""

import ast
import dataclasses
import inspect
import textwrap
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from fibersec.parameters.base import annotations_of, fields_of, is_required
from fibersec.quantities import Unit

_WORDS: dict[Any, str] = {
    float: "number",
    int: "integer",
    bool: "true or false",
    str: "text",
    Path: "file",
    Any: "see Meaning",  # The class checks the value itself, so only its docstring can tell.
}
_BOUNDS = {"gt": ">", "ge": ">=", "lt": "<", "le": "<="}


class Parameter(NamedTuple):
    name: str
    accepts: str
    """Its type and range, in words."""
    unit: str
    default: Any
    """`dataclasses.MISSING` if it is required."""
    doc: str


def parameters_of(cls: type) -> list[Parameter]:
    docs, hints = field_docs(cls), annotations_of(cls)
    return [
        Parameter(
            name,
            " or ".join(dict.fromkeys(_in_words(hints[name]))),
            ", ".join(dict.fromkeys(_units(hints[name]))),
            _default(field),
            docs.get(name, ""),
        )
        for name, field in fields_of(cls).items()
    ]


def class_doc(cls: type) -> list[str]:
    """The paragraphs of its docstring, not counting the signature that `dataclass` puts there."""
    doc = cls.__doc__ or ""
    paragraphs = [] if doc.startswith(f"{cls.__name__}(") else inspect.cleandoc(doc).split("\n\n")
    return [" ".join(paragraph.split()) for paragraph in paragraphs if paragraph]


def field_docs(cls: type) -> dict[str, str]:
    """The docstring under each attribute, inherited ones too, as one line of text."""
    return {name: doc for base in reversed(cls.__mro__) for name, doc in _own_docs(base).items()}


@cache
def _own_docs(cls: type) -> dict[str, str]:
    try:
        definition = ast.parse(textwrap.dedent(inspect.getsource(cls))).body[0]
    except (OSError, TypeError, SyntaxError):  # built in, or typed at a prompt
        return {}
    docs: dict[str, str] = {}
    for node in ast.walk(definition):  # a constructor's attributes count too
        for pair in pairwise(body if isinstance(body := getattr(node, "body", ()), list) else ()):
            match pair:
                case ast.AnnAssign(ast.Name(name) | ast.Attribute(attr=name)), ast.Expr(
                    ast.Constant(str(doc))
                ):
                    docs.setdefault(name, " ".join(doc.split()))
    return docs


def _default(field: dataclasses.Field[Any]) -> Any:
    if is_required(field) or field.default_factory is dataclasses.MISSING:
        return field.default
    return field.default_factory()


def _units(hint: Any) -> Iterator[str]:
    if isinstance(hint, Unit) and hint.symbol:
        yield hint.symbol
    for part in get_args(hint):
        yield from _units(part)


def _in_words(hint: Any) -> Iterator[str]:
    """Each alternative that an annotation allows."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        # The last bound on each side is the one that narrowed an alias.
        sides = {
            key[0]: f"{sign} {getattr(note, key)}"
            for note in parts[1:]
            for key, sign in _BOUNDS.items()
            if getattr(note, key, None) is not None
        }
        yield from (f"{kind} {', '.join(sides.values())}".strip() for kind in _in_words(parts[0]))
    elif origin in (Union, UnionType):
        yield from (kind for part in parts for kind in _in_words(part))
    elif origin is Literal:
        yield from (f'"{part}"' if isinstance(part, str) else str(part) for part in parts)
    elif origin in (tuple, list):
        yield "list"
    elif origin is not None:
        yield "class" if origin is type else "table"
    elif hint is not NoneType:
        yield _WORDS.get(hint) or str(getattr(hint, "__name__", hint))
