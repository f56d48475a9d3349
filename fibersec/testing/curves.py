"""What the checks of laws and of membrane laws share."""

import ctypes
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from fibersec.batch.attempt import as_plugin_error
from fibersec.jit.loops import BoundLoop

Faults = Iterator[str]
Curve = Callable[[float], float]

FAR = 0.1
"""How far a law without a limit is strained."""
ZERO = 1e-6
"""A stress that is only round-off, in MPa."""
_JUMP = 0.005  # of the largest stress on the same side of zero
_NARROW = 1e-13


def magnitudes(limit: float, count: int) -> list[float]:
    """Strains from zero to just inside a limit: evenly, and ever closer towards zero."""
    end = (limit if math.isfinite(limit) else FAR) * (1 - _NARROW)
    shares = np.union1d(np.geomspace(1e-6, 1, count), np.linspace(0, 1, count))
    return list((end * shares).tolist())


def limit_faults(limits: Any, kind: type) -> Faults:
    if not isinstance(limits, kind):
        yield f"limits must be a @property that returns {kind.__name__}(...)"
        return
    for name, strain in vars(limits).items():
        if not (0 <= strain < 1 or strain == math.inf):
            yield (
                f"the {name} limit is {strain:g}: give a positive fraction, "
                "such as 0.0035, not per cent or per mille"
            )


def finite_faults(where: str, function: Callable[..., Any], *arguments: Any) -> Faults:
    try:
        found = function(*arguments)
    except Exception as error:
        yield f"{function.__name__} fails at {where}: {as_plugin_error(error)}"
        return
    numbers = found if isinstance(found, tuple) else (found,)
    if not all(isinstance(number, Real) and math.isfinite(number) for number in numbers):
        yield f"{function.__name__} gives {found!r} at {where}"


def strength_faults(law: object, least: float, most: float) -> Faults:
    """A curve drawn with compression positive has the right sign everywhere, but is upside down."""
    if max(most, -least) <= ZERO:
        yield "the stress is zero at every strain"
    if getattr(law, "fc", None) and most > -least:
        yield (
            f"it has an fc, yet reaches {most:.4g} MPa in tension and only {abs(least):.4g} in "
            "compression: compressive strains and stresses are negative"
        )


def jump_faults(curve: Curve, strains: Sequence[float], declared: Sequence[float]) -> Faults:
    """Halve each step of the curve until it is small, or has no width."""
    points = [(strain, curve(strain)) for strain in strains]
    small = max(_JUMP * max(abs(stress) for _, stress in points), ZERO)
    steps = list(pairwise(points))
    while steps:
        (a, before), (b, after) = first, last = steps.pop()
        if abs(after - before) <= small:
            continue
        if abs(b - a) > _NARROW:
            middle = (a + b) / 2, curve((a + b) / 2)
            steps += (first, middle), (middle, last)
        elif not any(math.isclose(a, at, rel_tol=1e-6, abs_tol=1e-12) for at in declared):
            yield (
                f"the stress jumps from {before:.4g} to {after:.4g} MPa at a strain of {a:.7g}: "
                "mend the branches, end the law there with a limit, or list the strain in `jumps`"
            )


def quietly(bind: Callable[[Any], BoundLoop], law: object) -> BoundLoop:
    """Without the warning that a law cannot be compiled, which a check reports instead."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return bind(law)


def call(loop: BoundLoop, *arguments: Any) -> bool:
    """Call a law's loop as a kernel does. False if it raised."""
    values = [
        ctypes.c_int64(value) if isinstance(value, int) else ctypes.c_void_p(value.ctypes.data)
        for value in (loop.parameters, *arguments)
    ]
    return bool(ctypes.CFUNCTYPE(ctypes.c_int64, *map(type, values))(loop.address)(*values))


def mismatch_faults(where: str, compiled: Any, python: Any) -> Faults:
    if not np.allclose(compiled, python, rtol=1e-8, atol=1e-9):
        yield (
            f"at {where}, compiled code gives {np.round(compiled, 8)} and Python "
            f"{np.round(python, 8)}: look for powers or overflow of integers"
        )
