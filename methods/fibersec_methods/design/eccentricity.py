"""The least eccentricity that a code asks of a compressive load."""

import math
from collections.abc import Iterator, Sequence
from typing import ClassVar

from fibersec import DesignCode, Section

_LEAST, _OF_DEPTH = 20.0, 1 / 30
"""e0 = max(20 mm, h / 30), in both EN 1992-1-1 and GB 50010."""
_ROUNDED = 0.999
"""A moment that was rounded to this share of N e0 still includes it."""


class WithEccentricity(DesignCode):
    """A code that leaves it to the engineer to put e0 into the moments."""

    eccentricity: ClassVar[str]
    """Its name and clause."""

    def eccentricity_note(self) -> str:
        return f"Note: the moments of a column must include {self.eccentricity}"

    def load_warnings(self, section: Section, forces: Sequence[float]) -> Iterator[str]:
        """A doubt if (N, moment_x, moment_y) has too little moment to include e0."""
        force, about_x, about_y = forces
        if force >= 0.0:
            return
        left, bottom, right, top = section.bounds
        centroid, (x, y) = section.outline.centroid, section.origin
        # Between the axes, e0 follows an ellipse about the centroid.
        arms = (about_x / force + centroid.y - y, about_y / force + centroid.x - x)
        least = (max(_LEAST, _OF_DEPTH * depth) for depth in (top - bottom, right - left))
        if math.hypot(*(arm / e0 for arm, e0 in zip(arms, least, strict=True))) < _ROUNDED:
            yield (
                f"the moment is less than N e0, with e0 = max(20 mm, h / 30), so it lacks "
                f"{self.eccentricity}; the section may fail once that is included"
            )
