"""The plastic hinge of Priestley, Calvi and Kowalsky (2007)."""

from typing import NamedTuple

import numpy as np

from fibersec import Bars, Floats, InputError, Member, NoSolutionError
from fibersec_methods.bending.loading import Curves, Loading

_PENETRATION = 0.022
"""Lsp / (fy db), in 1/MPa."""
_SPREAD_PER_HARDENING, _GREATEST_SPREAD = 0.2, 0.08
"""The hinge spreads over k L, where k = 0.2 (fu / fy - 1), and at most 0.08."""
_NOMINAL_CONCRETE, _NOMINAL_STEEL = -0.004, 0.015
"""The first of these strains defines the nominal moment."""


class Hinge(NamedTuple):
    length: float
    """Lp."""
    penetration: float
    """Lsp, once the bars have yielded in tension."""
    bars: Bars | None
    """Those nearest to the tension face."""
    notes: list[str]


def hinge_of(member: Member, length: float | None, penetration: float | None) -> Hinge:
    """Lengths that are not given follow from the largest bars at the tension face."""
    height, notes = member.require("shear_span"), []
    bars = min(member.section.bars, key=_outermost, default=None)
    fy = bars.material.fy if bars else None
    if penetration is None:
        if not (bars and fy):
            raise InputError("no bars with fy lie at the tension face; give penetration_length")
        diameter = bars.diameter or (0.0 if bars.width else 2.0 * bars.radius)
        penetration = _PENETRATION * fy * diameter
        if not diameter:
            notes.append("Assumed: no strain penetration, as the layers of steel have no diameter")
        elif not bars.diameter:
            notes.append(f"Assumed: bars of {diameter:.3g} mm, from their area")
    if length is None:
        if bars and fy and bars.material.fu:
            spread = min(_SPREAD_PER_HARDENING * (bars.material.fu / fy - 1.0), _GREATEST_SPREAD)
        else:
            spread = _GREATEST_SPREAD
            notes.append(
                f"the bars have no fu, so the hinge is assumed to spread over {spread:g} L. This "
                "is the maximum, and may overestimate the displacement"
            )
        length = max(spread * height + penetration, 2.0 * penetration)
    if not 0.0 < length <= height + penetration:
        raise InputError(
            f"a hinge of {length:.4g} mm does not suit a column of {height:.4g} mm; "
            "check shear_span, or give hinge_length"
        )
    return Hinge(length, penetration, bars, notes)


def _outermost(bars: Bars) -> tuple[float, float]:
    """Bars of several sizes in one face touch the same stirrup."""
    lowest = min(y for _, y in bars.at) - (0.0 if bars.width else bars.radius)
    return round(lowest), -bars.bar_area


class Cantilever:
    """The displacement and the force at the top, for each state of the base."""

    def __init__(
        self, member: Member, loading: Loading, hinge: Hinge, concrete_strain: float, p_delta: bool
    ) -> None:
        self._loading, self._hinge = loading, hinge
        self.height = member.require("shear_span")
        self._compression = -member.axial_force if p_delta else 0.0
        self._concretes = [own for own in member.section.materials if own.fc]
        self._steels = [bars.material for bars in member.section.bars]
        self.first_yield = self._first_yield(concrete_strain)
        """The curvature, or None if the column fails before it."""
        self._yielded = None if self.first_yield is None else loading.at([self.first_yield])

    def _first_yield(self, concrete_strain: float) -> float | None:
        loading = self._loading
        steel = loading.path.event("yielding")
        if steel and steel.curvature <= max(loading.start, 0.0):
            raise NoSolutionError("the steel yields before any lateral force acts")
        concrete = loading.reaching(self._concretes, -concrete_strain) if self._concretes else None
        if concrete == loading.start:
            raise NoSolutionError(
                f"the concrete has a strain of {concrete_strain:g} before any lateral force acts; "
                "if it is still elastic there, give a larger concrete_yield_strain"
            )
        found = (concrete, steel.curvature if steel else None)
        return min((curvature for curvature in found if curvature is not None), default=None)

    def nominal(self) -> Curves:
        """The state at the nominal moment, or else the last."""
        limits = ((self._concretes, _NOMINAL_CONCRETE), (self._steels, _NOMINAL_STEEL))
        found = [self._loading.reaching(own, strain) for own, strain in limits if own]
        return self._loading.at([min(k for k in (*found, self._loading.end) if k is not None)])

    def idealised_yield(self) -> float | None:
        """The displacement at first yield, scaled up to the nominal moment."""
        if self._yielded is None:
            return None
        gain = max(self.nominal()["moment"][0] / self._yielded["moment"][0], 1.0)
        return float(gain * self._elastic(self._yielded)[0])

    def _elastic(self, states: Curves) -> Floats:
        """φ (L + Lsp)² / 3. Lsp grows with the tension in the bars, until they yield."""
        bars, share = self._hinge.bars, np.ones(1)
        if bars and np.isfinite(yielding := bars.material.law.limits.yielding):
            strain = self._loading.extreme_strain(states, [bars.material], 1.0)
            share = np.clip(strain / yielding, 0.0, 1.0)
        length = self.height + share * self._hinge.penetration
        return (states["curvature"] - self._loading.start) * length**2 / 3.0

    def displacement(self, states: Curves) -> Floats:
        """Δ = Δy M / My + (φ - φy M / My) Lp (L + Lsp - Lp / 2), after first yield."""
        if (yielded := self._yielded) is None:
            return self._elastic(states)
        hinge, start = self._hinge, self._loading.start
        gain = states["moment"] / yielded["moment"]
        plastic = states["curvature"] - start - gain * (yielded["curvature"] - start)
        lever = self.height + hinge.penetration - hinge.length / 2.0
        beyond = gain * self._elastic(yielded) + plastic * hinge.length * lever
        return np.where(states["curvature"] > yielded["curvature"], beyond, self._elastic(states))

    def force(self, states: Curves) -> Floats:
        """F = (M - P Δ) / L."""
        return (states["moment"] - self._compression * self.displacement(states)) / self.height
