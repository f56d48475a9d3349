"""Textbook formulas that several methods use."""

import math


def cracked_depth_ratio(n_rho: float) -> float:
    """k = c / d of a cracked elastic rectangle. `n_rho` is Es / Ec times As / (b d)."""
    return math.sqrt(n_rho**2 + 2.0 * n_rho) - n_rho


def clamp(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)
