"""What the reader of a best estimate must know about the tests behind it."""

from collections.abc import Iterator

from fibersec import Member
from fibersec_methods.capacity.mechanisms import Shares

_MOST_TESTED_STIRRUPS = 0.0075
"""The largest ratio of stirrups in the tests on UHPC."""


def caveats(member: Member, shares: Shares, kind: str) -> Iterator[str]:
    regions = member.section.regions
    if shares.arch > 0.0:
        lead = "the arch carries more than the web, and it is assumed that"
        yield (
            f"{lead if shares.is_mostly_arch else 'Assumed:'} the load and the support act on "
            "opposite faces, and the bars are anchored"
        )
        if not member.load_plate:
            yield ("Assumed: a bearing plate that is not given has zero length")
        if len({region.material.fc for region in regions} - {None}) > 1:
            yield ("Assumed: the whole strut is of the weakest concrete above the bars")
    if kind == "strain-hardening concrete":
        yield (
            "the UHPC tests behind this method are from only two laboratories, which differ by "
            "about 25%; lower_estimate is reduced for that"
        )
        if member.stirrup_ratio > _MOST_TESTED_STIRRUPS:
            yield (
                "no test on UHPC has this many stirrups; the estimate may rely on fibres after "
                "localisation, so compare it with aashto-uhpc"
            )
    if kind == "fibre concrete":
        yield (
            "the fibre concrete tests behind this method are from one database; lower_estimate "
            "is reduced for that"
        )
        if member.stirrup_ratio:
            yield "no test behind this method has both stirrups and ordinary fibre concrete"
    if "concrete" in kind and member.axial_ratio > 0.0:
        yield (
            "the only tests on columns with fibres reached between half and all of this estimate, "
            "so the lower estimate may be too high"
        )
    has_frp = any(not (bars.material.fy or bars.prestrain) for bars in member.section.bars)
    if member.prestress_force or has_frp:
        yield (
            "no test behind this method has prestress or bars that do not yield, so the scatter "
            "of such members, and with it the lower estimate, is unverified"
        )
    if member.concrete.fc is None or member.shape == "other" or len(regions) > 1:
        yield "the tests behind this method are of one concrete, in a simple shape"
