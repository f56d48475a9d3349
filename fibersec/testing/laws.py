"""The checks of a uniaxial law. Each yields the faults that it finds."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from fibersec.laws.compiled import bound_law
from fibersec.laws.uniaxial import HistoryLaw, Law, Limits
from fibersec.testing import curves
from fibersec.testing.curves import ZERO, Faults

_CYCLE = (-0.02, 0.02, -0.2, 0.2, 0.1, -0.9)
"""The strains at which a law with history is committed, as shares of its range on that side."""


class LawChecks:
    FIRST = ("limits", "history", "finite")
    THEN = ("sign", "tangent", "jumps", "compiled")

    def __init__(self, law: Any) -> None:
        self.law = law
        self.remembers = isinstance(law, HistoryLaw)

    def limits(self) -> Faults:
        limits = self.law.limits
        yield from curves.limit_faults(limits, Limits)
        if limits.rupture < limits.cracking < math.inf:
            yield "it ruptures before it cracks"
        if max(limits.crushing, limits.rupture) < limits.yielding < math.inf:
            yield "it fails before it yields"
        for name in ("crushing", "rupture"):
            strain = getattr(self.law, f"{name}_strain", None)
            if isinstance(strain, float) and strain < getattr(limits, name) == math.inf:
                yield f"{name}_strain ends no analysis until `limits` returns it as {name}"

    def history(self) -> Faults:
        """Solvers try many strains before they commit one, so a trial must leave no trace."""
        law = self.law
        if self.remembers:
            start = law.initial_history
            if not (hasattr(start, "_fields") and all(isinstance(x, float) for x in start)):
                yield f"initial_history must be a NamedTuple of floats (got {start!r})"
        trials = sorted(self._strains[::20], key=abs)
        for state in self._states():
            first, again = ([self._tried(strain, state) for strain in trials] for _ in range(2))
            for strain, before, after in zip(trials, first, again, strict=True):
                if before != after:
                    yield (
                        f"at a strain of {strain:.4g} the stress is {before}, but {after} once "
                        "other strains have been tried: keep history only in what a "
                        "HistoryLaw's `remember` returns"
                    )
        for state, strain in zip(self._states(), self._cycle, strict=False):
            kept = law.remember(strain, *state)
            if type(kept) is not type(law.initial_history):
                yield f"remember must return a {type(law.initial_history).__name__} (got {kept!r})"
            before, after = law.stress(strain, *state), law.stress(strain, kept)
            if abs(after - before) > ZERO * (1 + abs(before)):
                yield (
                    f"remembering a strain of {strain:.4g} changes the stress there from "
                    f"{before:.4g} to {after:.4g} MPa, which undoes the equilibrium"
                )

    def finite(self) -> Faults:
        for state, strain, where in self._points():
            yield from curves.finite_faults(where, self.law.stress, strain, *state)
            yield from curves.finite_faults(where, self.law.tangent, strain, *state)

    def sign(self) -> Faults:
        fresh = next(self._states())
        stresses = {e: self.law.stress(e, *fresh) for e in sorted(self._strains, key=abs)}
        if abs(stresses[0.0]) > ZERO:
            yield f"the stress is {stresses[0.0]:.4g} MPa at zero strain"
        for strain, stress in stresses.items():
            if stress * math.copysign(1.0, strain) < -ZERO:
                yield (
                    f"the stress is {stress:.4g} MPa at a strain of {strain:.4g}: both are "
                    "positive in tension and negative in compression, as far as the limits"
                )
        least, most = min(stresses.values()), max(stresses.values())
        yield from curves.strength_faults(self.law, least, most)
        if math.isfinite(self.law.limits.crushing) and least > -ZERO:
            yield "it has a crushing limit, yet carries no compression, which is negative"

    def tangent(self) -> Faults:
        """At a kink, any slope between those of its two sides will do."""
        if type(self.law).tangent in (Law.tangent, HistoryLaw.tangent):
            return
        for state, strain, where in self._points():
            step = 1e-6 * abs(strain) + 1e-11
            if self._strains[0] < strain - step and strain + step < self._strains[-1]:
                stresses = [self.law.stress(strain + k * step, *state) for k in (-1, 0, 1)]
                low, high = sorted(np.diff(stresses) / step)
                slack = 1e-3 * max(abs(low), abs(high)) + 0.1
                if not low - slack <= (tangent := self.law.tangent(strain, *state)) <= high + slack:
                    yield f"at {where} it is {tangent:.6g} MPa, but stress has the slope {low:.6g}"

    def jumps(self) -> Faults:
        declared = (*self.law.jumps, self.law.limits.cracking)
        for state in self._states():

            def curve(strain: float, state: tuple[Any, ...] = state) -> float:
                return float(self.law.stress(strain, *state))

            for side in self._sides:
                yield from curves.jump_faults(curve, side, declared)

    def compiled(self) -> Faults:
        loop = curves.quietly(bound_law, self.law)
        if loop.warning:
            yield loop.warning
        stress, tangent = np.zeros((2, 1))
        for state, strain, where in self._points():
            memory = np.array(state[0] if state else [0.0])
            if not curves.call(loop, np.array([strain]), stress, tangent, memory, 1, 0):
                yield f"compiled code raises an error at {where}, and Python does not"
            yield from curves.mismatch_faults(where, stress[0], self.law.stress(strain, *state))
            if state:
                curves.call(loop, np.array([strain]), stress, tangent, memory, 1, 1)
                yield from curves.mismatch_faults(where, memory, self.law.remember(strain, *state))

    @cached_property
    def _sides(self) -> tuple[list[float], list[float]]:
        limits, count = self.law.limits, 60 if self.remembers else 200
        shortening = [0.0 - strain for strain in curves.magnitudes(limits.crushing, count)]
        return shortening[::-1], curves.magnitudes(limits.rupture, count)

    @cached_property
    def _strains(self) -> list[float]:
        return sorted({*self._sides[0], *self._sides[1]})

    @cached_property
    def _cycle(self) -> list[float]:
        ends = -self._strains[0], self._strains[-1]
        return [share * ends[share > 0] for share in _CYCLE if self.remembers]

    def _states(self) -> Iterator[tuple[Any, ...]]:
        """The arguments after the strain: none, or each history along a few cycles."""
        yield (state := (self.law.initial_history,) if self.remembers else ())
        for strain in self._cycle:
            kept = self.law.remember(strain, *state)
            if type(kept) is not type(self.law.initial_history):
                return
            yield (state := (kept,))

    def _points(self) -> Iterator[tuple[tuple[Any, ...], float, str]]:
        for state in self._states():
            after = f" after {state[0]}" if state else ""
            for strain in sorted(self._strains, key=abs):
                yield state, strain, f"a strain of {strain:.4g}{after}"

    def _tried(self, strain: float, state: tuple[Any, ...]) -> str:
        """As text, so that NaN equals itself. Failures are left to `finite`."""
        try:
            return f"{self.law.stress(strain, *state):.12g}"
        except Exception:
            return "an error"
