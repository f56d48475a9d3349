"""What both procedures share: the beam, its clamping and its chord limit, options and warnings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fibersec import InputError, Member, Method, range_warnings
from fibersec.quantities import Positive, Strain
from fibersec_materials.frcc import CITATION, Frcc
from fibersec_materials.membranes.frcc import FrccMembrane
from fibersec_materials.refit import refit
from fibersec_methods.common.simple_member import Steel, check_section, stirrups_of

_LEVER_ARM = 0.9
"""z / h0, which the study does not give."""


def load_clamping(a: float, h: float, z: float) -> float:
    """k1 of eq. 7, which fades out between a / h = 0.5 and 2."""
    return z / h * min(max(4.0 * h / (3.0 * a) - 2.0 / 3.0, 0.0), 2.0)


def span_clamping(a: float, h: float, z: float) -> float:
    """k2 of eq. 7, with a for lambda h0."""
    return max(z / (2.0 * h) * (1.0 - 0.3 * a / h), 0.0)


class Beam(NamedTuple):
    b: float
    h: float
    h0: float
    """Effective depth."""
    z: float
    """Distance between the chords."""
    a: float
    bottom: Steel
    top: Steel
    stirrups: Steel
    law: FrccMembrane

    @property
    def clamping(self) -> float:
        """k1 + k2 of eq. 8: the web's vertical compression over its shear stress."""
        return load_clamping(self.a, self.h, self.z) + span_clamping(self.a, self.h, self.z)

    @property
    def chord_limit(self) -> float:
        """As fy z / a: the shear at which the bottom bars yield under the load."""
        return self.bottom.amount * self.bottom.fy * self.z / self.a


@dataclass(frozen=True)
class FrccMethod(Method):
    """The options of both procedures."""

    citation = CITATION
    specimens = ("fibersec_methods/specimens/frcc.csv", "v_paper_kn")
    tested_range = {"concrete.fc": (30.0, 100.0), "steel_ratio": (0.01, 0.024)}

    flexure_limit: bool = True
    """Whether yield of a chord limits the capacity. If false, do not use the result for design."""
    alpha_1: Positive | None = None
    """Ratio of initial to secant modulus at fc, from 1 to 3. By default as in the law `frcc`."""
    peak_strain: Strain | None = None
    """Strain at fc. By default as in the law `frcc`."""
    alpha_t: Positive | None = None
    """Steepness of the softening branch in tension. By default as in the law `frcc`."""

    def law_of(self, member: Member) -> FrccMembrane:
        """From the options, or else the concrete's own FRCC law, or else its facts."""
        concrete = member.concrete
        fc = concrete.require("fc")
        if isinstance(concrete.membrane, FrccMembrane):
            own = concrete.membrane.concrete
        else:
            own = refit(Frcc, concrete.law, fc=fc, ft_cr=concrete.ft_cr, modulus=concrete.modulus)
        return FrccMembrane(
            own.fc,
            peak_strain=self.peak_strain,
            alpha_1=self.alpha_1,
            alpha_t=self.alpha_t,
            uniaxial=own,
        )

    def beam_of(self, member: Member) -> Beam:
        """Refuses what the theory cannot treat."""
        if member.axial_force:
            raise InputError("the theory has no axial force, and this member carries one")
        check_section(member)
        h0 = member.effective_depth
        bottom, top = (
            Steel(group.area, group.mean("modulus"), group.mean("fy"))
            for group in (member.tension_steel, member.compression_steel)
        )
        return Beam(
            b=member.web_width,
            h=member.height,
            h0=h0,
            z=_LEVER_ARM * h0,
            a=member.require("shear_span"),
            bottom=bottom,
            top=top,
            stirrups=stirrups_of(member),
            law=self.law_of(member),
        )

    def caveats(self, member: Member, beam: Beam, capacity: float) -> Iterator[str]:
        """The warnings that hold for either procedure, the law's among them."""
        if not self.flexure_limit:
            yield (
                "flexure_limit is off, so this is the web's strength and not the beam's: the "
                f"bottom bars yield under the load at {beam.chord_limit / 1e3:.4g} kN"
            )
        elif capacity > 1.05 * (crushing := _plastic_moment(member, beam) / beam.a):
            yield (
                "the theory does not check the compression chord: by a rectangular stress block "
                f"the beam fails in bending at about {crushing / 1e3:.4g} kN, below this capacity"
            )
        if beam.a < beam.h0:
            yield "the shear span is less than the effective depth: sections do not stay plane"
        if beam.stirrups.amount:
            yield from range_warnings("Asv / s in mm", beam.stirrups.amount * beam.b, 1.0, 2.4)
            yield from range_warnings("the stirrups' fy", beam.stirrups.fy, 215.0, 800.0)
        else:
            yield "there are no stirrups, so the web relies on the tension law and the clamping"
        yield from range_warnings("the bottom bars' fy", beam.bottom.fy, 215.0, 800.0)
        if member.concrete.vf == 0.0:
            yield "the curves are for a fibre composite, and vf is 0"
        yield (
            "the study has no tests, so its tested range is only that of its calculations; its "
            f"clamping (eq. 7, here {beam.clamping:.3g} of the shear stress) is uncertain"
        )
        yield f"Assumed: the chords are {_LEVER_ARM} of the effective depth apart"
        yield from beam.law.warnings


def _plastic_moment(member: Member, beam: Beam) -> float:
    """Not in the study. A block at fc, no deeper than half of h0, with the top bars at yield."""
    fc, pull = beam.law.fc, beam.bottom.amount * beam.bottom.fy
    bars = min(beam.top.amount * beam.top.fy, pull)
    moment, left = bars * (beam.h0 - member.compression_steel.depth), pull - bars
    flange = min(member.flange_thickness, beam.h0 / 2.0)
    for upper, lower in ((0.0, flange), (flange, beam.h0 / 2.0)):
        if not math.isclose(upper, lower):
            per_depth = fc * member.width((upper + lower) / 2.0)
            force = min(left, per_depth * (lower - upper))
            moment += force * (beam.h0 - upper - force / per_depth / 2.0)
            left -= force
    return moment
