"""Adding up the mechanisms that carry shear."""

from typing import NamedTuple

from fibersec import Member, ShearPath
from fibersec_materials.membranes.choice import membrane_of
from fibersec_materials.membranes.fibre_concrete import FibreConcrete
from fibersec_materials.membranes.mcft import cracking_stress
from fibersec_materials.membranes.uhpc import Uhpc
from fibersec_materials.shear_defaults import ShearDefaults
from fibersec_methods.capacity.arch import Strut, arch_share, strut_of
from fibersec_methods.capacity.constants import Constants
from fibersec_methods.common.member_quantities import critical_lever, is_wall, shear_depth

_LEAST_LEVER = 2 / 3
"""Of dv. With less moment than this, the web would need a tie at the top too."""
_STEEL_MODULUS = 200_000.0
NEAR_FLEXURE = 0.95
"""Of the flexural strength. A member that comes this near to it has yielded."""
_MOSTLY_BEAM = 0.85
_HARDENS = 1.5
"""A test specimen's matrix cracks at about this multiple of the cracking stress in a member."""


def web_lever(member: Member) -> float:
    return max(critical_lever(member), _LEAST_LEVER * shear_depth(member))


def web_path(member: Member, constants: Constants) -> ShearPath:
    """Beam action, at the critical section."""
    defaults = ShearDefaults(weakest_path=constants.weakest_path)
    return ShearPath(member, web_lever(member), defaults.membrane_of)


class Shares(NamedTuple):
    beam: float
    dowel: float
    arch: float
    flexure: float

    @property
    def capacity(self) -> float:
        return min(self.beam + self.dowel + self.arch, self.flexure)

    @property
    def is_mostly_arch(self) -> bool:
        return self.arch > self.beam

    @property
    def is_flexural(self) -> bool:
        return self.capacity >= NEAR_FLEXURE * self.flexure


class Mechanisms(NamedTuple):
    """What the constants act on, apart from the web."""

    strut: Strut | None
    dowel: float
    """The dowel force for a constant of 1."""
    flexure: float

    def shares(self, beam: float, constants: Constants) -> Shares:
        dowel, arch = constants.dowel * self.dowel, 0.0
        if self.strut:
            arch = arch_share(self.strut.shear(beam + dowel, constants), beam + dowel, self.flexure)
        return Shares(beam, dowel, arch, self.flexure)


def mechanisms_of(member: Member, flexure: float) -> Mechanisms:
    """The dowel force splits the cover along the bars, as in Baumann and Ruesch's formula.

    It does not grow with the depth, so it matters in shallow beams. FRP bars give less.
    """
    dowel = 0.0
    if strut := strut_of(member):
        stiffness = min(member.tension_steel.mean("initial_modulus") / _STEEL_MODULUS, 1.0)
        dowel = stiffness * member.web_width * strut.fc ** (1 / 3)
    return Mechanisms(strut, dowel, flexure)


def hardening_of(member: Member) -> float:
    """The fibres' stress over the matrix's cracking stress; the largest of any concrete."""
    laws = [membrane_of(region.material) for region in member.section.regions]
    with_fibres = [law for law in laws if isinstance(law, FibreConcrete | Uhpc)]
    return max((law.bridging / cracking_stress(law.fc) for law in with_fibres), default=0.0)


def kind_of(member: Member, shares: Shares) -> str:
    """Which group of tests says how far the estimate can be trusted."""
    if hardening := hardening_of(member):
        return "strain-hardening concrete" if hardening > _HARDENS else "fibre concrete"
    if is_wall(member):
        return "wall"
    if shares.is_flexural:
        return "flexure"
    is_beam = shares.beam + shares.dowel >= _MOSTLY_BEAM * shares.capacity
    return "beam action" if is_beam else "arch action"
