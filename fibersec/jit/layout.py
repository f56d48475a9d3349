"""Flattening a law's parameters into numbers that compiled code can read.

Compiled methods see `self` as a struct of the attributes they use. Properties are evaluated
here, once, in full Python, which is how a law has derived constants.
"""

import dataclasses
from functools import cached_property
from inspect import getattr_static
from numbers import Real
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

from fibersec.jit.dependency_hash import Survey


class Member(NamedTuple):
    name: str
    kind: str
    detail: Any = None
    """A part's Layout, a named tuple's class, an array's dimensions or a string's value."""


class Interface(NamedTuple):
    """What compiled code may use of a class, starting from some names."""

    methods: tuple[str, ...]
    values: tuple[str, ...]
    names: frozenset[str]
    code: Survey
    """The methods that are compiled."""
    properties: Survey
    """The code behind the values."""


class Layout(NamedTuple):
    cls: type
    members: tuple[Member, ...]
    methods: tuple[str, ...]
    digest: str


_interfaces: dict[tuple[type, frozenset[str]], Interface] = {}


def flatten(
    instance: object, wanted: frozenset[str], numbers: list[float], surveys: list[Survey]
) -> Layout:
    """The layout of `instance`. Its numbers, and the surveys of its code, are appended."""
    cls = type(instance)
    interface = _interfaces.get((cls, wanted))
    if interface is None or not (interface.code.is_current() and interface.properties.is_current()):
        interface = _interfaces[cls, wanted] = _find_interface(cls, wanted)
    surveys += (interface.code, interface.properties)
    members = []
    for name in interface.values:
        value = getattr(instance, name, NotImplemented)
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            members.append(Member(name, "part", flatten(value, interface.names, numbers, surveys)))
        elif member := _flatten_value(name, value, numbers):
            members.append(member)
    return Layout(cls, tuple(members), interface.methods, interface.code.digest)


def _flatten_value(name: str, value: Any, numbers: list[float]) -> Member | None:
    if isinstance(value, float | int | np.bool_ | Real):
        numbers.append(float(value))
        if isinstance(value, bool | np.bool_):
            return Member(name, "bool")
        return Member(name, "int" if isinstance(value, int | np.integer) else "float")
    if value is None:
        return Member(name, "none")
    if isinstance(value, str):
        return Member(name, "text", value)
    if not isinstance(value, tuple | list | np.ndarray):
        return None
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        return None
    if hasattr(value, "_fields") and array.ndim == 1:
        numbers += array.tolist()
        return Member(name, "tuple", type(value))
    numbers += (*array.shape, *array.ravel().tolist())
    return Member(name, "array", array.ndim)


def method_of(cls: type, name: str) -> FunctionType | None:
    found = getattr_static(cls, name, None)
    function = found.__func__ if isinstance(found, staticmethod) else found
    return function if isinstance(function, FunctionType) else None


def _find_interface(cls: type, wanted: frozenset[str]) -> Interface:
    code, properties = Survey(), Survey()
    methods: list[str] = []
    while new := sorted(
        name for name in (wanted | code.attributes) - set(methods) if method_of(cls, name)
    ):
        methods += new
        for name in new:
            code.add_binding(next(vars(base) for base in cls.__mro__ if name in vars(base)), name)
            code.add(method_of(cls, name))
    names = wanted | code.attributes
    for base in cls.__mro__:
        for name, value in vars(base).items():
            if isinstance(value, property | cached_property):
                properties.add(value.fget if isinstance(value, property) else value.func)
            elif name in names and name not in (
                *methods,
                *getattr(cls, "__dataclass_fields__", ()),
            ):
                properties.add_binding(vars(base), name)
    return Interface(tuple(methods), tuple(sorted(names - set(methods))), names, code, properties)
