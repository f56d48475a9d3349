"""The cross-section."""

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, InitVar, dataclass
from functools import cached_property
from typing import Annotated, Any, NamedTuple, TypeVar

import shapely
from annotated_types import MinLen

from fibersec.model.hoops import check_hoops
from fibersec.model.material import Material
from fibersec.model.overlap_checks import check_bars, check_regions
from fibersec.model.parts import Bars, Region, Stirrups
from fibersec.model.prestress import with_prestrains
from fibersec.parameters.base import Parameters
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Count, Point

T = TypeVar("T")
_CACHE_SIZE = 64


class Source(NamedTuple):
    """The drawing or mesh that a section was read from."""

    file: str
    units: str
    states_units: bool
    """Whether the units are the file's own."""
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Section(Parameters):
    """A cross-section of regions, bars and stirrups. It is checked when made, and cannot change."""

    regions: Annotated[tuple[Region, ...], MinLen(1)]
    """The regions of material, which may touch but not overlap."""
    bars: tuple[Bars, ...] = ()
    """Longitudinal reinforcement, inside the regions."""
    stirrups: Stirrups | None = None
    """Shear reinforcement."""
    _: KW_ONLY
    layers: Count = 200
    """Number of layers over the depth in a bending analysis."""
    bars_displace: bool = True
    """Whether the area of the bars is deducted from the material around them."""
    reference_point: Point | None = None
    """The point for the axial force and the moments; the gross centroid if not given."""
    _source: InitVar[Source | None] = None
    """`replace` passes it on, so that every result repeats its warnings."""

    def __post_init__(self, _source: Source | None) -> None:
        vars(self)["_source"] = _source
        at_most(self.bar_count, "bars")
        vertices = sum(int(shapely.get_num_coordinates(region.polygon)) for region in self.regions)
        at_most(vertices, "vertices")
        at_most(vertices * self.layers, "layers times vertices")
        check_regions(self.regions)
        vars(self)["_covers"] = check_bars(self.bars, self.outline)
        if self.stirrups and self.stirrups.shape in ("hoop", "spiral"):
            check_hoops(self.stirrups.shape, self.outline)
        if any(bars.effective_stress for bars in self.bars):
            bars = with_prestrains(self.regions, self.bars, self.bars_displace, self.origin)
            vars(self)["bars"] = bars

    @cached_property
    def bar_count(self) -> int:
        """Total number of bars."""
        return sum(len(bars.at) for bars in self.bars)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """The bounding box: minimum x, minimum y, maximum x and maximum y."""
        left, bottom, right, top = shapely.bounds(self.outline).tolist()
        return left, bottom, right, top

    @cached_property
    def outline(self) -> Any:
        """All regions as one shapely geometry."""
        if len(self.regions) == 1:
            return self.regions[0].polygon
        whole = shapely.union_all([region.polygon for region in self.regions])
        # Growing and shrinking closes the hairline gaps that round-off leaves between regions.
        gap = 1e-7 * whole.area**0.5
        closed = whole.buffer(gap, join_style="mitre").buffer(-gap, join_style="mitre")
        mended = closed.length < 0.999 * whole.length
        return shapely.orient_polygons(closed if mended else whole)

    @cached_property
    def origin(self) -> Point:
        """The reference point that is used: `reference_point`, or else the gross centroid."""
        if self.reference_point is not None:
            return self.reference_point
        x, y = shapely.get_coordinates(self.outline.centroid)[0].tolist()
        return x, y

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        """The distinct materials of regions and bars. Fields number them in this order."""
        found: list[Material] = []
        parts: tuple[Region | Bars, ...] = (*self.regions, *self.bars)
        for part in parts:
            if part.material not in found:
                found.append(part.material)
        return tuple(found)

    @cached_property
    def all_materials(self) -> tuple[Material, ...]:
        """The `materials`, followed by the material of the stirrups if it is a different one."""
        if self.stirrups and self.stirrups.material not in self.materials:
            return (*self.materials, self.stirrups.material)
        return self.materials

    @cached_property
    def is_staged(self) -> bool:
        """Whether a part was added when the member already had a curvature."""
        parts: tuple[Region | Bars, ...] = (*self.regions, *self.bars)
        return any(part.initial_strain and part.initial_strain.is_curved for part in parts)

    def _repr_svg_(self) -> str:
        """For Jupyter."""
        # The one import against the order of the layers: Jupyter looks for this hook on the class.
        from fibersec.export.sketch import sketch

        return sketch(self.regions, self.bars, self.all_materials, self.origin)

    def _memo(self, key: Hashable, make: Callable[[], T]) -> T:
        """Keep what a solver derives from this section, which can never go stale."""
        memo: dict[Hashable, T] = vars(self).setdefault("_cached", {})
        if (found := memo.get(key)) is None:
            if len(memo) >= _CACHE_SIZE:
                memo.clear()
            found = memo[key] = make()
        return found
