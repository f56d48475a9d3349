"""Annotations that give a parameter its unit and its allowed range."""

from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Gt, Le, Lt


@dataclass(frozen=True)
class Unit:
    """The unit of a number: `Annotated[float, Unit("N/mm")]`. The empty string is a pure ratio."""

    symbol: str


Angle = Annotated[float, Unit("deg")]
Area = Annotated[float, Unit("mm^2"), Gt(0)]
Coordinate = Annotated[float, Unit("mm")]
Count = Annotated[int, Ge(1), Le(1_000_000)]
Curvature = Annotated[float, Unit("1/mm")]
Force = Annotated[float, Unit("N")]
Fraction = Annotated[float, Unit(""), Ge(0), Le(1)]
Length = Annotated[float, Unit("mm"), Gt(0)]
LengthOrZero = Annotated[float, Unit("mm"), Ge(0)]
Modulus = Annotated[float, Unit("MPa"), Gt(0)]
Moment = Annotated[float, Unit("N mm")]
Point = tuple[Coordinate, Coordinate]
Positive = Annotated[float, Unit(""), Gt(0)]
SignedStrain = Annotated[float, Unit(""), Ge(-1), Le(1)]
SignedStress = Annotated[float, Unit("MPa")]
Strain = Annotated[float, Unit(""), Gt(0), Lt(1)]
Stress = Annotated[float, Unit("MPa"), Gt(0)]
StressOrZero = Annotated[float, Unit("MPa"), Ge(0)]
