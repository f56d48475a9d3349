"""The fibre solver as methods use it: a loading path, and states on it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec.arrays import Floats
from fibersec.errors import InputError, NoSolutionError
from fibersec.model.material import Material
from fibersec.model.section import Section
from fibersec.solvers import plane, tracing
from fibersec.solvers.assembly import assemble
from fibersec.solvers.fibres import Fibres, cut, cut_grid, direction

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


class States:
    """States in equilibrium at chosen points of a path."""

    def __init__(self, path: "LoadPath", table: Floats) -> None:
        self._path, self._table = path, table

    def __len__(self) -> int:
        return int(self._table.shape[1]) - 1

    @property
    def peak(self) -> Point:
        """The largest moment on the whole path, in the direction in which it first bends."""
        return Point(*self._table[:7, -1].tolist())

    def curves(self) -> dict[str, Floats]:
        return dict(zip(tracing.REPORTED, self._table[:8, :-1], strict=False))

    def fibre_state(self, step: int) -> dict[str, Floats]:
        """Each fibre's strain and stress."""
        curvature, *_, axial, _, lateral, node = self._table[:, :-1][:, step].tolist()
        return self._path._fibre_state(int(node), curvature, axial, lateral)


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
        self._force, self._rotates, self._axis = float(axial_force), rotates, direction(angle)
        self._model = self._assembly.model(rotates)
        self._through = None if through is None else np.array(through, dtype=float)
        self._replay: tuple[plane.Model, int] | None = None
        self._trace(_ONWARD if self._through is None else _turning_points(self._through))

    def __getstate__(self) -> dict[str, Any]:
        # Compiled laws are addresses, which mean nothing in another process.
        return {**vars(self), "_assembly": None, "_model": None, "_replay": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        assembly = assemble(state["fibres"])
        vars(self).update(state, _assembly=assembly, _model=assembly.model(state["_rotates"]))

    def _trace(self, turns: Floats) -> None:
        assembly, found = self._assembly, np.empty((4, 2), dtype=np.int64)
        growth = _CAREFUL_GROWTH if assembly.remembers else _GROWTH
        history = (assembly.fresh_memory, self._force, turns, growth, assembly.remembers)
        status, room = tracing.NO_ROOM, 64 * len(turns)
        while status == tracing.NO_ROOM and room < 10_000_000:
            room *= 4
            nodes = np.empty((room, 8))
            status, count = tracing.trace(self._model, *history, nodes, found)
        if status == tracing.NOT_FINITE:
            assembly.blame_law(self._model)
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
        self._nodes, self._found = nodes[:count], found.tolist()
        self.end_reason: str = "instability" if status == tracing.UNSTABLE else "last curvature"
        """Or "crushing" or "rupture". Instability means that there is no equilibrium beyond."""
        limit = None
        if status == tracing.LIMIT:
            self.end_reason = "crushing" if self._found[tracing.CRUSHING][0] >= 0 else "rupture"
            limit = self.event(self.end_reason)
        self.end: Point = limit or self._point(count - 1)

    @property
    def warnings(self) -> list[str]:
        return self._assembly.warnings

    def event(self, name: str) -> Point | None:
        """Where "cracking", "yielding", "crushing" or "rupture" first occurs, if it does."""
        node, block = self._found[_EVENTS.index(name)]
        return None if node < 0 else self._point(node, self.fibres.blocks[block].part.material)

    def _point(self, node: int, material: Material | None = None) -> Point:
        return Point(*tracing.in_section_axes(self._nodes[node].tolist(), *self._axis), material)

    def states(self, at: int | Sequence[float] | Floats | None = None) -> States:
        """The states at some curvatures, in the order of the path, or at so many equal steps.

        By default, the states at `through`, or else at the solver's own steps.
        """
        if isinstance(at, int):
            if self._through is not None:
                raise InputError("equal steps need a path without `through`")
            table = np.empty((len(tracing.REPORTED), at + 2))
            table[0] = np.arange(at + 2.0) * (self.end.curvature / at)
            table[0, at] = self.end.curvature
        else:
            default = self._nodes[:, 0] if self._through is None else self._through
            table = np.empty((len(tracing.REPORTED), len(default if at is None else at) + 1))
            table[0, :-1] = default if at is None else at
        path = (self._assembly.fresh_memory, self._force, self._nodes, self._assembly.remembers)
        solved = tracing.sample(self._model, *path, *self._axis, table)
        if solved < table.shape[1] - 1:
            end = self.end
            cause = (
                f"{self.end_reason} of {end.material.name!r}" if end.material else self.end_reason
            )
            raise NoSolutionError(
                f"a curvature of {table[0, solved]:.6g} /mm cannot be reached: the path ends at "
                f"{end.curvature:.6g} /mm by {cause}"
            )
        return States(self, table)

    def _fibre_state(
        self, node: int, curvature: float, axial: float, lateral: float
    ) -> dict[str, Floats]:
        """Laws with history are taken along the path again, as far as the state's node."""
        if self._replay is None or self._replay[1] > node + 1:
            self._replay = (self._assembly.model(), 0)
        model, done = self._replay
        if self._assembly.remembers:
            for passed in self._nodes[done : node + 1]:
                tracing.visit(model, passed[0], passed[1], passed[2], 1)
            self._replay = (model, node + 1)
        tracing.visit(model, curvature, axial, lateral, 0)
        u, v, _, initial = self.fibres.table
        strain = axial - curvature * v - lateral * u + initial
        return {"strain": strain, "stress": model.work[plane.STRESS].copy()}


def _turning_points(curvatures: Floats) -> Floats:
    """The ends of the monotonic legs."""
    steps = np.sign(np.diff(curvatures, prepend=0.0))
    moving = np.flatnonzero(steps)
    starts = moving[1:][steps[moving[1:]] != steps[moving[:-1]]]
    turns: Floats = curvatures[np.append(starts - 1, -1)]
    return turns
