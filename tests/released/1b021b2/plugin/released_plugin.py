"""One plugin of each kind, written to the contracts of this release."""

from dataclasses import dataclass
from typing import NamedTuple

import fibersec as fs
from fibersec.quantities import Strain, Stress


@dataclass(frozen=True)
class Parabola(fs.Law):
    """Concrete without tension."""

    fc: Stress
    peak_strain: Strain = 0.002

    @property
    def limits(self):
        return fs.Limits(crushing=0.0035)

    def stress(self, strain):
        ratio = min(max(-strain / self.peak_strain, 0.0), 1.0)
        return -self.fc * ratio * (2.0 - ratio)


class Plastic(NamedTuple):
    strain: float = 0.0


@dataclass(frozen=True)
class ElasticPlastic(fs.HistoryLaw):
    """Steel that unloads elastically."""

    fy: Stress
    initial_history = Plastic()

    def stress(self, strain, history):
        return min(max(200_000.0 * (strain - history.strain), -self.fy), self.fy)

    def remember(self, strain, history):
        return Plastic(strain - self.stress(strain, history) / 200_000.0)


@dataclass(frozen=True)
class PlasticFibres(fs.MembraneLaw):
    """Elastic-plastic both ways, with a strut that softens."""

    fc: Stress
    ft: Stress = 5.0

    def stresses(self, strain_1, strain_2, crack):
        strength = self.fc / (1.0 + 100.0 * max(strain_1, 0.0))
        return self.curve(strain_1, self.fc), self.curve(strain_2, strength)

    def curve(self, strain, strength):
        return min(max(40_000.0 * strain, -strength), self.ft)


@dataclass(frozen=True)
class WebStress(fs.Method):
    """A uniform shear stress on the web."""

    citation = "An illustration"
    tested_range = {"concrete.fc": (40, 60)}
    units = {"web_stress": "MPa"}

    factor: float = 0.17

    def run(self, member):
        stress = self.factor * member.concrete.require("fc") ** 0.5
        capacity = stress * member.web_width * member.height
        return fs.Result({"shear_capacity": capacity, "mode": "shear", "web_stress": stress})
