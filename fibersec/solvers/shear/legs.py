"""Taking a layered section along legs of loading, and finding the state from which it starts."""

import math
from typing import Any, NamedTuple

import numpy as np

from fibersec.errors import NoSolutionError
from fibersec.model.parts import Bars, Region
from fibersec.solvers.continuation import ARRIVED, NO_EQUILIBRIUM, PathPoint, room_for
from fibersec.solvers.model import Geometry
from fibersec.solvers.shear import thresholds
from fibersec.solvers.shear.arrays import CRACKING, SectionState, StoredStates
from fibersec.solvers.shear.layer_setup import Layering
from fibersec.solvers.shear.loading import leg_along, leg_between
from fibersec.solvers.shear.newton_step import Forces, Leg
from fibersec.solvers.shear.path_following import LoadedSection, follow_leg

_CHECK = 0.0
"""The step with which `follow_leg` only brings a guess to equilibrium."""
_FINE_CRACK = 0.2
"""In mm. A prestressed member is not built so that its prestress alone opens a wider crack."""


class Stretch(NamedTuple):
    """The states of one leg, and how it ended."""

    states: StoredStates
    ending: int

    @property
    def end(self) -> Forces:
        last = self.states.sections[-1:]
        return Forces(last["force"].item(), last["moment"].item(), last["shear"].item())

    @property
    def crack_width(self) -> float:
        return float(self.states.sections["largest_crack_width"][-1])

    def then(self, later: "Stretch") -> "Stretch":
        """With a stretch that starts from this one's last state."""
        pairs = zip(_arrays(self.states), _arrays(later.states), strict=True)
        joined: list[Any] = [np.concatenate((a[:-1], b)) for a, b in pairs]
        return Stretch(StoredStates(*joined), later.ending)


def _arrays(states: StoredStates) -> tuple[Any, ...]:
    return states


class Start(NamedTuple):
    stretch: Stretch
    moment: float
    reason: str = ""
    """Why the moment is not zero, if it was assumed."""
    is_needed: bool = False
    """Whether the section would fail without a moment."""


class Loader:
    """One section, which goes on from the last state of any stretch."""

    def __init__(self, layering: Layering, step: float) -> None:
        self._layering, self._step, self._limits = layering, step, layering.limits()
        self.height = layering.layers.height

    def follow(
        self,
        before: Stretch,
        leg: Leg,
        *,
        until_cracking: bool = False,
        until_shear: float = math.inf,
    ) -> Stretch:
        limits = self._layering.limits(cracking=True) if until_cracking else self._limits
        states = self._room(room_for(self._step))
        for rows, old in zip(_arrays(states), _arrays(before.states), strict=True):
            rows[:1] = old[-1:]
        section = LoadedSection(self._layering.layers, leg, limits, states, until_shear)
        return self._run(section, self._step)

    def reach(self, before: Stretch, goal: Forces, *, until_cracking: bool = False) -> Stretch:
        """Go straight to some forces. It ends with ARRIVED if it got there."""
        start = before.end._replace(force=goal.force)
        gap = abs(goal.moment - start.moment) / self.height + abs(goal.shear - start.shear)
        if gap <= thresholds.LEAST_FORCE:
            return Stretch(before.states, ARRIVED)
        leg = leg_between(start, goal, self.height)
        return self.follow(before, leg, until_cracking=until_cracking)

    def at_rest(self, force: float, curvature: float) -> Stretch:
        """Under the axial force, with the moment that holds the curvature."""
        layers, states = self._layering.layers, self._room(2)
        shape, guess = Geometry(*self._layering.fibres.table), states.sections[:1]
        # The guess undoes the mean initial strain. At zero, shrinkage would be a crack.
        guess["axial"] = (
            shape.area @ (curvature * shape.v - shape.initial_strain) / shape.area.sum()
        )
        guess["curvature"], guess["shear_modulus"] = curvature, 1.0
        states.strain_y[0] = states.shear_strain[0] = 0.0
        states.flow[0] = layers.levels["area"] / layers.levels["area"].sum()
        leg = leg_along(Forces(force, 0.0, 0.0), Forces(0.0, 1.0, 0.0), self.height)
        rest = self._run(LoadedSection(layers, leg, self._limits, states, math.inf), _CHECK)
        if len(rest.states.sections) == 1:
            load = f"an axial force of {force / 1e3:.6g} kN" if force else "its prestress"
            raise NoSolutionError(f"the section cannot carry {load}, even without bending")
        return rest

    def _room(self, count: int) -> StoredStates:
        cells, levels = len(self._layering.layers.cells), len(self._layering.layers.levels)
        strains = (np.empty((count, width)) for width in (cells, levels, levels))
        return StoredStates(SectionState.zeros(count), *strains)

    def _run(self, section: LoadedSection, step: float) -> Stretch:
        count, ending = follow_leg(section, PathPoint.zeros(len(section.states.sections)), step)
        if ending == NO_EQUILIBRIUM:
            self._layering.blame_law()
        return Stretch(StoredStates(*(rows[:count] for rows in _arrays(section.states))), ending)


def start_of(
    loader: Loader, layering: Layering, force: float, moment: float | None, lever: float
) -> Start:
    """The state under the axial force and `moment`, or else under the least moment that is real.

    A staged section has had the moment at which its last part was cast. Others start at zero,
    unless that would open wide cracks in a prestressed section, or cannot be carried.
    """
    section = layering.fibres.section
    parts: tuple[Region | Bars, ...] = (*section.regions, *section.bars)
    planes = [part.initial_strain for part in parts if part.initial_strain]
    casting = max((-plane.curvature_x for plane in planes), key=abs, default=0.0)
    rest = loader.at_rest(force, casting)
    held = rest.end.moment
    if moment is None and math.copysign(1.0, lever) * held > 0.0:
        if casting:
            return Start(rest, held, "at which its last part was cast")
        goal, is_whole = Forces(force, 0.0, 0.0), not rest.crack_width
        unbent = loader.reach(rest, goal)
        is_real = unbent.ending == ARRIVED and unbent.crack_width <= _FINE_CRACK
        if not is_real and is_whole and any(bars.prestrain for bars in section.bars):
            whole = loader.reach(rest, goal, until_cracking=True)
            if whole.ending == CRACKING:
                reason = "below which its prestress would crack it"
                return Start(whole, whole.end.moment, reason, is_needed=unbent.ending != ARRIVED)
        if unbent.ending == ARRIVED:
            return Start(unbent, 0.0)
        if force > 0.0 and not is_whole and section.bars:
            # Held straight, it hangs on the tension in cracked concrete, and can take no shear.
            bars = Geometry(*layering.bars.fibres.table)
            tie = -force * float(bars.area @ bars.v / bars.area.sum())
            tied = loader.reach(rest, Forces(force, tie, 0.0))
            if tie / held > 1.0 and tied.ending == ARRIVED:
                reason = "at which its bars alone can carry the axial tension"
                return Start(tied, tie, reason, is_needed=True)
        return Start(rest, held, "that keeps it straight", is_needed=True)
    moment = moment or 0.0
    bent = loader.reach(rest, Forces(force, moment, 0.0))
    if bent.ending != ARRIVED:
        moments = bent.states.sections["moment"]
        most = moments.max() if moment > held else moments.min()
        raise NoSolutionError(
            f"the section cannot carry a moment of {moment / 1e6:.6g} kN m with its axial force "
            f"and prestress: it fails in bending at {most / 1e6:.4g} kN m"
        )
    return Start(bent, moment)
