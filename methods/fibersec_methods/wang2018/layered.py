"""The paper's membrane law in every layer of the section."""

import math
from dataclasses import dataclass, replace

from fibersec import InputError, Member, Method, Result, ShearPath, Stirrups
from fibersec.quantities import Strain
from fibersec_materials.membranes.wang import WangMembrane
from fibersec_methods.common.simple_member import with_paper_laws
from fibersec_methods.shear.base import LayerCount
from fibersec_methods.shear.layered_shear import LayeredShear
from fibersec_methods.shear.results import capacity_result
from fibersec_methods.wang2018 import Wang2018
from fibersec_methods.wang2018.inputs import check, fibre_assumptions, rpc_of

_TRACE = 1e-9
"""A ratio of stirrups that carries nothing, but holds the web to the limit on their strain."""


@dataclass(frozen=True)
class Wang2018Layered(Method):
    """Layered shear analysis of a reactive powder concrete beam with Wang's law, at the load."""

    citation = Wang2018.citation
    specimens = Wang2018.specimens
    tested_range = Wang2018.tested_range
    units = LayeredShear.units
    main_values = ("shear_capacity", "mode")

    peak_strain: Strain | None = None
    """Strain at fc. By default it comes from a `wang-rpc` law, or else is 2 fc / modulus."""
    steel_strain_limit: Strain = 0.01
    """Steel strain limit esu. It applies to the bars, and to the vertical strain of each layer even
    without stirrups."""
    layers: LayerCount = 30
    """Number of layers over the depth."""

    def run(self, member: Member) -> Result:
        check(member)
        if not member.tension_steel.area:
            raise InputError("missing input: bars in the tension half of the section")
        rpc, span = rpc_of(member, self.peak_strain), member.require("shear_span")
        law = WangMembrane(rpc.fc, rpc.modulus, rpc.ft_split, uniaxial=rpc)
        seen = with_paper_laws(_with_stirrups(member), rpc, self.steel_strain_limit)
        path = ShearPath(seen, span, lambda _: law, layers=self.layers, largest_opening=math.inf)
        limit = (
            f"Assumed: the steel fails at a strain of {self.steel_strain_limit:g}, which limits "
            "the web's vertical strain even without stirrups"
        )
        return capacity_result(
            path, span, None, [*path.warnings, limit, *fibre_assumptions(member)]
        )


def _with_stirrups(member: Member) -> Member:
    if member.stirrup_ratio:
        return member
    steel = member.section.bars[0].material
    trace = Stirrups(steel, ratio=_TRACE, spacing=member.height)
    return replace(member, section=replace(member.section, stirrups=trace))
