"""Stepping along a response, and stepping finely over its peaks."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

_FINE = 1 / 16
_LEVEL = 1e-5
"""Loads that differ by less than this share are on one plateau."""
_MOST_STATES = 3000
_NEAR_PEAK = 0.9


class Loaded(Protocol):
    @property
    def load(self) -> float: ...


State = TypeVar("State", bound=Loaded)


def follow(
    start: State,
    advance: Callable[[list[State], float], State | None],
    is_over: Callable[[State, float], bool],
) -> list[State]:
    """The states from `start` until `is_over(state, peak load)`, or until there is no next.

    `advance(states, size)` gives the next state, or None; a size of 1 is the usual step.
    """
    states, size, peak = [start], 1.0, start.load
    patience = 0  # fine steps left before they may grow again
    while len(states) < _MOST_STATES:
        state = advance(states, size)
        if state is None and size <= _FINE:
            # The path folds here. A longer step may land on its far side.
            state = advance(states, 0.5) or advance(states, 2.0)
            if state is None:
                return states
            size = _FINE
        elif state is None:
            size, patience = size / 4, 4
            continue
        falling = state.load < states[-1].load - _LEVEL * peak
        if falling and states[-1].load == peak and size > _FINE:
            # The peak lies in this step or the last: take both again, more finely.
            if len(states) > 1 and not patience:
                states.pop()
                peak = max(state.load for state in states)
            size, patience = size / 4, 8
            continue
        states.append(state)
        peak = max(peak, state.load)
        if is_over(state, peak):
            return states
        patience = 0 if falling else max(patience - 1, 0)
        size = size if patience else min(2 * size, 1.0)
    return states


def first_peak(states: Sequence[Loaded]) -> int:
    """The step at which the largest load, or its plateau, is first reached."""
    largest = max(state.load for state in states)
    return next(i for i, state in enumerate(states) if state.load >= (1 - _LEVEL) * largest)


def lost_path_warnings(states: Sequence[Loaded]) -> list[str]:
    """For a response that ended because no next state was found."""
    if states[-1].load < _NEAR_PEAK * max(state.load for state in states):
        return []
    return ["the response ends near its largest load (no equilibrium), so the peak may be higher"]
