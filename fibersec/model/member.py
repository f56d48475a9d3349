"""A member, and the quantities that shear theories derive from its geometry.

Shear theories bend the member about x with the top in compression, so a hogging member is turned
upside down before they get it.
"""

import math
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.model.hoops import is_circle, is_round
from fibersec.model.material import Material
from fibersec.model.mirror import mirrored
from fibersec.model.parts import Bars
from fibersec.model.polygons import ROUND_OFF, edges_of, width_at
from fibersec.model.section import Section
from fibersec.parameters.base import Parameters
from fibersec.quantities import Force, Length

_BESIDE = 2 * ROUND_OFF
"""Of the height: just past a vertex and any others at its level."""


class SteelGroup(NamedTuple):
    """Some of a member's bars, taken together. An empty group has no area and no depth."""

    area: float
    depth: float
    """From the top face to the centroid."""
    shares: tuple[tuple[Bars, float], ...]
    """Each set of bars, with the area that it has in this group."""

    def mean(self, fact: str) -> float:
        """A material fact such as `fy`, averaged by area."""
        total = sum(bars.material.require(fact) * area for bars, area in self.shares)
        return total / self.area if self.area else 0.0


@dataclass(frozen=True)
class Member(Parameters):
    """A section with its loading."""

    section: Section
    """The cross-section."""
    _: KW_ONLY
    shear_span: Length | None = None
    """Shear span a, which is M/V at the load or at the end of a column."""
    axial_force: Force = 0.0
    """Axial force; tension is positive."""
    load_plate: Length | None = None
    """Length of the bearing plate under the load, along the member."""
    support_plate: Length | None = None
    """Length of the bearing plate at the support, along the member."""
    assumptions: tuple[str, ...] = ()
    """Notes on assumed inputs, which every result repeats in its warnings.

    A note that starts with "Check: " is listed as a doubt.
    """
    hogging: bool = False
    """If true, the top is in tension. Shear methods and `pushover` then turn the section over."""

    def upside_down(self) -> "Member":
        """Return a copy with the section mirrored about mid-height, and `hogging` false."""
        section = self.section._memo("mirrored", lambda: mirrored(self.section))
        return replace(self, section=section, hogging=False)

    def require(self, name: str) -> float:
        """Return an input of the member, such as "shear_span". Raise InputError if missing."""
        value: float | None = getattr(self, name)
        if value is None:
            raise InputError(f"missing input: {name} of the member")
        return value

    @cached_property
    def bottom(self) -> float:
        """The y coordinate of the lowest point."""
        return self.section.bounds[1]

    @cached_property
    def top(self) -> float:
        """The y coordinate of the highest point."""
        return self.section.bounds[3]

    @property
    def height(self) -> float:
        """Overall height h of the section."""
        return self.top - self.bottom

    @property
    def gross_area(self) -> float:
        """Total area of the regions, with no deduction for bars."""
        return float(self.section.outline.area)

    def width(self, depth: float) -> float:
        """The total width just above `depth`, which is measured from the top face."""
        return float(width_at(edges_of(self.section.outline), self.top - depth))

    @cached_property
    def shape(self) -> str:
        """Shape found from the outline: "rectangle", "T", "I", "circle" or "other"."""
        outline = self.section.outline
        if is_circle(outline):
            return "circle"
        widths = [width for _, _, width in self._blocks]
        if not math.isclose(sum(w * (b - a) for a, b, w in self._blocks), outline.area):
            return "other"
        if len(widths) == 1:
            return "rectangle"
        if len(widths) == 2 and widths[0] > widths[1]:
            return "T"
        return "I" if len(widths) == 3 and widths[0] > widths[1] < widths[2] else "other"

    @cached_property
    def _slices(self) -> list[tuple[float, float, float]]:
        """Upper depth, lower depth and least width between the vertices' levels, from the top."""
        edges = edges_of(self.section.outline)
        levels = np.unique(edges[:, 1])[::-1]
        levels = levels[np.append(True, -np.diff(levels) > ROUND_OFF * self.height)]
        inset = 1e-10 * np.diff(levels)
        least = np.minimum(
            width_at(edges, levels[:-1] + inset), width_at(edges, levels[1:] - inset)
        )
        depths = (self.top - levels).tolist()
        return list(zip(depths, depths[1:], least.tolist(), strict=False))

    @cached_property
    def _blocks(self) -> list[tuple[float, float, float]]:
        """The slices, with neighbours of one least width joined."""
        blocks: list[tuple[float, float, float]] = []
        for upper, lower, width in self._slices:
            if blocks and math.isclose(width, blocks[-1][2]):
                upper = blocks.pop()[0]
            blocks.append((upper, lower, width))
        return blocks

    @cached_property
    def web_width(self) -> float:
        """Web width bw: the minimum from 10% to 90% of the height, or the diameter of a circle."""
        if self.shape == "circle":
            return self.height
        upper, lower = 0.1 * self.height, 0.9 * self.height
        # The least width is at one of the two bounds, or beside a vertex between them.
        vertices = np.array([depth for depth, _, _ in self._slices if upper < depth < lower])
        beside = np.add.outer(vertices, (-_BESIDE * self.height, _BESIDE * self.height)).ravel()
        inner = width_at(edges_of(self.section.outline), self.top - beside).tolist()
        width = min(self.width(upper), self.width(lower), *inner)
        if width <= ROUND_OFF * self.height:
            raise InputError("the section has no web: its parts are not joined over the depth")
        return width

    @property
    def flange_thickness(self) -> float:
        """Depth from the top over which the section is wider than its web; 0 without a flange."""
        wide = 1.001 * self.web_width
        return next((upper for upper, _, width in self._blocks if width <= wide), 0.0)

    @cached_property
    def concrete(self) -> Material:
        """The material of the web, which has the largest area within the web width.

        Flanges count only as wide as the web, because a deck carries little shear. A material with
        fy is chosen only if there is no other.
        """
        regions = self.section.regions
        if all(region.material is regions[0].material for region in regions):
            return regions[0].material
        areas = list(zip(regions, self._areas_in_web(), strict=True))

        def rank(own: Material) -> tuple[bool, float, str]:
            return own.fy is None, sum(area for r, area in areas if r.material == own), own.name

        return max((region.material for region in regions), key=rank)

    def _areas_in_web(self) -> list[float]:
        """Of each region. Where the parts are not joined there is no web, and all area counts."""
        edges = [edges_of(region.polygon) for region in self.section.regions]
        levels = np.unique(np.concatenate(edges)[:, 1])
        widths = np.array([width_at(own, (levels[:-1] + levels[1:]) / 2) for own in edges])
        with suppress(InputError):
            widths *= self.web_width / np.maximum(widths.sum(axis=0), self.web_width)
        return list(widths @ np.diff(levels))

    def _steel(self, side: int) -> SteelGroup:
        """Bars below (1) or above (-1) mid-depth, or the web steel (0)."""
        shares, moment = [], 0.0
        for bars in self.section.bars:
            depths = [self.top - y for _, y in bars.at]
            weights = [self._weight(bars, depth, side) for depth in depths]
            moment += bars.bar_area * float(np.dot(weights, depths))
            if sum(weights):
                shares.append((bars, bars.bar_area * sum(weights)))
        area = sum(area for _, area in shares)
        return SteelGroup(area, moment / area if area else 0.0, tuple(shares))

    def _weight(self, bars: Bars, depth: float, side: int) -> float:
        if bars.web or side == 0:
            return float(bars.web and side == 0)
        offset = depth / self.height - 0.5
        return 0.5 if abs(offset) < 1e-6 else float(offset * side > 0)

    @cached_property
    def tension_steel(self) -> SteelGroup:
        """The bars below mid-depth, as a group with `area`, `depth` and `mean(property)`.

        A bar exactly at mid-depth counts half. Bars marked `web` are left out.
        """
        return self._steel(1)

    @cached_property
    def compression_steel(self) -> SteelGroup:
        """The bars above mid-depth, as a group like `tension_steel`."""
        return self._steel(-1)

    @cached_property
    def web_steel(self) -> SteelGroup:
        """The bars marked `web`, as a group like `tension_steel`."""
        return self._steel(0)

    @property
    def effective_depth(self) -> float:
        """Effective depth d, from the top face to the centroid of `tension_steel`."""
        if not self.tension_steel.area:
            raise InputError("missing input: tension steel (no bar lies below mid-depth)")
        return self.tension_steel.depth

    @property
    def steel_ratio(self) -> float:
        """Tension reinforcement ratio, As / (bw d)."""
        return self.tension_steel.area / (self.web_width * self.effective_depth)

    @property
    def stirrup_ratio(self) -> float:
        """Shear reinforcement ratio, Av / (bw s); zero without stirrups."""
        stirrups = self.section.stirrups
        return stirrups.area_per_length(self.web_width) / self.web_width if stirrups else 0.0

    @cached_property
    def stirrup_shape(self) -> str:
        """The `shape` of the stirrups. By default "hoop" in a circle, and otherwise "straight"."""
        if not (stirrups := self.section.stirrups):
            return "straight"
        return stirrups.shape or ("hoop" if is_round(self.section.outline) else "straight")

    def stirrup_share(self, y: ArrayLike) -> Floats:
        """The fraction of the stirrup force that acts vertically, at each level y."""
        radius, stirrups = self.height / 2, self.section.stirrups
        offset = (np.asarray(y, dtype=float) - self.bottom) / radius - 1.0
        if not stirrups or self.stirrup_shape == "straight":
            return np.ones(np.shape(offset))
        pitch = stirrups.spacing if stirrups.shape == "spiral" and stirrups.spacing else 0.0
        pitch_angle = math.atan(pitch / (2 * math.pi * radius))
        share: Floats = math.cos(pitch_angle) * np.sqrt(np.maximum(1.0 - offset**2, 0.0))
        return share

    @property
    def stirrup_yield(self) -> float:
        """Yield stress of the stirrups; zero without stirrups."""
        stirrups = self.section.stirrups
        return stirrups.material.require("fy") if stirrups and self.stirrup_ratio else 0.0

    @property
    def span_ratio(self) -> float:
        """Ratio of shear span to effective depth, a / d."""
        return self.require("shear_span") / self.effective_depth

    @property
    def axial_ratio(self) -> float:
        """Axial load ratio, -N / (fc Ag), positive in compression. Each region uses its own fc."""
        fc = self.concrete.require("fc")
        squash = sum((region.material.fc or fc) * region.area for region in self.section.regions)
        return -self.axial_force / squash + 0.0

    @property
    def prestress_force(self) -> float:
        """Prestressing force at zero concrete strain: the sum of area x modulus x prestrain."""
        return sum(
            len(bars.at) * bars.bar_area * bars.prestrain * bars.material.require("modulus")
            for bars in self.section.bars
            if bars.prestrain
        )
