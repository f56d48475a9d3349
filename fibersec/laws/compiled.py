"""The loops through which kernels evaluate laws."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from fibersec.errors import InputError, plugin_line
from fibersec.jit.functions import compiling
from fibersec.jit.intrinsics import read_tuple, write_tuple
from fibersec.jit.loops import BoundLoop, Loop, Pointer, bind, in_python, read_law
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.membrane_element import membrane_loop
from fibersec.laws.uniaxial import HistoryLaw, UniaxialLaw

_NOT_FINITE = "gives no finite stress"


def bound_law(law: UniaxialLaw) -> BoundLoop:
    return _bound(_history_loop if isinstance(law, HistoryLaw) else _plain_loop, law)


def bound_membrane(law: MembraneLaw) -> BoundLoop:
    return _bound(membrane_loop, law)


def law_fault(law: UniaxialLaw, strains: list[float], history: list[float]) -> tuple[str, float]:
    """What is wrong with a law that failed on some fibres, and at which of their strains."""
    loop = in_python(_history_loop if isinstance(law, HistoryLaw) else _plain_loop, law)
    for i, strain in enumerate(strains):
        stress, memory = [0.0], history[i :: len(strains)]
        for commit in range(2):
            if cause := _raised_by(loop, None, [strain], stress, [0.0], memory, 1, commit):
                return cause, strain
        if not np.isfinite(stress[0]):
            return _NOT_FINITE, strain
    return _NOT_FINITE, strains[0]


def membrane_failure(law: MembraneLaw, element: Any) -> InputError:
    """The error to raise when a membrane element came back without finite stresses."""
    cause = _raised_by(in_python(membrane_loop, law), None, _plain(element)) or _NOT_FINITE
    place = ", ".join(f"{element[name]:.4g}" for name in ("strain_x", "strain_y", "shear_strain"))
    return InputError(f"{type(law).__name__} {cause} at the strains (x, y, xy) = ({place})")


def _raised_by(loop: Loop, *arguments: object) -> str:
    """Compiled code keeps no traceback, so the failed call is repeated in Python."""
    try:
        loop(*arguments)
    except Exception as error:
        line = plugin_line(error)
        return f"raised {error!r}" + (f" in {line}," if line else "")
    return ""


def _plain(value: Any) -> Any:
    """With Python's floats, which raise an error where NumPy's give NaN."""
    if not value.dtype.names:
        return value.tolist()
    return SimpleNamespace(**{name: _plain(value[name]) for name in value.dtype.names})


def _bound(loop: Loop, law: object) -> BoundLoop:
    bound: BoundLoop | None = vars(law).get("_cached_loop")
    if bound is None or not bound.is_current():
        with compiling():
            if replaced := vars(law).get("_cached_loop"):  # another thread may still be calling it
                vars(law).setdefault("_cached_replaced", []).append(replaced.keep_alive)
            bound = vars(law)["_cached_loop"] = bind(loop, law)
    return bound


def _plain_loop(
    parameters: Pointer,
    strain: Pointer,
    stress: Pointer,
    tangent: Pointer,
    memory: Pointer,
    count: int,
    commit: int,
) -> int:
    law = read_law(parameters)
    for i in range(count):
        here = strain[i]
        stress[i], tangent[i] = law.stress(here), law.tangent(here)
    return 1


def _history_loop(
    parameters: Pointer,
    strain: Pointer,
    stress: Pointer,
    tangent: Pointer,
    memory: Pointer,
    count: int,
    commit: int,
) -> int:
    law = read_law(parameters)
    if commit:
        for i in range(count):
            history = read_tuple(law.initial_history, memory, i, count)
            write_tuple(law.remember(strain[i], history), memory, i, count)
    else:
        for i in range(count):
            here, history = strain[i], read_tuple(law.initial_history, memory, i, count)
            stress[i], tangent[i] = law.stress(here, history), law.tangent(here, history)
    return 1
