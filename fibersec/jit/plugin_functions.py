"""The public way for a method to compile its own equations."""

from collections.abc import Callable
from functools import wraps

from fibersec.jit.functions import Arguments, Kernel, Returned
from fibersec.jit.loops import warn_not_compiled


class _PluginKernel(Kernel[Arguments, Returned]):
    # As in a law, arithmetic is exact and indices are checked.
    options = {"error_model": "numpy", "boundscheck": True, "nogil": True}


def compiled(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorator that compiles a numerical function, and the plain functions that it calls.

    The function is compiled at its first call, and the machine code is cached. If it cannot be
    compiled, it runs in Python with a warning.
    """
    chosen: Callable[Arguments, Returned] = _PluginKernel(function)

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        nonlocal chosen
        try:
            return chosen(*args, **kwargs)
        except Exception as error:
            if not type(error).__module__.startswith("numba."):
                raise
            warn_not_compiled(function.__name__, error)
        chosen = function
        return function(*args, **kwargs)

    # Other compiled code calls the function itself.
    vars(call)["py_func"] = function
    return call
