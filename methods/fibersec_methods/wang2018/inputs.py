"""From a member to the paper's beam: what is refused, and what is assumed."""

import math
from collections.abc import Iterator

from fibersec import InputError, Member
from fibersec_materials.wang_rpc import WangRpc
from fibersec_methods.common.simple_member import Steel, check_section, stirrups_of
from fibersec_methods.wang2018.equations import Beam

_WEB_SHARE = 0.9
"""dv / h0 where there are no top bars to measure dv from."""


def check(member: Member) -> None:
    if member.axial_force:
        raise InputError("the theory has no axial force, and this member carries one")
    check_section(member)
    if member.concrete.vf == 0.0:
        raise InputError("the theory relies on fibres to carry tension across cracks, and vf is 0")


def rpc_of(member: Member, peak_strain: float | None) -> WangRpc:
    """The paper's law, fitted to the concrete's facts whichever law the section uses."""
    concrete = member.concrete
    if peak_strain is None and isinstance(concrete.law, WangRpc):
        peak_strain = concrete.law.peak_strain
    ft_split = concrete.require("ft_split")
    return WangRpc(concrete.require("fc"), concrete.require("modulus"), ft_split, peak_strain)


def beam_of(member: Member, rpc: WangRpc, strain_limit: float) -> Beam:
    h0, stirrups = member.effective_depth, member.section.stirrups
    bottom, top = member.tension_steel, member.compression_steel
    stretched = [bars.material for bars, _ in bottom.shares]
    if stirrups and member.stirrup_ratio:
        stretched.append(stirrups.material)
    return Beam(
        b=member.web_width,
        h=member.height,
        h0=h0,
        dv=h0 - top.depth if top.area else _WEB_SHARE * h0,
        a=member.require("shear_span"),
        fc=rpc.fc,
        ec=rpc.crushing_strain,
        modulus=rpc.modulus,
        fcr=rpc.ft_split,
        ecr=rpc.cracking_strain,
        bottom=Steel(bottom.area, bottom.mean("modulus"), bottom.mean("fy")),
        top=Steel(top.area, top.mean("modulus"), top.mean("fy")),
        stirrups=stirrups_of(member),
        esu=min(strain_limit, *(material.law.limits.rupture for material in stretched)),
    )


def without_yield(beam: Beam) -> Beam:
    return beam._replace(bottom=beam.bottom._replace(fy=math.inf))


def fibre_assumptions(member: Member) -> Iterator[str]:
    if member.concrete.vf is None:
        yield (
            "vf is not given, so the concrete is assumed to have 2-3% of steel fibres, as in the "
            "tests"
        )


def assumptions(member: Member, beam: Beam) -> Iterator[str]:
    yield f"Assumed: the steel fails at a strain of {beam.esu:g}; the paper gives no value"
    if not beam.top.amount:
        yield f"Assumed: without top bars, the web's depth is {_WEB_SHARE} of the effective depth"
    yield from fibre_assumptions(member)
    if not math.isclose(member.gross_area, beam.b * beam.h, rel_tol=1e-6):
        yield (
            f"Note: flanges are ignored: the section is taken as a {beam.b:.4g} x {beam.h:.4g} mm "
            "rectangle with all the bars"
        )
    if member.web_steel.area:
        yield ("Note: longitudinal web bars are ignored")
