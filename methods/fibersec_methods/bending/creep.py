"""Creep by the effective modulus: concrete needs 1 + phi times the strain for each stress."""

from dataclasses import dataclass, replace
from typing import Any

from fibersec import HistoryLaw, InputError, Law, Limits, Material, Section
from fibersec_methods.bending.elastic_section import cracks


@dataclass(frozen=True)
class _Stretched:
    short_term: Any
    stretch: float

    @property
    def limits(self) -> Limits:
        own = vars(self.short_term.limits)
        return Limits(**{name: strain * self.stretch for name, strain in own.items()})

    @property
    def jumps(self) -> tuple[float, ...]:
        return tuple(strain * self.stretch for strain in self.short_term.jumps)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.short_term.warnings)


@dataclass(frozen=True)
class _Crept(_Stretched, Law):
    def stress(self, strain: float) -> float:
        stress: float = self.short_term.stress(strain / self.stretch)
        return stress

    def tangent(self, strain: float) -> float:
        slope: float = self.short_term.tangent(strain / self.stretch)
        return slope / self.stretch


@dataclass(frozen=True)
class _CreptWithHistory(_Stretched, HistoryLaw):
    @property
    def initial_history(self) -> Any:
        return self.short_term.initial_history

    def stress(self, strain: float, history: Any) -> float:
        stress: float = self.short_term.stress(strain / self.stretch, history)
        return stress

    def tangent(self, strain: float, history: Any) -> float:
        slope: float = self.short_term.tangent(strain / self.stretch, history)
        return slope / self.stretch

    def remember(self, strain: float, history: Any) -> Any:
        return self.short_term.remember(strain / self.stretch, history)


def with_creep(section: Section, coefficient: float) -> tuple[Section, list[str]]:
    """The section under sustained load, and the warnings that go with it."""
    if not coefficient:
        return section, []
    bodies = [m for m in section.materials if any(r.material == m for r in section.regions)]
    others = [material for material in bodies if not material.fy]
    # A lone material that is not steel is concrete, even if its law is merely elastic.
    concretes = others if len(others) == 1 else [m for m in others if cracks(m)]
    if not concretes:
        raise InputError("creep_coefficient applies to concrete; give the concrete its fc")
    warnings = [
        f"material {material.name!r} does not creep; if it is concrete, give it fc"
        for material in others
        if material not in concretes
    ]
    if section.is_staged:
        warnings.append(
            "one creep_coefficient is applied to all concrete and to all of the load, although "
            "the parts differ in age; the strain at casting is left as it was given"
        )
    regions = tuple(
        replace(r, material=_crept(r.material, 1.0 + coefficient)) if r.material in concretes else r
        for r in section.regions
    )
    return replace(section, regions=regions), warnings


def _crept(material: Material, stretch: float) -> Material:
    kind = _CreptWithHistory if isinstance(material.law, HistoryLaw) else _Crept
    modulus = material.modulus and material.modulus / stretch
    return replace(material, law=kind(material.law, stretch), modulus=modulus)
