"""The crack widths of EN 1992-1-1:2004 and of fib Model Code 2010."""

from typing import NamedTuple


class Tie(NamedTuple):
    """The bars beside a cracked face, with their effective area of concrete."""

    stress: float
    """sigma_s, at the crack."""
    modulus: float
    """Es."""
    modular_ratio: float
    """alpha_e, with the short-term modulus of the concrete."""
    ratio: float
    """rho_p,eff."""
    diameter: float
    cover: float
    tensile_strength: float
    """fct,eff."""

    def cracking_stress(self, fibre_stress: float = 0.0) -> float:
        """sigma_sr, the stress in the bars as a crack forms: Model Code eq. 7.6-6 and 7.7-24."""
        released = self.tensile_strength - fibre_stress
        return released / self.ratio * (1.0 + self.modular_ratio * self.ratio)


def ec2_strain(tie: Tie, is_long_term: bool) -> float:
    """Eq. 7.9: the mean strain of the bars less that of the concrete."""
    kt = 0.4 if is_long_term else 0.6
    return max(tie.stress - kt * tie.cracking_stress(), 0.6 * tie.stress) / tie.modulus


def ec2_distribution(first: float, second: float) -> float:
    """Eq. 7.13: k2, from the strains at two opposite faces."""
    return (1.0 + max(min(first, second), 0.0) / max(first, second)) / 2.0


def ec2_spacing(tie: Tie, k1: float, k2: float, k3: float, k4: float) -> float:
    """Eq. 7.11: sr,max among bars at close centres."""
    return k3 * tie.cover + k1 * k2 * k4 * tie.diameter / tie.ratio


def ec2_bar_spacing_limit(tie: Tie) -> float:
    """7.3.4(3): eq. 7.11 holds up to this spacing."""
    return 5.0 * (tie.cover + tie.diameter / 2.0)


def ec2_free_spacing(tension_depth: float) -> float:
    """Eq. 7.14: sr,max away from bars."""
    return 1.3 * tension_depth


def mc2010(
    tie: Tie, is_long_term: bool, fibre_stress: float, shrinkage: float
) -> tuple[float, float]:
    """Twice the transfer length, and the strain difference: eq. 7.6-3 to 7.6-5, table 7.6-2.

    While cracks are still forming, the stress in the bars takes the place of sigma_sr.
    """
    cracking = tie.cracking_stress(fibre_stress)
    is_stabilised = tie.stress >= cracking
    bond = (1.35 if is_long_term and not is_stabilised else 1.8) * tie.tensile_strength
    beta, free_strain = (0.4, shrinkage) if is_long_term and is_stabilised else (0.6, 0.0)
    released = tie.tensile_strength - fibre_stress
    length = tie.cover + released / bond * tie.diameter / tie.ratio / 4.0
    return 2.0 * length, (tie.stress - beta * min(cracking, tie.stress)) / tie.modulus + free_strain
