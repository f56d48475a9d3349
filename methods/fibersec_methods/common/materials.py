"""What several methods ask about a material."""

from fibersec import Bars, Material
from fibersec_materials.ec2_nonlinear import Ec2Nonlinear
from fibersec_materials.mc2010_frc import Mc2010Frc
from fibersec_materials.strand import Strand


def is_tendon(bars: Bars) -> bool:
    """Strand has the bond and the curve of a tendon, even if it is not stressed."""
    return bars.prestrain > 0.0 or isinstance(bars.material.law, Strand)


def has_mean_strength(concrete: Material) -> bool:
    """Whether its law defines fc as fcm. The fc of a grade is characteristic with any law."""
    return isinstance(concrete.law, Ec2Nonlinear | Mc2010Frc) and not concrete.grade


def modulus_of(material: Material) -> float:
    """The initial modulus, for a method that cannot work without one."""
    return material.initial_modulus or material.require("modulus")
