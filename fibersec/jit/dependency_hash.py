"""Everything that a function reaches, so that an edit to any of it is noticed.

numba keys its cache on one file's date, and freezes globals. The digest here covers the bytecode
and constants of every helper in any module, and needs no source file.
"""

import dis
import hashlib
import sys
from collections.abc import Iterator, Mapping
from enum import EnumType
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = {*sys.stdlib_module_names, "llvmlite", "numba", "numpy", "scipy", "shapely"}


def is_own_module(value: object) -> bool:
    return isinstance(value, ModuleType) and value.__name__.partition(".")[0] not in _LIBRARIES


def own_function(value: object) -> FunctionType | None:
    """The Python function behind `value`, unless it belongs to a library that numba knows."""
    function = getattr(value, "py_func", value) if callable(value) else None
    if not isinstance(function, FunctionType):
        return None
    return None if str(function.__module__).partition(".")[0] in _LIBRARIES else function


@cache
def names_used(code: CodeType) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The globals and the attributes that `code` reads."""
    read = [(op.opname, op.argval) for part in _nested(code) for op in dis.get_instructions(part)]
    return (
        tuple(sorted({name for op, name in read if op == "LOAD_GLOBAL"})),
        tuple(sorted({name for op, name in read if op in ("LOAD_ATTR", "LOAD_METHOD")})),
    )


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


class Survey:
    """A digest of some functions and all they reach, and a quick test that nothing changed."""

    def __init__(self, *values: object) -> None:
        self.attributes: set[str] = set()
        self._hash = hashlib.sha256()
        self._bindings: list[tuple[Mapping[str, Any], str, object]] = []
        self._functions: dict[FunctionType, CodeType] = {}
        self._arrays: list[tuple[Any, bytes]] = []
        for value in values:
            self.add(value)

    @property
    def digest(self) -> str:
        return self._hash.hexdigest()[:24]

    def is_current(self) -> bool:
        """False once a name has been rebound or a function patched, as happens in a notebook."""
        for namespace, name, value in self._bindings:
            if namespace.get(name) is not value:
                return False
        for function, code in self._functions.items():
            if function.__code__ is not code:
                return False
        return not self._arrays or all(array.tobytes() == old for array, old in self._arrays)

    def add_binding(
        self, namespace: Mapping[str, Any], name: str, attributes: tuple[str, ...] = ()
    ) -> None:
        value = namespace[name]
        if is_own_module(value) or not isinstance(value, ModuleType):
            self._bindings.append((namespace, name, value))
        self.add(name)
        self.add(value, attributes)

    def add(self, value: Any, attributes: tuple[str, ...] = ()) -> None:
        if function := own_function(value):
            self._add_function(function)
        elif is_own_module(value):
            for name in attributes:
                if name in vars(value):
                    rest = tuple(other for other in attributes if other != name)
                    self.add_binding(vars(value), name, rest)
        elif isinstance(value, np.ndarray):
            self._arrays.append((value, value.tobytes()))
            self.add((value.dtype.str, value.shape, value.tobytes()))
        elif isinstance(value, tuple):
            self.add(f"tuple {len(value)} {getattr(value, '_fields', '')}")
            for item in value:
                self.add(item, attributes)
        elif isinstance(value, CodeType):
            self.add((value.co_code, value.co_names, value.co_varnames, value.co_consts))
        elif isinstance(value, EnumType):
            self.add(repr(list(value)))
        elif hasattr(value, "_defn"):  # a numba intrinsic
            self.add(value._defn)
        else:
            self._hash.update(_describe(value).encode() + b"\0")

    def _add_function(self, function: FunctionType) -> None:
        if function in self._functions:
            self.add(list(self._functions).index(function))
            return
        self._functions[function] = function.__code__
        global_names, attributes = names_used(function.__code__)
        self.attributes.update(attributes)
        cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
        keywords = tuple((function.__kwdefaults__ or {}).items())
        self.add((function.__code__, function.__defaults__, keywords, cells), attributes)
        for name in global_names:
            if name in function.__globals__:
                self.add_binding(function.__globals__, name, attributes)


def _describe(value: Any) -> str:
    if isinstance(value, frozenset):
        return repr(sorted(map(repr, value)))
    if isinstance(value, int | float | complex | str | bytes | np.generic):
        return repr(value)
    if hasattr(value, "_field_defaults"):  # a NamedTuple class
        return repr((value.__name__, value._fields, value._field_defaults))
    name = getattr(value, "__name__", type(value).__name__)
    return f"{getattr(value, '__module__', '')}.{name}"
