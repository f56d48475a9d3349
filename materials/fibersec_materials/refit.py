"""Building a paper's law for a material that may already follow it."""

from dataclasses import fields
from typing import Any, TypeVar

from fibersec import Law, MembraneLaw

L = TypeVar("L", bound=Law | MembraneLaw)


def refit(kind: type[L], own: object, **given: float | None) -> L:
    """A `kind` with the parameters given; the others are those of `own`, if it is a `kind` too.

    Parameters that are no facts of a material would otherwise fall back to their defaults unseen.
    """
    values: dict[str, Any] = {}
    if isinstance(own, kind):
        values = {f.name: getattr(own, f.name) for f in fields(own)}  # type: ignore[arg-type]
    return kind(**values | {name: value for name, value in given.items() if value is not None})


def uniaxial_form(kind: type[L], membrane: Any) -> L:
    """The paper's law `kind`, from a membrane law that has the same parameters and `uniaxial`."""
    given = {f.name: getattr(membrane, f.name) for f in fields(kind)}  # type: ignore[arg-type]
    return refit(kind, membrane.uniaxial, **given)
