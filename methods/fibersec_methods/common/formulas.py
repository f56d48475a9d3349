"""Textbook formulas that several methods use."""

import math


def cracked_depth_ratio(n_rho: float) -> float:
    """k = c / d of a cracked elastic rectangle. `n_rho` is Es / Ec times As / (b d)."""
    return math.sqrt(n_rho**2 + 2.0 * n_rho) - n_rho


def minimum_stirrup_strength(fc: float) -> float:
    """The least Av fy / (b s), in MPa, by CSA A23.3, 11.2.8.2."""
    return 0.06 * math.sqrt(fc)
