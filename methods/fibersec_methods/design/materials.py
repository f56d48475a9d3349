"""What the codes share in reading materials and making design laws."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from annotated_types import Ge, Gt

from fibersec import Bars, InputError, Material, Section, range_warnings
from fibersec.quantities import Fraction, Positive
from fibersec_materials.bilinear import Bilinear
from fibersec_materials.grades import Chinese
from fibersec_materials.piecewise_linear import PiecewiseLinear
from fibersec_materials.strand import Strand
from fibersec_materials.stress_block import StressBlock
from fibersec_methods.common.caveats import ignored_fibres
from fibersec_methods.common.materials import is_tendon

Phi = Annotated[Fraction, Gt(0)]
PartialFactor = Annotated[Positive, Ge(1)]

_NO_LIMIT = 0.2
"""Ends the analysis of steel that has no strain limit. Its stress is constant long before."""
_CURVE_POINTS = 50
"""On each side of a tendon's yield strain. They follow strand's curve within 0.05%."""


@dataclass(frozen=True)
class CodeBlock(StressBlock):
    """A code uses its block at failure only, which needs no warning."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return ()


def cylinder_strength(material: Material) -> float:
    if material.grade in Chinese.grades:
        raise InputError(
            f"{material.grade} is a cube grade of GB 50010, and this code needs a cylinder "
            'strength: give a grade such as "C30/37" or "30 MPa"'
        )
    return material.require("fc")


def has_tendons(section: Section) -> bool:
    return any(map(is_tendon, section.bars))


def has_spiral(section: Section) -> bool:
    return bool(section.stirrups and section.stirrups.shape == "spiral")


def yield_stress(steel: Material) -> float:
    if steel.fy is None and isinstance(steel.law, Strand):
        return steel.law.yield_stress
    return steel.require("fy")


def strain_limit(steel: Material) -> float:
    return min(steel.law.limits.rupture, _NO_LIMIT)


def elastic_plastic(steel: Material, most: float = math.inf, factor: float = 1.0) -> Bilinear:
    """A bar whose fy counts up to `most`, with all its stresses times `factor`."""
    fy, modulus = min(steel.require("fy"), most), steel.initial_modulus
    return Bilinear(factor * fy, factor * modulus, rupture_strain=strain_limit(steel))


def own_curve(steel: Material, factor: float = 1.0) -> PiecewiseLinear:
    """A tendon's curve of first loading, with its stresses times `factor`."""
    yield_stress(steel)  # FRP has none, and is outside these codes
    last = strain_limit(steel)
    knee = steel.law.limits.yielding if steel.law.limits.yielding < last else last / 2
    rising = np.linspace(0.0, knee, _CURVE_POINTS, endpoint=False)
    strains = np.append(rising, np.geomspace(knee, last, _CURVE_POINTS))
    stresses = factor * np.array([steel.first_stress(strain) for strain in strains.tolist()])
    both_ways = (tuple(np.append(-own[:0:-1], own).tolist()) for own in (strains, stresses))
    return PiecewiseLinear(*both_ways)


def force_above(section: Section, stress: float, reached: Callable[[Bars], float]) -> float:
    """The force that bars, but not tendons, lose if the stress they have `reached` is capped."""
    return sum(
        len(bars.at) * bars.bar_area * max(reached(bars) - stress, 0.0)
        for bars in section.bars
        if not is_tendon(bars)
    )


def concrete_warnings(section: Section, least: float, most: float) -> Iterator[str]:
    """For a code that covers plain concrete with fc from `least` to `most`."""
    for region in section.regions:
        yield from ignored_fibres(region.material)
        if range_warnings("fc", fc := region.material.fc, least, most):
            yield f"fc = {fc:.4g} MPa is outside the code's scope, {least:g} to {most:g} MPa"


def bar_warnings(section: Section, most: float) -> Iterator[str]:
    """For a code that uses `elastic_plastic` and `own_curve`."""
    for bars in section.bars:
        if is_tendon(bars):
            yield from bars.material.law.warnings
        elif yield_stress(bars.material) > most:
            yield (f"Note: fy of {bars.material.name!r} counts only up to the code's {most:g} MPa")
