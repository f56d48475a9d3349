"""A law and a method from outside fibersec. Both are in their textbook form."""

import math
from dataclasses import dataclass

import fibersec as fs
from fibersec.quantities import Modulus, Strain, Stress


@dataclass(frozen=True)
class Hognestad(fs.Law):
    """Concrete without tension: a parabola to the peak, then a line down to 85% of it."""

    citation = "Hognestad (1951); not checked against the paper"

    fc: Stress
    """The peak stress in the member."""
    modulus: Modulus | None = None
    """Initial slope; 12400 + 460 fc if not given."""
    crushing_strain: Strain = 0.0038
    """Strain limit in compression."""

    def __post_init__(self):
        if self.peak_strain >= self.crushing_strain:
            raise fs.InputError(f"crushing_strain must exceed the peak's, {self.peak_strain:.3g}")

    @property
    def peak_strain(self):
        return 2.0 * self.fc / (self.modulus or 12_400.0 + 460.0 * self.fc)

    @property
    def limits(self):
        return fs.Limits(crushing=self.crushing_strain)

    def stress(self, strain):
        ratio = max(-strain / self.peak_strain, 0.0)
        if ratio <= 1.0:
            return -self.fc * ratio * (2.0 - ratio)
        fallen = (-strain - self.peak_strain) / (self.crushing_strain - self.peak_strain)
        return -self.fc * (1.0 - 0.15 * fallen)


@dataclass(frozen=True)
class Zsutty(fs.Method):
    """The mean shear strength of a slender beam by regression, plus yielding stirrups."""

    citation = "Zsutty (1968); not checked against the paper"
    units = {"concrete_shear": "N", "stirrup_shear": "N"}

    def run(self, member):
        if member.axial_force or member.prestress_force:
            raise fs.InputError("the formula knows neither axial force nor prestress")
        if member.span_ratio < 2.5:
            raise fs.InputError(
                f"the formula is for a/d of 2.5 or more, not {member.span_ratio:.3g}"
            )
        fc, web = member.concrete.require("fc"), member.web_width * member.effective_depth
        concrete = 2.17 * math.cbrt(fc * member.steel_ratio / member.span_ratio) * web
        stirrups = member.stirrup_ratio * member.stirrup_yield * web
        values = {
            "shear_capacity": concrete + stirrups,
            "mode": "shear",
            "concrete_shear": concrete,
            "stirrup_shear": stirrups,
        }
        return fs.Result(values, warnings=["flexure is not checked, and size has no effect"])
