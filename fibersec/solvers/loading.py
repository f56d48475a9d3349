"""The fibre solver as methods use it: a loading path, and states on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fibersec.arrays import Floats, Integers
from fibersec.errors import InputError, NoSolutionError
from fibersec.model.material import Material
from fibersec.model.section import Section
from fibersec.solvers import plane, tracing
from fibersec.solvers.assembly import assemble
from fibersec.solvers.fibres import Fibres, cut, cut_grid

_EVENTS = ("crushing", "rupture", "cracking", "yielding")
_ONWARD = np.array([math.inf])
# A step is this share of the curvature since the last reversal; less where history matters.
_GROWTH, _CAREFUL_GROWTH = 0.2, 0.05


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


@dataclass(frozen=True, eq=False)
class States:
    """States in equilibrium at chosen points of a path."""

    path: "LoadPath"
    peak: Point
    """The largest moment on the whole path, in the direction in which it first bends."""
    _rows: Floats
    _segments: Integers

    def __len__(self) -> int:
        return len(self._rows)

    def curves(self) -> dict[str, Floats]:
        rows, axes = self._rows, self.path.fibres.axes
        curvatures, moments = axes.T @ rows[:, 0:3:2].T, axes.T @ rows[:, 4:6].T
        return {
            "curvature": rows[:, 0],
            "moment": rows[:, 4],
            "curvature_x": curvatures[0],
            "curvature_y": curvatures[1],
            "moment_x": moments[0],
            "moment_y": moments[1],
            "axial_strain": rows[:, 1],
            "axial_force": rows[:, 3],
        }

    def fibre_state(self, step: int) -> dict[str, Floats]:
        """Each fibre's strain and stress."""
        return self.path._fibre_state(int(self._segments[step]), self._rows[step])


class LoadPath:
    """A section bent from zero curvature under a constant axial force.

    The path ends at the first strain limit, or after visiting `through`, which may reverse.
    With `rotates`, the moment keeps the direction `angle`; otherwise the curvature does.
    """

    def __init__(
        self,
        section: Section,
        axial_force: float = 0.0,
        angle: float = 0.0,
        *,
        rotates: bool = False,
        through: Sequence[float] | None = None,
    ) -> None:
        fibres = cut(section, angle)
        rotates = rotates and not fibres.is_balanced
        self.fibres: Fibres = cut_grid(section, angle) if rotates else fibres
        self._assembly = assemble(self.fibres)
        self._force, self._rotates = float(axial_force), rotates
        self._through = None if through is None else np.array(through, dtype=float)
        self._turns, self._legs = _ONWARD, None
        if self._through is not None:
            self._turns, self._legs = _turning_points(self._through)
        self._replay: tuple[plane.Model, int] | None = None
        self._trace()

    def __getstate__(self) -> dict[str, Any]:
        # Compiled laws are addresses, which mean nothing in another process.
        return {**vars(self), "_assembly": None, "_replay": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _assembly=assemble(state["fibres"]))

    def _trace(self) -> None:
        assembly, model = self._assembly, self._assembly.model(self._rotates)
        growth = _CAREFUL_GROWTH if assembly.remembers else _GROWTH
        status, room = tracing.NO_ROOM, 128 * len(self._turns)
        while status == tracing.NO_ROOM and room < 50_000_000:
            room *= 4
            nodes, found = np.empty((room, 8)), np.full((4 + len(self._turns), 2), -1)
            history = (assembly.fresh_memory, self._force, self._turns, growth, assembly.remembers)
            status, count = tracing.trace(model, *history, nodes, found)
        if status == tracing.NOT_FINITE:
            assembly.blame_law(model)
        if status == tracing.NO_START:
            kind = "tension" if self._force > 0 else "compression"
            raise NoSolutionError(
                f"the section cannot carry an axial {kind} of {abs(self._force) / 1e3:.6g} kN "
                "within its strain limits, even without bending"
            )
        if status in (tracing.UNBOUNDED, tracing.NO_ROOM):
            raise NoSolutionError(
                "no material reaches a strain limit before the strains exceed 100%: either the "
                "laws have none (give smaller curvatures), or nothing carries the tension"
            )
        self._status, self._nodes, self._found = status, nodes[:count], found.tolist()

    @property
    def warnings(self) -> list[str]:
        return self._assembly.warnings

    @property
    def end_reason(self) -> str:
        """ "crushing", "rupture", "instability" (no equilibrium beyond) or "last curvature"."""
        if self._status == tracing.LIMIT:
            return _EVENTS[0] if self._found[0][0] >= 0 else _EVENTS[1]
        return "instability" if self._status == tracing.UNSTABLE else "last curvature"

    @property
    def end(self) -> Point:
        """The last state of the path."""
        limit = self.event(self.end_reason) if self._status == tracing.LIMIT else None
        return limit or self._point(self._nodes[-1])

    def event(self, name: str) -> Point | None:
        """Where "cracking", "yielding", "crushing" or "rupture" first occurs, if it does."""
        node, row = self._found[_EVENTS.index(name)]
        if node < 0:
            return None
        block = self.fibres.blocks[int(self._assembly.constants[4][row, plane.BLOCK])]
        return self._point(self._nodes[node], block.part.material)

    def _point(self, row: Floats, material: Material | None = None) -> Point:
        (cos, sin), _ = self.fibres.axes.tolist()
        curvature, axial, lateral, _, moment, side, _, _ = row.tolist()
        moments = (cos * moment - sin * side, sin * moment + cos * side)
        curvatures = (cos * curvature - sin * lateral, sin * curvature + cos * lateral)
        return Point(curvature, moment, *moments, *curvatures, axial, material)

    def states(self, curvatures: Sequence[float] | Floats | None = None) -> States:
        """The states at `through`, or else at `curvatures` that rise along a path without it."""
        if curvatures is None and self._through is not None:
            wanted, segments = self._through.copy(), self._segments_of_through(self._through)
        else:
            wanted = np.array(self._nodes[:, 0] if curvatures is None else curvatures, dtype=float)
            if self._through is not None or (wanted[1:] < wanted[:-1]).any() or wanted[0] < 0:
                raise InputError("curvatures must rise from zero, on a path without `through`")
            segments = self._nodes[:, 0].searchsorted(wanted, "right") - 1
            self._check_reached(wanted[-1])
        assembly, rows = self._assembly, np.empty((len(wanted) + 1, 8))
        sign = 1.0 if self._turns[0] >= 0 else -1.0
        path = (assembly.fresh_memory, self._force, self._nodes, assembly.remembers)
        failed = tracing.sample(assembly.model(self._rotates), *path, segments, wanted, sign, rows)
        if failed >= 0:
            raise NoSolutionError(f"no equilibrium at a curvature of {wanted[failed]:.6g} /mm")
        return States(self, self._point(rows[-1]), rows[:-1], segments)

    def _check_reached(self, curvature: float) -> None:
        end = self.end
        if abs(curvature - end.curvature) > 1e-8 * abs(end.curvature) and (
            self._through is not None or curvature > end.curvature
        ):
            cause = f"{self.end_reason} of {end.material.name!r}" if end.material else "instability"
            raise NoSolutionError(
                f"a curvature of {curvature:.6g} /mm cannot be reached: the section fails at "
                f"{end.curvature:.6g} /mm by {cause}"
            )

    def _segments_of_through(self, through: Floats) -> Integers:
        """The node before each curvature, sought within its own leg of the path."""
        assert self._legs is not None
        ends = [node for node, _ in self._found[4:]]
        if ends[-1] < 0:
            self._check_reached(self._turns[ends.index(-1)])
            if ends.count(-1) > 1:
                raise NoSolutionError("the section fails at a reversal of the curvature")
            ends[-1] = len(self._nodes) - 1
        segments, first = np.empty(len(through), dtype=np.int64), 0
        for leg, last in enumerate(ends):
            path, chosen = self._nodes[first : last + 1, 0], self._legs == leg
            sign = 1.0 if path[-1] >= path[0] else -1.0
            segments[chosen] = (
                first + (sign * path).searchsorted(sign * through[chosen], "right") - 1
            )
            first = last
        return segments

    def _fibre_state(self, segment: int, row: Floats) -> dict[str, Floats]:
        """Laws with history are taken along the path again, as far as the state's node."""
        if self._replay is None or self._replay[1] > segment + 1:
            self._replay = (self._assembly.model(), 0)
        model, done = self._replay
        if self._assembly.remembers:
            for node in self._nodes[done : segment + 1]:
                tracing.visit(model, node[0], node[1], node[2], 1)
            self._replay = (model, segment + 1)
        tracing.visit(model, row[0], row[1], row[2], 0)
        u, v, _, initial = self.fibres.table
        strain = row[1] - row[0] * v - row[2] * u + initial
        return {"strain": strain, "stress": model.work[plane.STRESS].copy()}


def _turning_points(curvatures: Floats) -> tuple[Floats, Integers]:
    """The ends of the monotonic legs, and the leg of each curvature."""
    steps = np.sign(np.diff(curvatures, prepend=0.0))
    moving = np.flatnonzero(steps)
    starts = moving[1:][steps[moving[1:]] != steps[moving[:-1]]]
    legs = starts.searchsorted(np.arange(len(curvatures)), "right")
    return curvatures[np.append(starts - 1, -1)], legs
