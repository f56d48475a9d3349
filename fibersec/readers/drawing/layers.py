"""What the layers of a drawing, or the tags of a mesh, stand for."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from fibersec.errors import InputError, located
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


class Layer(NamedTuple):
    """All that is drawn under one name, in mm."""

    name: str
    area: Any
    """A shapely geometry, which may be empty."""
    bars: Mapping[float, Sequence[Point]] = {}
    """The centres for each diameter."""


@dataclass(frozen=True)
class _Use(Parameters):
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


class Key:
    """The user's key to a drawing. As in CAD programs, the case of a name does not matter."""

    def __init__(self, materials: Mapping[Any, Any], ignore: Iterable[Any]) -> None:
        self._ignored = {str(name).casefold() for name in ignore}
        self._uses: dict[str, _Use] = {}
        for name, use in materials.items():
            with located(f"materials.{name}"):
                if str(name).casefold() in self._uses:
                    raise InputError("it is given twice; case does not tell layers apart")
                table = use if isinstance(use, Mapping) else {"material": use}
                self._uses[str(name).casefold()] = build(_Use, table)

    def ignores(self, name: str) -> bool:
        return name.casefold() in self._ignored

    def knows(self, name: str) -> bool:
        return name.casefold() in self._uses and not self.ignores(name)

    def unknown(self, what: str, names: Iterable[str]) -> InputError:
        return InputError(
            f"no material is given for {what} {', '.join(map(repr, sorted(names)))}; "
            "give it one in materials, or list it in ignore"
        )

    def parts(self, layers: Sequence[Layer]) -> tuple[list[Piece], list[Bars]]:
        if not layers:
            raise InputError("nothing is drawn in it, or all of it is ignored")
        pieces, bars = [], []
        for layer in layers:
            use, name = self._uses[layer.name.casefold()], f"layer {layer.name!r}"
            with located(name):
                if not layer.area.is_empty:
                    if use.area or use.prestrain or use.web or use.slope or use.effective_stress:
                        raise InputError(
                            "area, prestrain, effective_stress, slope and web "
                            "are for layers with only bars"
                        )
                    region = Region(use.material, layer.area, initial_strain=use.initial_strain)
                    envelope = footprint(region.polygon) if use.embedded else None
                    pieces.append(Piece(name, region, envelope))
                if use.area and len(layer.bars) > 1:
                    raise InputError("one area is given, but its circles differ in size")
                options = {key: value for key, value in vars(use).items() if key != "embedded"}
                for diameter, centres in layer.bars.items():
                    bars.append(build(Bars, {**options, "at": centres, "diameter": diameter}))
        return pieces, bars
