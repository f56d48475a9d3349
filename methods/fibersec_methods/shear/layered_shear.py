import math
from dataclasses import dataclass, replace
from typing import Annotated

from annotated_types import Ge

from fibersec import InputError, Member, NoSolutionError, Result
from fibersec.quantities import Coordinate, Force, Moment, Unit
from fibersec_methods.common.member_quantities import critical_lever, flexural_moment
from fibersec_methods.common.root_finding import edge
from fibersec_methods.shear.base import CURVE_UNITS, LayeredMethod
from fibersec_methods.shear.results import capacity_result

_SHORT_SPAN = 2.5
_MOST_DOUBLINGS = 20
"""Compression cannot raise a flexural strength a million times."""


@dataclass(frozen=True, kw_only=True)
class LayeredShear(LayeredMethod):
    """Response of a section to axial force, moment and shear. Each layer is a membrane element."""

    units = {
        **CURVE_UNITS,
        "section_shear": "N",
        "flexural_limit": "N",
        "moment_to_shear": "mm",
        "peak_crack_width": "mm",
        "initial_moment": "N mm",
    }
    main_values = ("shear_capacity", "mode")
    tested_range = {"height": (120, 2200), "concrete.fc": (6, 130)}

    moment_to_shear: Coordinate | None = None
    """dM/dV at the section; negative for hogging. By default it is M/V at dv from the load, or at
    the middle of the shear span if that is nearer to the load."""
    flexure_limit: bool = True
    """Whether the flexural strength at the load limits the capacity."""
    initial_moment: Moment | None = None
    """Moment applied before the shear increases. The default is zero, unless staging, prestress or
    the axial force requires a moment. A warning then gives its value."""
    initial_shear: Annotated[Force, Ge(0)] = 0.0
    """Shear applied together with the initial moment. The capacity includes it."""
    axial_to_shear: Annotated[float, Unit("")] = 0.0
    """dN/dV: the change of the axial force with the shear; tension is positive."""

    def run(self, member: Member) -> Result:
        lever = self.moment_to_shear
        if lever is None and member.shear_span is None:
            raise InputError(
                "missing input: shear_span of the member, or the option moment_to_shear"
            )
        lever = critical_lever(member) if lever is None else lever + 0.0
        path = self.path(
            member,
            lever,
            initial_moment=self.initial_moment,
            initial_shear=self.initial_shear,
            axial_to_shear=self.axial_to_shear,
        )
        span = math.copysign(member.shear_span or lever, lever)
        limit = self._flexural_limit(member, span) if self.flexure_limit and span else None
        warnings = self.notes(member, path)
        depth = (member.upside_down() if lever < 0.0 else member).tension_steel.depth
        if member.shear_span and member.shear_span < _SHORT_SPAN * depth * 0.99:
            warnings.append(
                "Note: arch action is left out, which is conservative for such a short span"
            )
        return capacity_result(path, lever, limit, warnings)

    def _flexural_limit(self, member: Member, span: float) -> float | None:
        """The total shear at which the section at the load fails in bending, if it ever does."""
        initial = math.copysign(1.0, span) * (self.initial_moment or 0.0)

        def spare(added: float) -> float:
            force = member.axial_force + self.axial_to_shear * added
            loaded = replace(member, axial_force=force) if added else member
            return flexural_moment(loaded, hogging=span < 0.0) - initial - abs(span) * added

        def holds(added: float) -> bool:
            try:
                return spare(added) >= 0.0
            except (InputError, NoSolutionError):  # the axial force alone is too much
                return False

        if (added := spare(0.0) / abs(span)) <= 0.0:
            raise NoSolutionError("the initial moment exceeds the section's flexural strength")
        if self.axial_to_shear:
            inside = 0.0
            for _ in range(_MOST_DOUBLINGS):
                if not holds(added):
                    return self.initial_shear + edge(holds, inside, added)
                inside, added = added, 2.0 * added
            return None
        return self.initial_shear + added
