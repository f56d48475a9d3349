"""The states in which a section fails, over the whole range of its axial force."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fibersec._types import Floats
from fibersec.errors import NoSolutionError
from fibersec.model.section import Section
from fibersec.solvers.assembly import assemble
from fibersec.solvers.bending.equilibrium import LARGEST_STRAIN
from fibersec.solvers.bending.load_path import GROWTH, LoadPath, Point, fibres_for
from fibersec.solvers.bending.path_states import REPORTED
from fibersec.solvers.bending.strain_limit_sweep import never_softens, sweep
from fibersec.solvers.mesh.fibres import direction

_ROWS = slice(2, 8)
_HALVINGS = 45
_CAVEATS = {
    "instability": "at some axial forces the section becomes unstable before any strain limit",
    "no limit": "at some axial forces no limit is met, and the moment is that at strains of 100%",
    "peak": "at some axial forces the moment peaks before the limit, and the peak is higher; "
    'capacity = "peak" gives it',
}


class Envelope:
    """Where each `LoadPath` at one angle ends, or with `peak` where its moment is largest.

    States are the columns of a table, whose rows `CURVES` names.
    """

    CURVES = REPORTED[_ROWS]

    def __init__(
        self, section: Section, angle: float = 0.0, *, rotates: bool = False, peak: bool = False
    ) -> None:
        self._section, self._angle, self._peak = section, angle, peak
        self._fibres, self._rotates = fibres_for(section, angle, rotates)
        assembly = assemble(self._fibres)
        self._is_direct = not self._rotates and never_softens(assembly)
        self.warnings: list[str] = assembly.warnings
        """About the states found so far."""

    @cached_property
    def ends(self) -> Floats:
        """The unbent section under the most tension, and under the most compression."""
        ends = self._sweep(np.empty(0), 1.0) if self._is_direct else np.full((6, 2), np.nan)
        for column, side in enumerate((1.0, -1.0)):
            force, strain = ends[5, column], ends[4, column]
            if not math.isfinite(force):
                ends[:, column] = self.unbent(self._most(side))
            elif abs(strain) >= LARGEST_STRAIN and self._starts(force):
                ends[:, column] = self.unbent(force)  # no limit, but the force has levelled off
            if abs(ends[4, column]) > 0.9 * LARGEST_STRAIN:
                kind = "tension" if side > 0 else "compression"
                raise NoSolutionError(
                    f"the capacity in {kind} is unbounded: give the laws their strain limits"
                )
        if not ends[5, 1] <= 0.0 <= ends[5, 0] or ends[4, 1] > ends[4, 0]:
            raise NoSolutionError("the initial strains alone take the section past its limits")
        return ends

    def forces(self, count: int) -> Floats:
        """Even steps from pure tension to squash. The step nearest to zero is moved onto it."""
        tension, squash = self.ends[5].tolist()
        forces: Floats = tension + (squash - tension) / (count - 1) * np.arange(count)
        forces[-1] = squash
        if tension > 0.0 > squash:
            nearest = round(tension / (tension - squash) * (count - 1))
            forces[min(max(nearest, 1), count - 2)] = 0.0
        return forces

    def at(self, forces: Sequence[float] | Floats, *, opposite: bool = False) -> Floats:
        """The failure under each axial force, bent at the envelope's angle or the `opposite`."""
        forces = np.ascontiguousarray(forces, dtype=float)
        if self._is_direct:
            table = self._sweep(forces, -1.0 if opposite else 1.0)[:, :-2]
        else:
            table = np.full((6, len(forces)), np.nan)
        for column in np.isnan(table[0]).nonzero()[0]:
            table[:, column] = self._follow(forces[column], opposite)
        return table

    def unbent(self, force: float) -> Floats:
        """The state from which both directions of bending start."""
        return _column(self.path(force, through=[0.0]).end, force)

    def path(
        self, force: float, *, opposite: bool = False, through: Sequence[float] | None = None
    ) -> LoadPath:
        """The way to one state of the envelope."""
        angle, rotates = self._angle + 180.0 * opposite, self._rotates
        return LoadPath(
            self._section, force, angle, rotates=rotates, through=through, open_ended=True
        )

    def _sweep(self, forces: Floats, sign: float) -> Floats:
        table = np.full((len(REPORTED), len(forces) + 2), np.nan)
        sweep(assemble(self._fibres).model(), forces, sign, GROWTH, *direction(self._angle), table)
        return table[_ROWS]

    def _follow(self, force: float, opposite: bool) -> Floats:
        path = self.path(force, opposite=opposite)
        peak = path.states([]).peak
        chosen = peak if self._peak else path.end
        notes = [*path.warnings, _CAVEATS.get(path.end_reason)]
        notes += [_CAVEATS["peak"]] if peak.exceeds(chosen) else []
        self.warnings += [note for note in notes if note and note not in self.warnings]
        return _column(chosen, force)

    def _starts(self, force: float) -> bool:
        try:
            self.unbent(force)
        except NoSolutionError:
            return False
        return True

    def _most(self, side: float) -> float:
        """The largest force under which a path starts."""
        low, high = 0.0, side * float(self._section.outline.area)
        while self._starts(high):
            low, high = high, 2.0 * high
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self._starts(middle) else (low, middle)
        return low


def _column(point: Point, force: float) -> Floats:
    return np.array([*point[2:7], force])
