"""What every code check has: the choice of mean or design values, and one way of reporting."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from fibersec import Member, Method, NoSolutionError, Result, range_warnings
from fibersec_methods.codes.caveats import design_caveats, general_caveats, girder_caveats
from fibersec_methods.codes.web import Web

TESTED_BEAMS = {
    "height": (125.0, 2200.0),
    "steel_ratio": (0.005, 0.066),
    "stirrup_ratio": (0.0, 0.0194),
}
"""The slender beams with which the codes for ordinary concrete were compared."""
FORCES = dict.fromkeys(["concrete_shear", "stirrup_shear", "tendon_shear", "crushing_limit"], "N")
"""The units of the values that every code reports."""


@dataclass(frozen=True)
class ShearCode(Method):
    """The base of the code checks."""

    main_values: ClassVar[tuple[str, ...]] = (
        "shear_capacity",
        "mode",
        "concrete_shear",
        "stirrup_shear",
        "crushing_limit",
    )

    design: bool = False
    """Whether to apply the code's safety factors to characteristic or specified strengths."""

    @property
    def takes_characteristic_strengths(self) -> bool:
        return self.design

    def factor(self, value: float) -> float:
        """A safety factor, which is 1 in a mean prediction."""
        return value if self.design else 1.0

    def report(
        self, member: Member, web: Web, values: Mapping[str, Any], warnings: Iterable[str]
    ) -> Result:
        capacity = values["shear_capacity"]
        if not capacity > 0.0:
            raise NoSolutionError("the code leaves this member no shear resistance")
        notes = [*warnings, *girder_caveats(member, web), *general_caveats(member, capacity)]
        if self.design:
            notes += design_caveats(member)
        if web.concrete != member.concrete:
            notes += range_warnings("the web's fc", web.fc, *self.tested_range["concrete.fc"])
        return Result(values, warnings=notes)


def governing(resistance: float, crushing_limit: float, tendons: float = 0.0) -> dict[str, Any]:
    """The capacity and mode of a web whose struts may crush first. Vp adds to both limits."""
    return {
        "shear_capacity": min(resistance, crushing_limit) + tendons,
        "mode": "web crushing" if crushing_limit <= resistance else "shear",
        "crushing_limit": crushing_limit + tendons,
        "tendon_shear": tendons,
    }
