"""Evaluating the uniaxial law of smeared steel, one strain at a time."""

import math
from typing import NamedTuple

import numpy as np

from fibersec._types import Floats
from fibersec.jit.functions import inlined
from fibersec.jit.intrinsics import call
from fibersec.laws.compiled import bound_law
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.material import INSIDE_LIMIT, Material
from fibersec.model.member import Member


class SteelLaw(NamedTuple):
    address: int
    parameters: Floats
    rupture_strain: float
    scratch: Floats
    """Strain, stress, tangent, and then the history of unstrained steel."""


def steel_law(steel: Material | None) -> SteelLaw:
    """The material keeps its compiled loop alive. Without one, the law must not be called."""
    if steel is None:
        return SteelLaw(0, np.zeros(1), math.inf, np.zeros(1))
    loop, law = bound_law(steel.law), steel.law
    history = law.initial_history if isinstance(law, HistoryLaw) else ()
    scratch = np.array([0.0, 0.0, 0.0, *history, 0.0])
    return SteelLaw(loop.address, loop.parameters, INSIDE_LIMIT * law.limits.rupture, scratch)


def steel_warnings(member: Member) -> list[str]:
    """Those of the laws of the bars and stirrups, and why any of them is interpreted."""
    section = member.section
    steels = [bars.material for bars in section.bars]
    if section.stirrups and member.stirrup_ratio:
        steels.append(section.stirrups.material)
    notes = (note for own in steels for note in (*own.law.warnings, *bound_law(own.law).notes))
    return list(dict.fromkeys(notes))


@inlined
def steel_response(law: SteelLaw, strain: float) -> tuple[float, float]:
    """The stress and the tangent on first loading. The stress is NaN if the law fails."""
    strains, stress, tangent = law.scratch[0:], law.scratch[1:], law.scratch[2:]
    strains[0] = min(max(strain, -law.rupture_strain), law.rupture_strain)
    history, count, commit = law.scratch[3:], 1, 0
    if not call(law.address, (law.parameters, strains, stress, tangent, history, count, commit)):
        stress[0] = math.nan
    return stress[0], tangent[0]
