"""The loops through which kernels evaluate laws."""

from fibersec.errors import InputError
from fibersec.jit.intrinsics import read_tuple, write_tuple
from fibersec.jit.loops import BoundLoop, Loop, Pointer, bind, read_law
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.membrane_element import membrane_loop
from fibersec.laws.uniaxial import HistoryLaw, UniaxialLaw


def bound_law(law: UniaxialLaw) -> BoundLoop:
    return _bound(_history_loop if isinstance(law, HistoryLaw) else _plain_loop, law)


def bound_membrane(law: MembraneLaw) -> BoundLoop:
    return _bound(membrane_loop, law)


def law_failure(law: MembraneLaw, loops: list[BoundLoop], strains: list[float]) -> BaseException:
    """The error to raise when a membrane element came back without finite stresses."""
    raised = [error for loop in loops for error in loop.raised]
    if raised and not isinstance(raised[0], Exception):
        return raised[0]
    cause = f"raised {raised[0]!r}" if raised else "gives no finite stress"
    place = ", ".join(f"{strain:.4g}" for strain in strains)
    return InputError(f"{type(law).__name__} {cause} at the strains (x, y, xy) = ({place})")


def _bound(loop: Loop, law: object) -> BoundLoop:
    bound: BoundLoop | None = vars(law).get("_cached_loop")
    if bound is None or not bound.is_current():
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
