"""What the layers of a drawing, or the tags of a mesh, stand for."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from fibersec.errors import InputError, add_to_message, located
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.composition import Piece
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.model.polygons import footprint
from fibersec.parameters.base import Parameters, build
from fibersec.quantities import Area, Point, SignedStrain, Stress

Units = Literal["mm", "cm", "m", "in", "ft"]
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
GIVE_UNITS = f"give units, one of {', '.join(MILLIMETRES)}"
FARTHEST = 1e15
"""In mm. Beyond it, a coordinate no longer holds a millimetre."""
_OF_BARS = ("area", "prestrain", "effective_stress", "slope", "web")


class Layer(NamedTuple):
    """All that is drawn under one name, in mm."""

    name: str
    area: Any
    """A shapely geometry, which may be empty."""
    bars: Mapping[float, Sequence[Point]] = {}
    """The centres for each diameter."""


class Contents(NamedTuple):
    """What a reader found in a file."""

    layers: list[Layer]
    units: str
    warnings: list[str]


@contextmanager
def explained_by(warnings: Sequence[str]) -> Iterator[None]:
    """What was doubtful in a drawing is often the real cause of an error."""
    try:
        yield
    except InputError as error:
        add_to_message(error, warnings)
        raise


@dataclass(frozen=True)
class Use(Parameters):
    material: Material | UniaxialLaw
    """Of all that is on the layer."""
    embedded: bool = False
    """Whether its outlines displace those around them."""
    initial_strain: Any = None
    """As `Region` and `Bars` take it."""
    area: Area | None = None
    """Of each bar, where that is not the area of its circle, as for a strand."""
    prestrain: SignedStrain = 0.0
    """Of its bars."""
    web: bool = False
    """Whether its bars are side steel."""
    slope: float = 0.0
    """Of its tendons."""
    effective_stress: Stress | None = None
    """Of its tendons, instead of `prestrain`."""
    bars: Material | UniaxialLaw | None = None
    """The material of its bar-sized circles, which then are bars wherever they lie."""
    holes: bool = False
    """Confirms that the bar-sized circles inside its outlines are voids."""

    def __post_init__(self) -> None:
        if self.bars and self.holes:
            raise InputError("give bars or holes, not both")

    @property
    def substance(self) -> Material:
        return self.material if isinstance(self.material, Material) else Material(self.material)


class Key:
    """The user's key to a drawing. As in CAD programs, the case of a name does not matter."""

    def __init__(self, materials: Mapping[Any, Any], ignore: Iterable[Any]) -> None:
        self._ignored = {str(name).casefold() for name in ignore}
        self._uses: dict[str, Use] = {}
        for name, use in materials.items():
            with located(f"materials.{name}"):
                if str(name).casefold() in self._uses:
                    raise InputError("it is given twice; case does not tell layers apart")
                table = use if isinstance(use, Mapping) else {"material": use}
                self._uses[str(name).casefold()] = build(Use, table)

    def ignores(self, name: str) -> bool:
        return name.casefold() in self._ignored

    def knows(self, name: str) -> bool:
        return name.casefold() in self._uses and not self.ignores(name)

    def use(self, name: str) -> Use:
        return self._uses[name.casefold()]

    def unknown(self, what: str, names: Iterable[str]) -> InputError:
        return InputError(
            f"no material is given for {what} {', '.join(map(repr, sorted(names)))}; "
            "give it one in materials or, if it is no part of the section, list it in ignore"
        )

    def parts(self, layers: Sequence[Layer]) -> tuple[list[Piece], list[Bars]]:
        if not layers:
            raise InputError("nothing is drawn in it, or all of it is ignored")
        pieces, bars = [], []
        for layer in layers:
            use, name = self.use(layer.name), f"layer {layer.name!r}"
            with located(name):
                if not layer.area.is_empty:
                    if not use.bars and any(getattr(use, option) for option in _OF_BARS):
                        raise InputError(
                            "area, prestrain, effective_stress, slope and web "
                            "are for layers with only bars"
                        )
                    region = Region(use.material, layer.area, initial_strain=use.initial_strain)
                    envelope = footprint(region.polygon) if use.embedded else None
                    pieces.append(Piece(name, region, envelope))
                if use.area and len(layer.bars) > 1:
                    raise InputError("one area is given, but its circles differ in size")
                options = {key: getattr(use, key) for key in (*_OF_BARS, "initial_strain")}
                options["material"] = use.bars or use.material
                for diameter, centres in layer.bars.items():
                    bars.append(build(Bars, {**options, "at": centres, "diameter": diameter}))
        return pieces, bars
