"""What every code check has: the choice of mean or design values, and one way of reporting."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fibersec import Member, Method, NoSolutionError, Result
from fibersec_methods.codes.caveats import general_caveats

TESTED_BEAMS = {
    "height": (125.0, 2200.0),
    "steel_ratio": (0.005, 0.066),
    "stirrup_ratio": (0.0, 0.0194),
}
"""The slender beams with which the codes for ordinary concrete were compared."""


@dataclass(frozen=True)
class ShearCode(Method):
    """The base of the code checks."""

    design: bool = False
    """Apply the code's safety factors, and read the strengths as characteristic or specified."""

    def factor(self, value: float) -> float:
        """A safety factor, which is 1 in a mean prediction."""
        return value if self.design else 1.0

    def report(self, member: Member, values: Mapping[str, Any], warnings: Iterable[str]) -> Result:
        capacity = values["shear_capacity"]
        if not capacity > 0.0:
            raise NoSolutionError("the code leaves this member no shear resistance")
        return Result(values, warnings=[*warnings, *general_caveats(member, capacity)])


def clamp(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)


def governing(resistance: float, crushing_limit: float) -> dict[str, Any]:
    """The capacity and mode of a web whose resistance the struts may cut short."""
    return {
        "shear_capacity": min(resistance, crushing_limit),
        "mode": "web crushing" if crushing_limit <= resistance else "shear",
        "crushing_limit": crushing_limit,
    }
