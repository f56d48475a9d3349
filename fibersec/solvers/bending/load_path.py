"""The fibre solver as methods use it: a loading path, and states on it."""

import math
import sys
from collections.abc import Mapping, Sequence
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from fibersec._types import Curves, Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.material import Material
from fibersec.model.section import Section
from fibersec.solvers.assembly import assemble
from fibersec.solvers.bending import path_following, path_states, thresholds
from fibersec.solvers.bending.dissipated_energy import dissipated_at
from fibersec.solvers.bending.path_following import NODE, Occurrence
from fibersec.solvers.bending.path_states import ROW, Reported
from fibersec.solvers.mesh.fibres import Fibres, cut, cut_grid, direction
from fibersec.solvers.model import EVENTS, Model, geometry, response

_ENDINGS = {
    path_following.UNSTABLE: "instability",
    path_following.UNBOUNDED: "no limit",
    path_following.SPENT: "strength loss",
}
_ONWARD = np.array([math.inf])
_OF_POINT = slice(ROW.axial_strain + 1)
"""A Point starts with the same fields as a reported state."""
_OF_CURVES = slice(ROW.axial_force + 1)


class Point(NamedTuple):
    """A notable state, with curvature and moment measured along the direction of bending."""

    curvature: float
    moment: float
    moment_x: float
    moment_y: float
    curvature_x: float
    curvature_y: float
    axial_strain: float
    material: Material | None = None
    """The material in which the event occurred."""

    def exceeds(self, other: "Point") -> bool:
        """Whether this moment is larger by more than the strips' own error."""
        error = thresholds.SAME_MOMENT_SHARE * abs(self.moment) + thresholds.SAME_MOMENT
        return self.moment - other.moment > error


class _Replay(NamedTuple):
    """Fibres that have been taken along the start of a path."""

    model: Model
    nodes: int


class States:
    """States in equilibrium at chosen points of a path."""

    def __init__(self, path: "LoadPath", table: Floats) -> None:
        self._path, self._table, self._peak = path, table[:, :-1], table[:, -1]

    def __len__(self) -> int:
        return int(self._table.shape[1])

    @property
    def peak(self) -> Point:
        """The largest moment in the direction of bending, or in either if the path reverses."""
        return Point(*self._peak[_OF_POINT].tolist())

    def curves(self) -> Mapping[str, Floats]:
        return Curves(zip(Reported._fields, self._table[_OF_CURVES], strict=False))

    def fibre_state(self, step: int) -> dict[str, Floats]:
        """Each fibre's strain and stress."""
        strain, stress, _ = self._evaluate(step)
        return {"strain": strain, "stress": stress}

    def stiffness(self, step: int) -> Floats:
        """The rates of N, moment_x and moment_y with axial_strain, curvature_x and curvature_y."""
        fibres, (_, _, tangent) = self._path.fibres, self._evaluate(step)
        x0, y0 = fibres.section.origin
        arms = np.array([np.ones(len(fibres)), y0 - fibres.y, x0 - fibres.x])
        along_u = np.array([0.0, *fibres.axes[::-1, 0]])
        own = np.outer(along_u, along_u) * (tangent @ fibres.own_inertia)
        matrix: Floats = arms * (tangent * fibres.area) @ arms.T + own
        return matrix

    def dissipated_energy(self) -> Floats:
        """Up to each state, for a unit length: the work done, less what unloading gives back."""
        path, curvature = self._path, self._table[ROW.curvature]
        node, knots = self._table[ROW.node].astype(int), path._nodes["curvature"]
        at_nodes = dissipated_at(path._nodes, path._assembly)
        travel = abs(knots - np.concatenate(([0.0], knots[:-1]))).cumsum()
        return np.asarray(np.interp(travel[node] + abs(curvature - knots[node]), travel, at_nodes))

    def _evaluate(self, step: int) -> tuple[Floats, Floats, Floats]:
        state: Reported[float] = Reported(*self._table[:, step].tolist())
        plane = (state.curvature, state.axial_strain, state.lateral)
        with self._path._lock:
            return self._path._evaluate(int(state.node), *plane)


class LoadPath:
    """The moment-curvature response of a section from zero curvature, at constant axial force.

    - `angle` is the direction of bending in degrees. At 0 the top is compressed.
    - With `rotates`, the moment keeps this direction and the neutral axis can rotate. Otherwise the
      curvature keeps it.
    - `through` lists curvatures to reach in order, which may reverse. The path ends at the last of
      them, or at the first strain limit.
    - With `open_ended`, a path that reaches no limit ends at strains of 100% without an error.
    - `lateral_moment` is a constant moment in the direction `angle` + 90, used with `rotates`.
    """

    def __init__(
        self,
        section: Section,
        axial_force: float = 0.0,
        angle: float = 0.0,
        *,
        rotates: bool = False,
        through: Sequence[float] | None = None,
        open_ended: bool = False,
        lateral_moment: float = 0.0,
    ) -> None:
        fibres, rotates = fibres_for(section, angle, rotates, lateral_moment != 0.0)
        self.fibres: Fibres = fibres
        """The fibres of the section."""
        self._assembly = assemble(self.fibres)
        self._held = (float(axial_force), float(lateral_moment))
        self._rotates, self._axis = rotates, direction(angle)
        self._model = self._assembly.model(rotates)
        self._through = None if through is None else np.array(through, dtype=float)
        self._replay: _Replay | None = None
        self._lock = Lock()  # for the work arrays of `_model` and `_replay`
        turns = _ONWARD if self._through is None else _turning_points(self._through)
        self.reverses: bool = len(turns) > 1
        """Whether the curvature changes direction along the path."""
        self._trace(turns, open_ended)

    def __getstate__(self) -> dict[str, Any]:
        # Compiled laws are addresses, which mean nothing in another process.
        return {**vars(self), "_assembly": None, "_model": None, "_replay": None, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        assembly = assemble(state["fibres"])
        model = assembly.model(state["_rotates"])
        vars(self).update(state, _assembly=assembly, _model=model, _lock=Lock())

    def _trace(self, turns: Floats, open_ended: bool) -> None:
        assembly, events = self._assembly, Occurrence.zeros(len(EVENTS))
        growth = thresholds.GROWTH_WITH_HISTORY if assembly.remembers else thresholds.GROWTH
        history = (assembly.fresh.history, self._held, turns, growth, assembly.remembers)
        room = thresholds.FIRST_NODES
        while True:
            nodes: Any = np.empty(room * len(turns), NODE)
            status, count, area = path_following.trace(self._model, *history, nodes, events)
            if status != path_following.NO_ROOM or room > thresholds.MOST_NODES:
                break
            room *= 4
        if status == path_following.NOT_FINITE:
            assembly.blame_law(self._model)
        if status == path_following.NO_START:
            force, _ = self._held
            kind = "tension" if force > 0 else "compression"
            how = "with the moment held to this direction" if self._rotates else "even unbent"
            raise NoSolutionError(
                f"the section cannot carry an axial {kind} of {abs(force) / 1e3:.6g} kN "
                f"within its strain limits, {how}"
            )
        if status == path_following.NO_ROOM or (
            status == path_following.UNBOUNDED and not open_ended
        ):
            raise NoSolutionError(
                "no material reaches a strain limit before the strains exceed 100%: either the "
                "laws have none (give smaller curvatures), or nothing carries the tension"
            )
        self._nodes, self._events = nodes[:count], events.tolist()
        self.area_after_yield: float = area
        """Area under the moment-curvature curve, from first yield to the end."""
        self.end_reason: str = _ENDINGS.get(status, "last curvature")
        """Why the path ends: "crushing", "rupture", "strength loss", "no limit", "instability" or
        "last curvature"."""
        limit = None
        if status == path_following.LIMIT:
            crushed = self.event("crushing")
            self.end_reason = "crushing" if crushed else "rupture"
            limit = crushed or self.event("rupture")
        self.end: Point = limit or self._point(count - 1)
        """The last point of the path."""

    @property
    def warnings(self) -> list[str]:
        """Warnings about the material laws and their histories."""
        warnings = self._assembly.warnings
        if self._assembly.remembers:
            warnings += _false_histories(self.fibres)
        return warnings

    def event(self, name: str) -> Point | None:
        """The point of first "cracking", "yielding", "crushing" or "rupture", or else None."""
        node, part = self._events[EVENTS.index(name)]
        return None if node < 0 else self._point(node, self.fibres.blocks[part].part.material)

    def _point(self, node: int, material: Material | None = None) -> Point:
        state = path_states.in_section_axes(self._nodes.item(node), node, *self._axis)
        values: tuple[Any, ...] = state
        return Point._make((*values[_OF_POINT], material))

    def states(self, at: int | Sequence[float] | Floats | None = None) -> States:
        """The states at the curvatures `at`, in the order of the path.

        If `at` is an integer, it is a number of equal steps. By default the states are at
        `through`, or else at the steps of the solver.
        """
        if isinstance(at, int):
            if self._through is not None:
                raise InputError("equal steps need a path without `through`")
            table = np.empty((len(ROW), at + 2))
        else:
            default = self._nodes["curvature"] if self._through is None else self._through
            table = np.empty((len(ROW), len(default if at is None else at) + 1))
            table[ROW.curvature, :-1] = default if at is None else at
        path = (self._assembly.fresh.history, self._held, self._nodes, self._assembly.remembers)
        evenly = isinstance(at, int)
        with self._lock:
            solved = path_states.sample(self._model, *path, *self._axis, evenly, table)
        if solved < table.shape[1] - 1:
            end = self.end
            cause = (
                f"{self.end_reason} of {end.material.name!r}" if end.material else self.end_reason
            )
            raise NoSolutionError(
                f"a curvature of {table[ROW.curvature, solved]:.6g} /mm cannot be reached: "
                f"the path ends at {end.curvature:.6g} /mm by {cause}"
            )
        table.setflags(write=False)
        return States(self, table)

    def curvature_at(self, moment: float, *, falling: bool = False) -> float | None:
        """The curvature at which a path without `through` first reaches `moment`, or None.

        With `falling`, it is the curvature after the peak.
        """
        from scipy.optimize import brentq

        peak = self.states([]).peak.curvature
        knots, moments = self._nodes["curvature"], self._nodes["moment"]
        tops = np.flatnonzero((moments[1:-1] > moments[:-2]) & (moments[1:-1] > moments[2:]))
        close = np.linspace(knots[tops], knots[tops + 2], thresholds.POINTS_NEAR_PEAK).ravel()
        tried = np.unique(np.concatenate((knots, close, [peak])))
        tried = tried[tried >= peak] if falling else tried

        def excess(at: Sequence[float] | Floats) -> Floats:
            return (self.states(at).curves()["moment"] - moment) * (-1.0 if falling else 1.0)

        over = excess(tried)
        first = int((reached := over >= -thresholds.FORCE_TOLERANCE * abs(moment)).argmax())
        if not reached[first]:
            return None
        if first == 0 or over[first] <= 0.0:
            return float(tried[first])
        low, high = tried[first - 1 : first + 1]
        tiny, share = sys.float_info.min, thresholds.CURVATURE_TOLERANCE
        return float(brentq(lambda k: excess([k])[0], low, high, xtol=tiny, rtol=share, disp=False))

    def _evaluate(
        self, node: int, curvature: float, axial: float, lateral: float
    ) -> tuple[Floats, Floats, Floats]:
        """Each fibre's strain, stress and tangent. Laws with history go along the path again."""
        if self._replay is None or self._replay.nodes > node + 1:
            self._replay = _Replay(self._assembly.model(), 0)
        model, done = self._replay
        if self._assembly.remembers:
            for passed in self._nodes[done : node + 1]:
                path_states.visit(model, passed["curvature"], passed["axial"], passed["lateral"], 1)
            self._replay = _Replay(model, node + 1)
        path_states.visit(model, curvature, axial, lateral, 0)
        u, v, _, initial = geometry(model)
        strain = axial - curvature * v - lateral * u + initial
        return strain, response(model).stress.copy(), response(model).tangent.copy()


def fibres_for(
    section: Section, angle: float, rotates: bool, askew: bool = False
) -> tuple[Fibres, bool]:
    """Strips if they will do, and whether the neutral axis can really turn."""
    fibres = cut(section, angle)
    if rotates and (askew or not fibres.is_balanced):
        return cut_grid(section, angle), True
    return fibres, False


def _false_histories(fibres: Fibres) -> list[str]:
    """A path starts unbent, where a part that was cast on a bent member has never been."""
    return [
        f"{part.material.name!r} was cast later, but the analysis strains it from zero curvature. "
        "It spalls or is path-dependent, so this early loading affects the result"
        for part, *_ in fibres.blocks
        if part.initial_strain
        and part.initial_strain.is_curved
        and (part.material.spalls or isinstance(part.material.law, HistoryLaw))
    ]


def _turning_points(curvatures: Floats) -> Floats:
    """The ends of the monotonic legs."""
    steps = np.sign(curvatures - np.concatenate(([0.0], curvatures[:-1])))
    (moving,) = steps.nonzero()
    ends = moving[:-1][steps[moving[1:]] != steps[moving[:-1]]]
    return np.concatenate((curvatures[ends], [curvatures[-1]]))
