"""What a section is made of."""

import math
from copy import copy
from dataclasses import KW_ONLY, InitVar, dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

from annotated_types import Ge, Le, MinLen
from pydantic import PlainValidator, WrapValidator

from fibersec.errors import InputError
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.initial_strain import StrainPlane, as_initial_strain
from fibersec.model.material import Material
from fibersec.model.polygons import Outline, as_outline
from fibersec.parameters.base import Parameters
from fibersec.quantities import (
    Area,
    Count,
    Fraction,
    Length,
    LengthOrZero,
    Point,
    SignedStrain,
    Stress,
    Unit,
)
from fibersec.units.bar_sizes import BarSize, area_of


def _as_material(material: Material | UniaxialLaw) -> Material:
    if isinstance(material, Material):
        return material
    if not isinstance(material, UniaxialLaw):
        raise InputError("the material should be a Material or a law")
    return Material(material)


# A bare law is accepted wherever a material is.
_MaterialOrLaw = Annotated[Material, PlainValidator(_as_material)]
# A size such as "#4" keeps its nominal area, which a plain number would lose.
_Diameter = Annotated[
    Length, WrapValidator(lambda size, check: size if isinstance(size, BarSize) else check(size))
]
# No tendon is steeper than about 27 degrees, so a larger number is in degrees or percent.
_Slope = Annotated[float, Unit(""), Ge(-0.5), Le(0.5)]


@dataclass(frozen=True, init=False)
class Region(Parameters):
    """An area of one material: a shape, a shapely polygon or a list of points, less any holes."""

    material: Material
    """What fills it."""
    polygon: Outline
    """Its outline and holes."""
    initial_strain: StrainPlane | None
    """Added to the section's strain: a number, or `{"cast_at": an earlier stage's strain}`."""

    def __init__(
        self,
        material: Material | UniaxialLaw,
        polygon: Any,
        holes: Any = (),
        *,
        initial_strain: Any = None,
    ) -> None:
        vars(self).update(
            material=_as_material(material),
            polygon=as_outline(polygon, holes),
            initial_strain=as_initial_strain(initial_strain),
        )

    @cached_property
    def area(self) -> float:
        return float(self.polygon.area)


@dataclass(frozen=True)
class Bars(Parameters):
    """Equal bars, strands or layers of steel, centred on the points `at`."""

    material: _MaterialOrLaw
    """What they are made of."""
    at: Annotated[tuple[Point, ...], MinLen(1)]
    """The centre of each."""
    _: KW_ONLY
    area: Area | None = None
    """Of each bar. If `diameter` is given too, that is used only for bond and crack spacing."""
    diameter: _Diameter | None = None
    """Of each bar, or a size such as "#8" or "25M"."""
    prestrain: SignedStrain = 0.0
    """Added to the section's strain; positive for a tensioned strand."""
    initial_strain: Any = None
    """As for a region, for bars added to a loaded member. It adds to `prestrain`."""
    width: Length | None = None
    """Makes each a horizontal layer of this width instead of a round bar."""
    web: bool = False
    """Side or web steel: it carries stress, but is not counted as tension or compression steel."""
    slope: _Slope = 0.0
    """A tendon's rise over run; positive if its vertical force opposes the applied shear."""
    effective_stress: Stress | None = None
    """A tendon's stress after all losses, under prestress alone; instead of `prestrain`."""
    _derived: InitVar[tuple[float, float] | None] = None
    """The effective stress and the prestrain that a section found; `replace` passes them on."""

    def __post_init__(self, _derived: tuple[float, float] | None) -> None:
        if _derived and self.effective_stress:
            stress, prestrain = _derived
            if self.prestrain == prestrain:  # the next section derives its own
                vars(self)["prestrain"] = 0.0
            elif self.effective_stress == stress:  # a new prestrain takes its place
                vars(self)["effective_stress"] = None
        if self.effective_stress and self.prestrain:
            raise InputError("give prestrain or effective_stress, not both")
        vars(self)["initial_strain"] = as_initial_strain(self.initial_strain)
        if self.area is None and self.diameter is None:
            raise InputError("give area or diameter")
        if self.area and self.diameter and not self.width:
            ratio = self.area / (math.pi * self.diameter**2 / 4)
            if not 0.6 < ratio < 1.1:  # a strand fills about 78% of its circle
                raise InputError(f"area {self.area:g} and diameter {self.diameter:g} disagree")

    @property
    def bar_area(self) -> float:
        return self.area or area_of(self.diameter or 0.0)

    @property
    def radius(self) -> float:
        """Of a round bar of this area."""
        return math.sqrt(self.bar_area / math.pi)

    @property
    def vertical_share(self) -> float:
        """The vertical force over the force along the bars: sin(atan(slope))."""
        return self.slope / math.hypot(1.0, self.slope)

    def _stressed(self, prestrain: float) -> "Bars":
        """A copy with the prestrain that gives the effective stress in one section."""
        bars = copy(self)
        vars(bars).update(prestrain=prestrain, _derived=(self.effective_stress, prestrain))
        return bars


@dataclass(frozen=True)
class Stirrups(Parameters):
    """Vertical shear reinforcement, by `area`, by `diameter` and `legs`, or as a `ratio`."""

    material: _MaterialOrLaw
    """What they are made of."""
    _: KW_ONLY
    spacing: Length | None = None
    """Along the member."""
    area: Area | None = None
    """Of all legs at one place along the member."""
    diameter: _Diameter | None = None
    """Of one leg, or a size such as "#4"."""
    legs: Count = 2
    """How many legs of that diameter cross the web."""
    ratio: Fraction | None = None
    """Av / (web width x spacing)."""
    cover: LengthOrZero | None = None
    """Clear cover to the stirrups."""
    shape: Literal["straight", "hoop", "spiral"] | None = None
    """Straight legs, circular hoops or a spiral. If not given, hoops in a circle, else straight."""

    def __post_init__(self) -> None:
        if [self.area, self.diameter, self.ratio].count(None) != 2:
            raise InputError("give exactly one of area, diameter and ratio")
        if self.spacing is None and (self.ratio is None or self.shape == "spiral"):
            raise InputError("missing spacing")

    def area_per_length(self, web_width: float) -> float:
        if self.ratio is not None:
            return self.ratio * web_width
        area = self.area or self.legs * area_of(self.diameter or 0.0)
        return area / (self.spacing or math.inf)
