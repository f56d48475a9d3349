"""Concrete as a calculation of crack widths takes it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from fibersec import InputError, Law, Material, Section
from fibersec_materials.ec2_nonlinear import MEAN_MARGIN, secant_modulus
from fibersec_materials.mc2010_frc import mean_tensile_strength, residual_stress
from fibersec_materials.membranes.choice import has_fibres
from fibersec_methods.bending.elastic_section import cracks
from fibersec_methods.common.materials import has_mean_strength


@dataclass(frozen=True)
class ServiceConcrete(Law):
    """Linear, up to the tension that fibres carry across a crack; none without fibres."""

    modulus: float
    fibre_stress: float

    def stress(self, strain: float) -> float:
        return min(self.modulus * strain, self.fibre_stress)

    def tangent(self, strain: float) -> float:
        return self.modulus if self.modulus * strain <= self.fibre_stress else 0.0


@dataclass(frozen=True)
class Concrete:
    material: Material
    code: str

    @property
    def modulus(self) -> float:
        """Ecm of table 3.1, or Eci of Model Code eq. 5.1-21."""
        if self.material.modulus:
            return self.material.modulus
        mean = self._mean_strength("modulus")
        return secant_modulus(mean) if self.code == "ec2-2004" else 21_500 * (mean / 10) ** (1 / 3)

    @property
    def tensile_strength(self) -> float:
        return self.material.ft_cr or mean_tensile_strength(self._mean_strength("ft_cr"))

    def _mean_strength(self, instead: str) -> float:
        if self.material.fc is None:
            raise InputError(f"missing input: {instead} or fc of material {self.material.name!r}")
        return self.material.fc + (0.0 if has_mean_strength(self.material) else MEAN_MARGIN)

    @property
    def fibre_stress(self) -> float:
        """fFtsm. Concrete that hardens is outside the formula, and counts with its strength."""
        fr1 = self.material.fr1 if self.code == "mc2010" else None
        return min(residual_stress(fr1, fr1, 0.0), self.tensile_strength) if fr1 else 0.0

    def warnings(self) -> Iterator[str]:
        material, name = self.material, repr(self.material.name)
        derived = {"modulus": self.modulus, "ft_cr": self.tensile_strength}
        if assumed := [
            f"{k} = {v:.5g} MPa" for k, v in derived.items() if not getattr(material, k)
        ]:
            basis = "fcm" if has_mean_strength(material) else "fck"
            yield f"Assumed: {name} has {' and '.join(assumed)}, with fc taken as {basis}"
        if has_fibres(material) and not self.fibre_stress:
            yield (
                f'Note: the fibres in {name} are ignored; they count with code = "mc2010" and fr1'
            )
        if self.fibre_stress >= self.tensile_strength:
            yield (
                f"0.45 fr1 of {name} is not below its tensile strength, which is outside the "
                "formula's range; the fibres are taken to carry only that strength"
            )


def is_concrete(material: Material) -> bool:
    return cracks(material) and not material.fy


def with_concrete(section: Section, law: Callable[[Material], Law]) -> Section:
    """Steel keeps its own law, so that it yields."""
    regions = tuple(
        replace(r, material=Material(law(r.material), r.material.name))
        if is_concrete(r.material)
        else r
        for r in section.regions
    )
    return replace(section, regions=regions)
