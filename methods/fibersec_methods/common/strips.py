"""The strips of the real section, over which a theory's forces are spread to give fields."""

from dataclasses import replace

import numpy as np

from fibersec import Floats, Member, Section, cut

_LEAST_LAYERS = 200
"""Strip averages give the forces exactly, but the moment only if the strips are thin."""


def gross_section(section: Section) -> Section:
    """As the theories see it: in thin strips, with concrete behind the bars."""
    return replace(section, bars_displace=False, layers=max(section.layers, _LEAST_LAYERS))


class Strips:
    """The strips of a member's `gross_section`, over which forces are spread."""

    def __init__(self, member: Member) -> None:
        self.fibres = fibres = cut(gross_section(member.section))
        rows, concrete = fibres.grid.rows, ~fibres.is_bar
        self.depth: Floats = member.top - fibres.y
        """Of each fibre."""
        self.edges: Floats = np.linspace(0.0, member.height, rows + 1)
        """The depths between the strips."""
        self._row = np.minimum(self.depth / member.height * rows, rows - 1).astype(int)
        self._per_area = concrete / np.bincount(self._row, fibres.area * concrete)[self._row]

    def spread(self, force_above: Floats) -> Floats:
        """Each fibre's stress, from the concrete's force above each of the `edges`."""
        stress: Floats = np.diff(force_above)[self._row] * self._per_area
        return stress

    def share(self, width: float, upper: float, lower: float) -> Floats:
        """Of the stress in a web between two depths. In a flange it is spread thinner."""
        return self.spread(width * np.clip(self.edges, upper, lower))
