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
    """An area of one material.

    `polygon` is a shape, a shapely polygon or a list of points. Any `holes` are cut out of it.
    """

    material: Material
    """Material of the region."""
    polygon: Outline
    """The outline and its holes, as a shapely geometry."""
    initial_strain: StrainPlane | None
    """Strain added to the strain of the section: a number, or `{"cast_at": plane}` for a part that
    is cast when the section already has that strain plane."""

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
        """Area of the region, with no deduction for bars."""
        return float(self.polygon.area)


@dataclass(frozen=True)
class Bars(Parameters):
    """Equal bars, strands or layers of reinforcement, centred on the points `at`."""

    material: _MaterialOrLaw
    """Material of the bars, or only its law."""
    at: Annotated[tuple[Point, ...], MinLen(1)]
    """The x and y of the centre of each bar."""
    _: KW_ONLY
    area: Area | None = None
    """Area of one bar. If `diameter` is also given, `area` is used for the force in the bar."""
    diameter: _Diameter | None = None
    """Diameter of one bar, or a bar size such as "#8" or "25M"."""
    prestrain: SignedStrain = 0.0
    """Strain added to the strain of the section. It is positive for a tensioned strand."""
    initial_strain: Any = None
    """Initial strain of bars added to a loaded member, as in `Region`. It adds to `prestrain`."""
    width: Length | None = None
    """If given, each bar is a horizontal layer of this width instead of a round bar."""
    web: bool = False
    """Marks side or web bars. They carry stress, but are not tension or compression steel."""
    slope: _Slope = 0.0
    """Slope of a tendon (rise / run). It is positive if its vertical force opposes the shear."""
    effective_stress: Stress | None = None
    """Stress in a tendon after all losses, under prestress alone; instead of `prestrain`."""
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
        """Area of one bar, from `area` or else from `diameter`."""
        return self.area or area_of(self.diameter or 0.0)

    @property
    def radius(self) -> float:
        """Radius of a round bar of area `bar_area`."""
        return math.sqrt(self.bar_area / math.pi)

    @property
    def vertical_share(self) -> float:
        """Ratio of the vertical force to the force along the bars: sin(atan(slope))."""
        return self.slope / math.hypot(1.0, self.slope)

    def _stressed(self, prestrain: float) -> "Bars":
        """A copy with the prestrain that gives the effective stress in one section."""
        bars = copy(self)
        vars(bars).update(prestrain=prestrain, _derived=(self.effective_stress, prestrain))
        return bars


@dataclass(frozen=True)
class Stirrups(Parameters):
    """Vertical shear reinforcement, given by `area`, by `diameter` and `legs`, or by `ratio`."""

    material: _MaterialOrLaw
    """Material of the stirrups, or only its law."""
    _: KW_ONLY
    spacing: Length | None = None
    """Spacing s along the member, or the pitch of a spiral."""
    area: Area | None = None
    """Total area Av of all legs of one stirrup."""
    diameter: _Diameter | None = None
    """Bar diameter of one leg, or a bar size such as "#4"."""
    legs: Count = 2
    """Number of legs that cross the web. It is used only with `diameter`."""
    ratio: Fraction | None = None
    """Shear reinforcement ratio, Av / (bw s)."""
    cover: LengthOrZero | None = None
    """Clear cover to the stirrups."""
    shape: Literal["straight", "hoop", "spiral"] | None = None
    """Straight legs, circular hoops or a spiral. By default hoops in a circle, else straight."""

    def __post_init__(self) -> None:
        if [self.area, self.diameter, self.ratio].count(None) != 2:
            raise InputError("give exactly one of area, diameter and ratio")
        if self.spacing is None and (self.ratio is None or self.shape == "spiral"):
            raise InputError("missing spacing")

    def area_per_length(self, web_width: float) -> float:
        """Stirrup area per unit length, Av / s. `web_width` is used only with `ratio`."""
        if self.ratio is not None:
            return self.ratio * web_width
        area = self.area or self.legs * area_of(self.diameter or 0.0)
        return area / (self.spacing or math.inf)
