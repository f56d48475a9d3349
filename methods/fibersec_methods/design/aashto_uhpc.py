import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from annotated_types import Gt

from fibersec import Bars, DesignCode, InputError, Law, Material, Section, SectionState
from fibersec.quantities import Positive
from fibersec_materials import aashto_uhpc
from fibersec_materials.membranes.compression import Thorenfeldt, collins_modulus
from fibersec_materials.popovics import Popovics
from fibersec_methods.common.caveats import ignored_fibres, unchecked
from fibersec_methods.common.formulas import clamp
from fibersec_methods.common.materials import is_tendon
from fibersec_methods.design import materials
from fibersec_methods.design.materials import Phi

_SERVICE_STRESS = 0.8
"""Of the yield stress: the state from which curvature ductility is measured."""
_DECK_CRUSHING = 0.003


@dataclass(frozen=True)
class AashtoUhpc(DesignCode):
    """AASHTO for UHPC: failure at crushing or crack localisation, and phi from ductility."""

    citation = "AASHTO Guide Specifications for Structural Design with UHPC (2024), 1.5.4 and 1.6"

    phi_ductile: Phi = 0.9
    """Resistance factor at a curvature ductility of `ductility_limit` or more."""
    phi_brittle: Phi = 0.75
    """Resistance factor at a ductility of 1 or less, without bars, or wholly in tension."""
    ductility_limit: Annotated[Positive, Gt(1)] = 3.0
    """Curvature ductility from which `phi_ductile` applies. The ductility is the curvature at
    failure divided by the curvature at 0.8 fy in the extreme steel."""

    def __post_init__(self) -> None:
        if self.phi_ductile < self.phi_brittle:
            raise InputError("phi_ductile is less than phi_brittle")

    def concrete(self, material: Material) -> Law:
        fc = materials.cylinder_strength(material)
        if _is_uhpc(material):
            tension = material.require("ft_cr"), material.require("eps_t_loc"), material.ft_loc
            return aashto_uhpc.AashtoUhpc(fc, *tension, material.modulus, material.gamma_u or 1.0)
        # A deck is seldom at its crushing strain when the girder fails, so no block will do.
        modulus = collins_modulus(fc)
        peak = min(Thorenfeldt(fc, modulus).peak_strain, _DECK_CRUSHING)
        return Popovics(fc=fc, modulus=modulus, peak_strain=peak, crushing_strain=_DECK_CRUSHING)

    def reinforcement(self, bars: Bars) -> Law:
        if is_tendon(bars):
            return materials.own_curve(bars.material)
        return materials.elastic_plastic(bars.material)

    def resistance_factor(self, state: SectionState) -> float:
        section = state.section
        if not section.bars or all(state.strains(own).min() > 0.0 for own in section.regions):
            return self.phi_brittle
        service = state.earlier(_beyond_service).curvature
        ductility = state.curvature / service if service else 1.0
        share = clamp((ductility - 1.0) / (self.ductility_limit - 1.0), 0.0, 1.0)
        return self.phi_brittle + (self.phi_ductile - self.phi_brittle) * share

    def max_compression(self, section: Section, squash: float) -> float:
        return (0.85 if materials.has_spiral(section) else 0.8) * squash

    def warnings(self, section: Section) -> Iterator[str]:
        others = [region.material for region in section.regions if not _is_uhpc(region.material)]
        if len(others) == len(section.regions):
            raise InputError("aashto-uhpc needs a UHPC: a material with ft_cr and eps_t_loc")
        for material in others:
            yield f"Assumed: {material.name!r} is conventional concrete, and carries no tension"
            yield from ignored_fibres(material)
        yield from materials.bar_warnings(section, math.inf)
        yield unchecked("phi under axial force", "the cap on compression")


def _is_uhpc(material: Material) -> bool:
    return bool(material.eps_t_loc or material.ft_loc)


def _beyond_service(state: SectionState) -> float:
    return min(
        (strain + bars.prestrain) * bars.material.initial_modulus
        - _SERVICE_STRESS * materials.yield_stress(bars.material)
        for bars, strain in state.extreme_bars()
    )
