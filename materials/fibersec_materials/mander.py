"""Confined concrete after Mander, Priestley and Park (1988).

Core sizes run to the centre line of the hoops or ties. `spacing` is from centre to centre.
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from fibersec import InputError, Law, Limits
from fibersec.quantities import (
    Area,
    Length,
    LengthOrZero,
    Modulus,
    Positive,
    Strain,
    Stress,
    StressOrZero,
)
from fibersec_materials.popovics import Popovics

ASSUMED_TIE_STRAIN = 0.1
_STRONGEST, _LARGEST_PRESSURE_RATIO = 50.0, 0.3
_COMMON = ("tie_diameter", "spacing", "fyh", "longitudinal_area")
_NEEDED = {
    "hoops": (*_COMMON, "core_diameter"),
    "spiral": (*_COMMON, "core_diameter"),
    "ties": (*_COMMON, "core_width", "core_height", "legs_x", "legs_y", "clear_gaps"),
    None: ("pressure",),
}


class Confinement(NamedTuple):
    pressure: float
    """The effective lateral pressure, fl."""
    volume_ratio: float
    """The volume of hoops or ties over that of the core."""


def circular_confinement(
    *,
    core_diameter: float,
    tie_diameter: float,
    spacing: float,
    fyh: float,
    longitudinal_area: float,
    spiral: bool = False,
) -> Confinement:
    """Of circular hoops, or of a spiral."""
    ratio = math.pi * tie_diameter**2 / (core_diameter * spacing)
    arching = _arching(spacing, tie_diameter, core_diameter) ** (1 if spiral else 2)
    effectiveness = arching / _concrete_share(longitudinal_area, math.pi * core_diameter**2 / 4)
    return Confinement(0.5 * effectiveness * ratio * fyh, ratio)


def rectangular_confinement(
    *,
    core_width: float,
    core_height: float,
    tie_diameter: float,
    spacing: float,
    fyh: float,
    longitudinal_area: float,
    legs_x: float,
    legs_y: float,
    clear_gaps: Sequence[float],
) -> Confinement:
    """Of ties with `legs_x` legs along the width. The lesser of the two pressures is safe."""
    core, leg = core_width * core_height, math.pi * tie_diameter**2 / 4
    in_plan = max(1.0 - sum(gap**2 for gap in clear_gaps) / (6.0 * core), 0.0)
    in_height = math.prod(_arching(spacing, tie_diameter, s) for s in (core_width, core_height))
    effectiveness = in_plan * in_height / _concrete_share(longitudinal_area, core)
    ratios = legs_x * leg / (spacing * core_height), legs_y * leg / (spacing * core_width)
    return Confinement(effectiveness * min(ratios) * fyh, sum(ratios))


def _arching(spacing: float, tie_diameter: float, core_size: float) -> float:
    """The share of a core size that is still confined midway between two ties."""
    if spacing < tie_diameter:
        raise InputError("spacing is less than tie_diameter")
    return max(1.0 - (spacing - tie_diameter) / (2.0 * core_size), 0.0)


def _concrete_share(longitudinal_area: float, core_area: float) -> float:
    if longitudinal_area > 0.5 * core_area:
        raise InputError("longitudinal_area is more than half of the core's area")
    return 1.0 - longitudinal_area / core_area


def confined_strength(fc: float, pressure: float) -> float:
    """fcc under an equal pressure from all sides."""
    return fc * (-1.254 + 2.254 * math.sqrt(1.0 + 7.94 * pressure / fc) - 2.0 * pressure / fc)


def confined_peak_strain(fc: float, fcc: float, peak_strain: float = 0.002) -> float:
    """The strain at fcc, given that of unconfined concrete at fc."""
    return peak_strain * (1.0 + 5.0 * (fcc / fc - 1.0))


def confined_ultimate_strain(
    fcc: float, volume_ratio: float, fyh: float, tie_rupture_strain: float = ASSUMED_TIE_STRAIN
) -> float:
    """Priestley's estimate of the strain at which the first hoop breaks."""
    return 0.004 + 1.4 * volume_ratio * fyh * tie_rupture_strain / fcc


@dataclass(frozen=True)
class Mander(Law):
    """Concrete confined by hoops, a spiral or ties, without tension.

    Give `confinement` with its dimensions, or else `pressure` and `crushing_strain`. For ties, the
    smaller of the two confining pressures is used, which is conservative.
    """

    citation = "Mander, Priestley and Park (1988); the ultimate strain after Priestley"
    example = {"pressure": 2.0, "crushing_strain": 0.015}

    fc: Stress
    """Cylinder strength of the unconfined concrete."""
    _: KW_ONLY
    confinement: Literal["hoops", "spiral", "ties"] | None = None
    """Type of confining steel: circular hoops, a spiral, or rectangular ties."""
    tie_diameter: Length | None = None
    """Bar diameter of the hoops, spiral or ties."""
    spacing: Length | None = None
    """Spacing or pitch of the confining steel, from centre to centre."""
    fyh: Stress | None = None
    """Yield stress of the confining steel."""
    tie_rupture_strain: Strain | None = None
    """Strain of the confining steel at its tensile strength; 0.1 if not given."""
    longitudinal_area: Area | None = None
    """Total area of the longitudinal bars in the core."""
    core_diameter: Length | None = None
    """For hoops or a spiral: the diameter of their centre line."""
    core_width: Length | None = None
    """For ties: the core size along x, between the centre lines of the outer legs."""
    core_height: Length | None = None
    """For ties: the core size along y, between the centre lines of the outer legs."""
    legs_x: Positive | None = None
    """For ties: the number of legs along x. An inclined leg counts as the cosine of its angle."""
    legs_y: Positive | None = None
    """For ties: the number of legs along y."""
    clear_gaps: tuple[LengthOrZero, ...] | None = None
    """For ties: all clear distances between restrained longitudinal bars, around the core."""
    pressure: StressOrZero | None = None
    """Effective confining pressure, instead of `confinement`."""
    modulus: Modulus | None = None
    """Initial modulus; 5000 sqrt(fc) if not given."""
    unconfined_peak_strain: Strain = 0.002
    """Strain at fc without confinement."""
    crushing_strain: Strain | None = None
    """Strain limit in compression; the strain at first hoop fracture if not given."""

    def __post_init__(self) -> None:
        needed = _NEEDED[self.confinement]
        given = {name for names in _NEEDED.values() for name in names if self._has(name)}
        if self.confinement is None and given != {"pressure"}:
            raise InputError(
                "give confinement ('hoops', 'spiral' or 'ties') with its sizes, or only a pressure"
            )
        if missing := [name for name in needed if name not in given]:
            raise InputError(f"missing {', '.join(missing)} for confinement {self.confinement!r}")
        if unused := sorted(given - set(needed)):
            raise InputError(f"confinement {self.confinement!r} takes no {', '.join(unused)}")
        if self.confinement is None and self.crushing_strain is None:
            raise InputError("missing crushing_strain, which a pressure alone does not settle")
        if self.crushing_strain and self.tie_rupture_strain:
            raise InputError("give crushing_strain or tie_rupture_strain, not both")
        self._check_gaps()
        if self.confined.pressure > self.fc:
            raise InputError(f"the pressure, {self.confined.pressure:.4g} MPa, exceeds fc")
        _ = self.curve

    def _has(self, name: str) -> bool:
        return getattr(self, name) is not None

    def _check_gaps(self) -> None:
        """Leaving gaps out, as by listing one side only, would overstate the confinement."""
        if self.clear_gaps is None:
            return
        assert self.core_width and self.core_height and self.longitudinal_area
        count, perimeter = len(self.clear_gaps), 2.0 * (self.core_width + self.core_height)
        bars = math.sqrt(4.0 * self.longitudinal_area * count / math.pi)
        if count < 4 or not 0.65 * perimeter - bars < sum(self.clear_gaps) < perimeter:
            raise InputError(
                f"clear_gaps must go once round the core: its {count} gaps add up to "
                f"{sum(self.clear_gaps):g} mm, and the perimeter is {perimeter:g} mm"
            )

    @cached_property
    def confined(self) -> Confinement:
        if self.confinement is None:
            return Confinement(self.pressure or 0.0, 0.0)
        sizes = {name: getattr(self, name) for name in _NEEDED[self.confinement]}
        if self.confinement == "ties":
            return rectangular_confinement(**sizes)
        return circular_confinement(**sizes, spiral=self.confinement == "spiral")

    @cached_property
    def curve(self) -> Popovics:
        """With the confined strength and strains."""
        fcc = confined_strength(self.fc, self.confined.pressure)
        ultimate = self.crushing_strain or confined_ultimate_strain(
            fcc,
            self.confined.volume_ratio,
            self.fyh or 0.0,
            self.tie_rupture_strain or ASSUMED_TIE_STRAIN,
        )
        return Popovics(
            fcc,
            self.modulus or 5000.0 * math.sqrt(self.fc),
            confined_peak_strain(self.fc, fcc, self.unconfined_peak_strain),
            ultimate,
        )

    @property
    def limits(self) -> Limits:
        return self.curve.limits

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = []
        formulas = {
            "the modulus": self.modulus is None,
            "the ultimate strain": self.crushing_strain is None,
            "the pressure of circular hoops": self.confinement in ("hoops", "spiral"),
        }
        if used := [name for name, is_used in formulas.items() if is_used]:
            notes.append(f"not checked against a source, in Mander's law: {', '.join(used)}")
        if self.crushing_strain is None and self.tie_rupture_strain is None:
            notes.append(f"Assumed: the confining steel breaks at a strain of {ASSUMED_TIE_STRAIN}")
        if self.confinement and self.confined.pressure == 0.0:
            notes.append("the hoops, ties or held bars are too far apart to confine the core")
        if self.fc > _STRONGEST:
            notes.append(
                f"fc = {self.fc:g} is above {_STRONGEST:g}: Mander's law is for concrete of "
                "normal strength, and may overestimate the ductility"
            )
        if (ratio := self.confined.pressure / self.fc) > _LARGEST_PRESSURE_RATIO:
            notes.append(
                f"the confining pressure is {ratio:.2f} fc, beyond the "
                f"{_LARGEST_PRESSURE_RATIO} fc that Mander's law is meant for"
            )
        return tuple(notes)

    def stress(self, strain: float) -> float:
        return self.curve.stress(strain)

    def tangent(self, strain: float) -> float:
        return self.curve.tangent(strain)
