"""Compiling a plain function together with the plain helpers that it calls."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from threading import get_ident
from types import CellType, FunctionType, ModuleType
from typing import Any, Generic, ParamSpec, TypeVar

from fibersec.errors import InputError
from fibersec.jit.dependency_hash import Survey, is_own_module, names_used, own_function

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Options = Mapping[str, Any]

# Solvers allocate nothing, so reference counting is off. Sums may be reordered, which lets them
# use vector instructions; the flags that assume finite numbers stay off, so NaN is still seen.
# They release Python's lock, so two threads must never be given the same work arrays.
SOLVER: Options = {
    "error_model": "numpy",
    "_nrt": False,
    "fastmath": {"reassoc", "contract"},
    "nogil": True,
}
# A plugin's code keeps exact arithmetic and checked indices, and is inlined into its loop.
PLUGIN: Options = {"error_model": "numpy", "boundscheck": True, "forceinline": True}

_helpers: dict[tuple[str, int], Any] = {}
interruptions: dict[int, KeyboardInterrupt] = {}
"""Ctrl-C inside an interpreted law, by thread, held until its kernel has given up."""


def inlined(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Mark a helper on a hot path, whose many arguments would cost more than its work."""
    vars(function)["is_inlined"] = True
    return function


def twin(
    function: FunctionType, options: Options, digest: str, replace: Mapping[str, Any] | None = None
) -> FunctionType:
    """A copy of `function` that calls compiled helpers, with the globals in `replace` swapped.

    The digest goes into the name. That gives each version its own cache file and symbols, so
    neither an edit nor two processes compiling at once can load one version as another.
    """
    global_names, attributes = names_used(function.__code__)
    # numba imports the named module, and the function's own may not be importable.
    namespace = {"__name__": __name__, **(replace or {})}
    for name in global_names:
        if name in function.__globals__ and name not in namespace:
            namespace[name] = _translate(function.__globals__[name], options, attributes)
    cells = tuple(
        CellType(_translate(cell.cell_contents, options, attributes))
        for cell in function.__closure__ or ()
    )
    copy = FunctionType(function.__code__, namespace, None, function.__defaults__, cells)
    copy.__kwdefaults__ = function.__kwdefaults__
    copy.__qualname__ = f"{function.__name__}_{digest}"
    return copy


def _translate(value: Any, options: Options, attributes: tuple[str, ...]) -> Any:
    import numba

    if function := own_function(value):
        digest = Survey(function, _options_key(options)).digest
        key = (digest, id(options))
        if key not in _helpers:
            _helpers[key] = function  # recursion finds the plain function, which numba refuses
            wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
            flags = {"forceinline": hasattr(function, "is_inlined"), **wrappers, **options}
            _helpers[key] = numba.njit(twin(function, options, digest), **flags)
        return _helpers[key]
    if is_own_module(value):
        module = ModuleType(value.__name__)
        for name in vars(value).keys() & attributes:
            rest = tuple(other for other in attributes if other != name)
            setattr(module, name, _translate(getattr(value, name), options, rest))
        return module
    return value


def _options_key(options: Options) -> tuple[Any, ...]:
    return tuple((k, frozenset(v) if isinstance(v, set) else v) for k, v in options.items())


@contextmanager
def announcing() -> Iterator[None]:
    """Tell the user if anything has to be compiled inside this block."""
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            _announce()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:run_pass", Announcer()):
        yield


@cache
def _announce() -> None:
    logging.getLogger("fibersec").warning(
        "fibersec: compiling; this happens once, and later runs use the cache."
    )


def compiling() -> Any:
    """The lock that lets one thread at a time translate and compile."""
    import numba
    from numba.core.compiler_lock import global_compiler_lock

    if numba.config.DISABLE_JIT:
        raise InputError(
            "the solvers run only as compiled code: unset the environment variable "
            "NUMBA_DISABLE_JIT"
        )
    return global_compiler_lock


class Kernel(Generic[Arguments, Returned]):
    """A solver's entry point: compiled, or read from the cache, when it is first called."""

    options = SOLVER

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        self.py_func: Any = function
        self._compiled: Callable[Arguments, Returned] | None = None

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        if self._compiled is None:
            with compiling():
                self._compiled = self._compiled or self._dispatcher()
            with announcing():
                return self(*args, **kwargs)
        returned = self._compiled(*args, **kwargs)
        if interruptions and get_ident() in interruptions:
            raise interruptions.pop(get_ident())
        return returned

    def _dispatcher(self) -> Any:
        import numba

        from fibersec.jit.cache import enable_cache

        digest = Survey(self.py_func, _options_key(self.options)).digest
        function = twin(self.py_func, self.options, digest)
        compiled = numba.njit(function, no_cfunc_wrapper=True, **self.options)
        enable_cache(compiled, function)
        return compiled


class ExactKernel(Kernel[Arguments, Returned]):
    """A kernel whose sums keep their order.

    Free to reorder, the layered kernel rounds differently when just compiled and when cached.
    """

    options = {**SOLVER, "fastmath": False}
