"""A loop over a law's methods, as a C function that any kernel can call by address.

A loop is a plain function whose arguments are annotated `Pointer`, `int` or a `Record`. The first
is the law's flattened parameters. It gets the law from `read_law`, and returns 1; a compiled
loop that raises returns 0.
"""

import ctypes
import re
import warnings
from dataclasses import dataclass, field
from functools import cache
from threading import get_ident
from types import FunctionType
from typing import Any, TypeAlias

import numpy as np

from fibersec._types import Floats
from fibersec.jit.dependency_hash import Survey
from fibersec.jit.functions import PLUGIN, announcing, compiling, interruptions, twin
from fibersec.jit.layout import Layout, flatten

Pointer: TypeAlias = Any
Loop: TypeAlias = Any
_DOUBLES = ctypes.POINTER(ctypes.c_double)
_REASON = re.compile(
    r"Untyped|Unknown attr|Cannot |[Uu]nsupported|not supported|Invalid use|not defined|"
    r"No implementation of function Function\(<(built-in|class|ufunc)|Can't "
)
"""How numba words a cause, among the many lines that say where it was looking."""


def read_law(parameters: Pointer) -> Any:
    """The law whose parameters these are. Each compiled or interpreted loop gets its own."""
    raise NotImplementedError


@dataclass(eq=False)
class BoundLoop:
    """One law's loop, ready to be called."""

    address: int
    parameters: Floats
    surveys: list[Survey]
    keep_alive: object
    warning: str | None = None
    """Why the law is interpreted, if it is."""
    raised: dict[int, BaseException] = field(default_factory=dict)
    """What an interpreted law raised, by thread; an exception cannot pass through a kernel."""

    @property
    def notes(self) -> list[str]:
        """For a result's warnings. An interpreted law is slow, but gives the same answer."""
        return [f"Note: {self.warning}"] if self.warning else []

    def pass_on_exit(self) -> None:
        """Raise what was no fault of the law, such as Ctrl-C."""
        error = self.raised.get(get_ident())
        if error is not None and not isinstance(error, Exception):
            raise error

    def is_current(self) -> bool:
        return not self.raised and all(map(Survey.is_current, self.surveys))


def bind(loop: Loop, law: object) -> BoundLoop:
    """Compile `loop` for `law`, or fall back to calling Python from the kernel."""
    numbers: list[float] = []
    surveys: list[Survey] = []
    layout = flatten(law, _names_used(loop), numbers, surveys)
    parameters = np.array([*numbers, 0.0])
    with compiling():
        compiled = _compile(loop, layout)
    if not isinstance(compiled, str):
        return BoundLoop(compiled.address, parameters, surveys, compiled)
    raised: dict[int, BaseException] = {}
    callback = _interpret(loop, law, raised)
    address = ctypes.cast(callback, ctypes.c_void_p).value
    assert address is not None
    return BoundLoop(address, parameters, surveys, callback, compiled, raised)


@cache
def _names_used(loop: Loop) -> frozenset[str]:
    return frozenset(Survey(loop).attributes)


def _argument_kinds(loop: Loop, pointer: Any, integer: Any, record: Any) -> list[Any]:
    hints = [hint for name, hint in loop.__annotations__.items() if name != "return"]
    return [
        integer if hint is int else pointer if hint is Pointer else record(hint.dtype)
        for hint in hints
    ]


@cache
def _compile(loop: Loop, layout: Layout) -> Any:
    """The C function, or a sentence that says why there is none."""
    from numba import from_dtype, types
    from numba.core.ccallback import CFunc

    from fibersec.jit import named_tuples, structs  # noqa: F401
    from fibersec.jit.cache import enable_cache

    digest = Survey(loop, structs.layout_digest(layout), repr(PLUGIN)).digest
    function = twin(loop, PLUGIN, digest, {"read_law": structs.struct_reader(layout)})
    arguments = _argument_kinds(loop, types.CPointer(types.float64), types.int64, from_dtype)
    compiled = CFunc(function, (arguments, types.int64), {}, {"error_model": "numpy"})
    enable_cache(compiled, function)
    try:
        with announcing():
            compiled.compile()
    except Exception as error:  # numba's refusals share no base class
        return warn_not_compiled(layout.cls.__name__, error)
    return compiled


def warn_not_compiled(name: str, error: Exception) -> str:
    """Give the warning that numba refused something, and return its text."""
    warning = f"{name} cannot be compiled{_blame(error)}, so it runs in Python, far more slowly."
    warnings.warn(warning, RuntimeWarning, stacklevel=3)
    return warning


def _blame(error: Exception) -> str:
    """The innermost line that numba objects to, which its message names first, and its reason."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    place = re.search(r'File "([^"]+)", line (\d+)', text)
    reasons = [line.strip() for line in text[: place.start() if place else None].splitlines()]
    reasons = [line for line in reasons if _REASON.search(line)] or [type(error).__name__]
    where = f"{place[1]}, line {place[2]}: " if place else ""
    return f" ({where}{reasons[-1].rstrip('.:')})"


def in_python(loop: Loop, law: object) -> FunctionType:
    """The loop for one law as plain Python, whose errors have a traceback."""

    def read_tuple(like: Any, pointer: Pointer, first: int, stride: int) -> Any:
        return type(like)(*(pointer[first + i * stride] for i in range(len(like))))

    def write_tuple(items: Any, pointer: Pointer, first: int, stride: int) -> None:
        for i, item in enumerate(items):
            pointer[first + i * stride] = item

    plain = {"read_law": lambda _: law, "read_tuple": read_tuple, "write_tuple": write_tuple}
    return FunctionType(loop.__code__, loop.__globals__ | plain)


def _interpret(loop: Loop, law: object, raised: dict[int, BaseException]) -> Any:
    function = in_python(loop, law)

    def guarded(*arguments: Any) -> int:
        if get_ident() in raised:
            return 0
        try:
            return int(function(*map(_dereferenced, arguments)))
        except BaseException as error:
            raised[get_ident()] = error
            if isinstance(error, KeyboardInterrupt):
                interruptions[get_ident()] = error
            return 0

    def record(dtype: Any) -> Any:
        return ctypes.POINTER(np.ctypeslib.as_ctypes_type(dtype))

    arguments = _argument_kinds(loop, _DOUBLES, ctypes.c_int64, record)
    return ctypes.CFUNCTYPE(ctypes.c_int64, *arguments)(guarded)


def _dereferenced(argument: Any) -> Any:
    return argument if isinstance(argument, int | _DOUBLES) else argument.contents
