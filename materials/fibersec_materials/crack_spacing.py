"""Crack spacing and bond over the depth of a member, after Bentz (2000) and CSA A23.3."""

import math
from dataclasses import dataclass

import numpy as np

from fibersec import Bars, CrackPattern, Floats, Member

ASSUMED_BAR = 16.0
_REACH = 7.5
"""Bar diameters on each side of a bar, within which it controls cracking."""
_NO_CONTROL = 1e9
_FREE = 5.0


def minimum_stirrup_strength(fc: float) -> float:
    """The least Av fy / (b s), in MPa, by CSA A23.3, 11.2.8.2."""
    return 0.06 * math.sqrt(fc)


def bar_diameter(bars: Bars) -> float:
    return bars.diameter or (ASSUMED_BAR if bars.width else 2 * bars.radius)


def bar_reach(bars: Bars) -> float:
    """How far from the bars they control cracking."""
    return _REACH * bar_diameter(bars)


def spacing_at(distance: Floats | float, bond: Floats | float) -> Floats | float:
    """2 c + 0.1 db / rho; the bond parameter is db / (4 rho)."""
    return 2.0 * distance + 0.4 * bond


@dataclass(frozen=True)
class MemberCracks:
    """Called with an array of y, it gives the crack pattern that `ShearPath` needs."""

    member: Member

    def __call__(self, y: Floats) -> CrackPattern:
        member = self.member
        if not member.section.bars:
            return CrackPattern(member.height, self._between_stirrups(), _NO_CONTROL)
        level, diameter, bond = self._bars()
        distance = np.abs(y[:, None] - level)
        # Away from the bars, each has to hold the circle of concrete that reaches to the layer.
        far_bond = np.maximum(bond, distance**2 / (4.0 * diameter))
        spacing = np.min(spacing_at(distance, bond), axis=1)
        return CrackPattern(
            np.minimum(spacing, member.height), self._between_stirrups(), far_bond.min(axis=1)
        )

    def _bars(self) -> tuple[Floats, Floats, Floats]:
        """Each bar's level, its diameter, and the concrete near it for each unit of perimeter."""
        member = self.member
        level, area, diameter = np.array(
            [
                (
                    y,
                    bars.bar_area,
                    bar_diameter(bars),
                )
                for bars in member.section.bars
                for _, y in bars.at
            ]
        ).T
        reach = _REACH * diameter
        zone = np.minimum(level + reach, member.top) - np.maximum(level - reach, member.bottom)
        perimeter = (np.abs(level[:, None] - level) <= reach[:, None]) @ (4.0 * area / diameter)
        return level, diameter, zone * member.web_width / perimeter

    def _between_stirrups(self) -> float:
        """The stirrups' spacing. Below the minimum amount they soon lose control of the cracks."""
        member, stirrups = self.member, self.member.section.stirrups
        if stirrups is None or not member.stirrup_ratio:
            return _FREE * member.height
        fc, fy = member.concrete.fc, stirrups.material.fy
        shortfall = minimum_stirrup_strength(fc) / (member.stirrup_ratio * fy) if fc and fy else 1.0
        return min(
            (stirrups.spacing or self.assumed_spacing) * max(shortfall, 1.0) ** 2,
            _FREE * member.height,
        )

    @property
    def assumed_spacing(self) -> float:
        return min(0.45 * self.member.height, 600.0)

    @property
    def warnings(self) -> list[str]:
        notes, section = [], self.member.section
        if any(bars.width and not bars.diameter and not bars.web for bars in section.bars):
            notes.append(f"Assumed: a bar diameter of {ASSUMED_BAR:g} mm, for the crack spacing")
        if section.stirrups and self.member.stirrup_ratio and not section.stirrups.spacing:
            notes.append(
                f"Assumed: a stirrup spacing of {self.assumed_spacing:.0f} mm, for the crack "
                "spacing"
            )
        return notes
