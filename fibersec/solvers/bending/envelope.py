"""The states in which a section fails, over the whole range of its axial force."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.errors import NoSolutionError
from fibersec.model.section import Section
from fibersec.solvers.assembly import assemble
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.axial_capacity import peak_force
from fibersec.solvers.bending.load_path import LoadPath, Point, fibres_for
from fibersec.solvers.bending.path_following import NO_START, NODE, NOT_FINITE, Occurrence, trace
from fibersec.solvers.bending.path_states import ROW, Reported
from fibersec.solvers.bending.strain_limit_sweep import COMPRESSION, TENSION, never_softens, sweep
from fibersec.solvers.bending.symmetry import View, view_of
from fibersec.solvers.mesh.fibres import cut, direction
from fibersec.solvers.model import EVENTS

_ROWS = slice(ROW.moment_x, ROW.axial_force + 1)
_CURVES = Reported._fields[_ROWS]
_STRAIN, _FORCE = _CURVES.index("axial_strain"), _CURVES.index("axial_force")
_VECTORS = np.array(
    [[_CURVES.index(f"{name}_{axis}") for name in ("moment", "curvature")] for axis in "xy"]
)
_JUST_BEYOND = 1.0 + thresholds.FORCE_TOLERANCE
"""Times a force: the least increase that equilibrium can tell from it."""
_CAVEATS = {
    "instability": "at some axial forces the section becomes unstable before any strain limit",
    "no limit": "at some axial forces no limit is met, and the moment is that at strains of 100%",
    "peak": "Note: at some axial forces the moment peaks before the limit, and the peak is higher; "
    'capacity = "peak" gives it',
}


class Envelope:
    """The failure envelope of axial force and moment, for one direction of bending.

    `angle` and `rotates` are as in `LoadPath`. Failure is the end of each load path, or with `peak`
    its maximum moment. States are returned as the columns of an array, whose rows are `CURVES`.
    """

    CURVES: Sequence[str] = _CURVES
    """Names of the rows in an array of states."""

    def __init__(
        self, section: Section, angle: float = 0.0, *, rotates: bool = False, peak: bool = False
    ) -> None:
        self._section, self._peak, self._may_rotate = section, peak, rotates
        assembly = assemble(fibres_for(section, angle, rotates)[0])
        self._never_softens = never_softens(assembly)
        self._turn_to(angle)
        self.warnings: list[str] = assembly.warnings
        """Warnings about the states that have been calculated so far."""
        self._followed: dict[tuple[bytes, float], Floats] = {}

    def turned(self, angle: float) -> "Envelope":
        """Return the envelope at another angle. The two share their warnings and cached paths."""
        other = object.__new__(Envelope)
        vars(other).update(vars(self))
        other._turn_to(angle)
        return other

    def _turn_to(self, angle: float) -> None:
        self._angle = angle
        self._fibres, self._rotates = fibres_for(self._section, angle, self._may_rotate)
        self.is_direct: bool = self._never_softens and not self._rotates
        """Whether no load path is needed: no law softens, and the neutral axis cannot rotate."""
        vars(self).pop("ends", None)

    @cached_property
    def ends(self) -> Floats:
        """The states at maximum tension and maximum compression, both at zero curvature."""
        ends = self._sweep(np.empty(0), 1.0) if self.is_direct else _unsolved(2)
        for column, side in enumerate((TENSION, COMPRESSION)):
            force, strain = ends[_FORCE, column], ends[_STRAIN, column]
            if not math.isfinite(force):
                ends[:, column] = self.unbent(self._most(side))
            elif abs(strain) >= thresholds.LARGEST_STRAIN and self._start_test()(force):
                ends[:, column] = self.unbent(force)  # no limit, but the force has levelled off
            if abs(ends[_STRAIN, column]) > thresholds.UNBOUNDED_STRAIN:
                kind = "tension" if side == TENSION else "compression"
                raise NoSolutionError(
                    f"the capacity in {kind} is unbounded: give the laws their strain limits"
                )
        (tension, squash), (stretched, squeezed) = ends[_FORCE], ends[_STRAIN]
        if not squash <= 0.0 <= tension or squeezed > stretched:
            raise NoSolutionError("the initial strains alone take the section past its limits")
        return ends

    def forces(self, count: int) -> Floats:
        """Return `count` evenly spaced axial forces from pure tension to the squash load.

        The force nearest to zero is set to zero.
        """
        tension, squash = self.ends[_FORCE].tolist()
        forces: Floats = tension + (squash - tension) / (count - 1) * np.arange(count)
        forces[-1] = squash
        if tension > 0.0 > squash:
            nearest = round(tension / (tension - squash) * (count - 1))
            forces[min(max(nearest, 1), count - 2)] = 0.0
        return forces

    def at(self, forces: Sequence[float] | Floats, *, opposite: bool = False) -> Floats:
        """The failure state under each axial force. `opposite` reverses the bending direction."""
        forces = np.ascontiguousarray(forces, dtype=float)
        if self.is_direct:
            table = self._sweep(forces, -1.0 if opposite else 1.0)[:, :-2]
        else:
            table = _unsolved(len(forces))
        if unsolved := np.isnan(table[_FORCE]).nonzero()[0].tolist():
            view = self._view(opposite)
            for column in unsolved:
                table[:, column] = self._follow_once(forces[column], opposite, view)
        return table

    def unbent(self, force: float) -> Floats:
        """The state at zero curvature under an axial force."""
        return _column(self.path(force, through=[0.0]).end, force)

    def path(
        self, force: float, *, opposite: bool = False, through: Sequence[float] | None = None
    ) -> LoadPath:
        """The `LoadPath` to the failure state under an axial force."""
        angle, rotates = self._angle + 180.0 * opposite, self._rotates
        return LoadPath(
            self._section, force, angle, rotates=rotates, through=through, open_ended=True
        )

    def _sweep(self, forces: Floats, sign: float) -> Floats:
        table = np.full((len(ROW), len(forces) + 2), np.nan)
        sweep(assemble(self._fibres).model(), forces, sign, *direction(self._angle), table)
        return table[_ROWS]

    def _view(self, opposite: bool) -> View | None:
        if self._rotates:
            return None
        angle = self._angle + 180.0 * opposite
        return view_of(assemble(cut(self._section, angle)), angle)

    def _follow_once(self, force: float, opposite: bool, view: View | None) -> Floats:
        """One path serves all the directions in which a symmetric section bends alike."""
        if view is None:
            return self._follow(force, opposite)
        key = (view.digest, force)
        if key not in self._followed:
            self._followed[key] = _in_axes(self._follow(force, opposite), view.axes.T)
        return _in_axes(self._followed[key], view.axes)

    def _follow(self, force: float, opposite: bool) -> Floats:
        path = self.path(force, opposite=opposite)
        needs_peak = self._peak or _CAVEATS["peak"] not in self.warnings
        peak = path.states([]).peak if needs_peak else path.end
        chosen = peak if self._peak else path.end
        notes = [*path.warnings, _CAVEATS.get(path.end_reason)]
        notes += [_CAVEATS["peak"]] if peak.exceeds(chosen) else []
        self.warnings += [note for note in notes if note and note not in self.warnings]
        return _column(chosen, force)

    def _start_test(self) -> Callable[[float], bool]:
        """Whether a path starts under a force. It is asked too often to build a `LoadPath`."""
        assembly = assemble(self._fibres)
        model, unbent = assembly.model(self._rotates), np.zeros(1)
        nodes: Any = np.empty(1, NODE)
        rest = (unbent, thresholds.GROWTH, False, nodes, Occurrence.zeros(len(EVENTS)))

        def starts(force: float) -> bool:
            status, _, _ = trace(model, assembly.fresh.history, (float(force), 0.0), *rest)
            if status == NOT_FINITE:
                assembly.blame_law(model)
            return status != NO_START

        return starts

    def _most(self, side: float) -> float:
        """The largest force under which a path starts."""
        starts = self._start_test()
        peak = peak_force(assemble(self._fibres).model(), side)
        if side * peak > 0.0 and starts(peak) and not starts(peak * _JUST_BEYOND):
            return peak
        low, high = 0.0, side * float(self._section.outline.area)
        while starts(high):
            low, high = high, 2.0 * high
        for _ in range(thresholds.FORCE_BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if starts(middle) else (low, middle)
        return low


def _column(point: Point, force: float) -> Floats:
    values = {**point._asdict(), "axial_force": force}
    return np.array([values[name] for name in _CURVES])


def _in_axes(column: Floats, axes: Floats) -> Floats:
    turned = column.copy()
    turned[_VECTORS] = axes @ column[_VECTORS]
    return turned


def _unsolved(count: int) -> Floats:
    return np.full((len(_CURVES), count), np.nan)
