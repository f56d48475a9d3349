"""A section's best estimate in bending: steel that hardens, and a core that stirrups confine.

Only the general laws `concrete` and `steel` are improved on. Any other is the user's own choice.
"""

import math
from dataclasses import dataclass, replace

from fibersec import Bars, Law, Limits, Material, Member, Region, Section, cover_and_core
from fibersec_materials.concrete import Concrete
from fibersec_materials.mander import (
    confined_peak_strain,
    confined_strength,
    confined_ultimate_strain,
)
from fibersec_materials.popovics import Popovics
from fibersec_materials.steel import Steel

_ASSUMED_HARDENING = 1.25
_TIE_EFFECTIVENESS = 0.8
_MOST_PRESSURE = 0.3
"""Of fc. Ties in columns give far less, so the confined strength is not extrapolated beyond it."""
_STRONGEST_TIE = 500.0
"""Ties of stronger steel have not yielded when the core reaches its peak."""
_SOFTENED_STRAIN = 0.012
"""Far enough down the concrete's falling branch to have passed the section's peak."""
_LAYERS = 60


def best_section(member: Member) -> tuple[Section, list[str]]:
    """The section to bend, and what was assumed for it."""
    section, notes = member.section, []
    bars = tuple(map(_hardening, section.bars))
    if bars != section.bars:
        notes.append(f"bars without fu harden to {_ASSUMED_HARDENING} fy")
    regions, (first, *others) = section.regions, section.regions
    if not others and isinstance(law := first.material.law, Concrete) and not law.crushing_strain:
        concrete = replace(first.material, law=replace(law, crushing_strain=_SOFTENED_STRAIN))
        regions = (Region(concrete, first.polygon),) if not first.initial_strain else regions
        if (core := _core(member, law)) and not first.initial_strain:
            cover = Region(replace(concrete, spalls=True), first.polygon)
            regions = tuple(cover_and_core(cover, *core))
            notes.append("the stirrups are closed, and hold the bars all around the core")
    layers = (
        section.layers if others or member.shape != "rectangle" else min(section.layers, _LAYERS)
    )
    return replace(section, regions=regions, bars=bars, layers=layers), notes


def _hardening(bars: Bars) -> Bars:
    steel = bars.material
    if not isinstance(steel.law, Steel) or steel.law.fu or bars.prestrain:
        return bars
    fu = steel.fu or _ASSUMED_HARDENING * steel.law.fy
    return replace(bars, material=replace(steel, law=replace(steel.law, fu=fu)))


def _core(member: Member, law: Concrete) -> tuple[Material, float] | None:
    """Mander's concrete and its distance from the faces, if the stirrups' place is known."""
    ties, width, ratio = member.section.stirrups, member.web_width, member.stirrup_ratio
    if not (ties and ties.cover and ties.spacing and ratio and ties.material.fy):
        return None
    if member.shape not in ("rectangle", "circle") or len(member.section.outline.interiors):
        return None
    inset = (
        ties.cover + (ties.diameter or math.sqrt(2 * ratio * width * ties.spacing / math.pi)) / 2
    )
    size = min(width, member.height) - 2.0 * inset
    if size <= ties.spacing / 2.0:
        return None
    arching = 1.0 - ties.spacing / (2.0 * size)
    effectiveness = arching if member.shape == "circle" else _TIE_EFFECTIVENESS * arching**2
    fyh, curve = min(member.stirrup_yield, _STRONGEST_TIE), law.strut
    pressure = effectiveness * ratio * fyh * width / (width - 2.0 * inset)
    fcc = confined_strength(law.fc, min(pressure, _MOST_PRESSURE * law.fc))
    peak = confined_peak_strain(law.fc, fcc, curve.peak_strain)
    confined = Popovics(fcc, curve.modulus, peak, confined_ultimate_strain(fcc, 2.0 * ratio, fyh))
    return Material(Core(confined, law), "core"), inset


@dataclass(frozen=True)
class Core(Law):
    """Confined in compression, and with the concrete's own fibres in tension."""

    confined: Popovics
    concrete: Concrete

    @property
    def limits(self) -> Limits:
        return self.confined.limits

    def stress(self, strain: float) -> float:
        return self.confined.stress(strain) if strain < 0.0 else self.concrete.stress(strain)
