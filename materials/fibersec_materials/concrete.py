from dataclasses import asdict, dataclass
from functools import cached_property

from fibersec import Crack, Law, Limits
from fibersec.quantities import Fraction, Length, Modulus, Strain, Stress, StressOrZero
from fibersec_materials.membranes.choice import concrete_membrane
from fibersec_materials.membranes.composed import Composed, ComposedLaw
from fibersec_materials.membranes.compression import Thorenfeldt
from fibersec_materials.membranes.fibre_concrete import FibreType
from fibersec_materials.membranes.uhpc import UNCHECKED_SOFTENING

_DIFFERENCE = 1e-9
# No bond and no reserve: at a flexural crack only fibres carry tension.
FLEXURAL_CRACK = Crack(sin=1.0, cos=0.0, spacing=125.0, reserve_x=0.0, reserve_y=0.0, bond=0.0)


@dataclass(frozen=True)
class Concrete(Law):
    """Plain, fibre or ultra-high-performance concrete, chosen from the properties that are given.

    It is the uniaxial form of `mcft`, `fibre-concrete` or `uhpc`, without tension stiffening and
    with a crack spacing of 125 mm. Member tables use this law.
    """

    citation = "Popovics' curve with the constants of Thorenfeldt and of Collins and Porasz"

    fc: Stress
    """Cylinder strength."""
    modulus: Modulus | None = None
    """Initial modulus; estimated from fc if not given."""
    ft_cr: Stress | None = None
    """Cracking stress; estimated if not given."""
    ft_loc: Stress | None = None
    """Direct tensile stress of UHPC at crack localisation."""
    eps_t_loc: Strain | None = None
    """Tensile strain of UHPC at crack localisation."""
    gamma_u: Fraction | None = None
    """Fibre orientation factor of UHPC. It multiplies ft_cr, ft_loc and eps_t_loc."""
    fr1: StressOrZero | None = None
    """Residual flexural strength at a crack mouth opening of 0.5 mm (EN 14651)."""
    fr3: StressOrZero | None = None
    """Residual flexural strength at a crack mouth opening of 2.5 mm (EN 14651)."""
    vf: Fraction | None = None
    """Fibre volume fraction."""
    lf: Length | None = None
    """Fibre length."""
    df: Length | None = None
    """Fibre diameter."""
    crushing_strain: Strain | None = None
    """Strain limit in compression. By default 0.0035, or just beyond a larger peak strain."""
    fibre_type: FibreType | None = None
    """Type of fibre. The default is hooked steel, or straight steel if thinner than 0.3 mm."""

    @cached_property
    def membrane(self) -> ComposedLaw:
        known = {name: value for name, value in asdict(self).items() if value is not None}
        return concrete_membrane({**known, "ag": 0.0, "efficiency": 1.0})

    @property
    def parts(self) -> Composed:
        return self.membrane.parts

    @property
    def limits(self) -> Limits:
        own = self.membrane.limits
        return Limits(crushing=self.crushing_strain or own.crushing, cracking=own.cracking)

    @property
    def warnings(self) -> tuple[str, ...]:
        # Uniaxial stress has no transverse strain to soften the concrete.
        return tuple(note for note in self.membrane.warnings if note != UNCHECKED_SOFTENING)

    @property
    def strut(self) -> Thorenfeldt:
        curve = self.parts.compression
        assert isinstance(curve, Thorenfeldt)
        return curve

    def tension(self, strain: float) -> float:
        return self.parts.tension.stress(strain, FLEXURAL_CRACK, 0.0)

    def stress(self, strain: float) -> float:
        compression, _ = self.strut.uniaxial(abs(strain))
        return -compression if strain <= 0.0 else self.tension(strain)

    def tangent(self, strain: float) -> float:
        _, slope = self.strut.uniaxial(abs(strain))
        if strain <= 0.0:
            return slope
        # The tension is any of several curves, which give no slope.
        return (self.tension(strain + _DIFFERENCE) - self.tension(strain)) / _DIFFERENCE
