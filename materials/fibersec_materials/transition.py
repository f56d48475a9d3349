"""The smooth bend between two straight lines that the laws of strand and of cyclic steel share."""

from fibersec_materials._power import LARGEST_LOG, exp, log


def transition(ratio: float, exponent: float) -> tuple[float, float]:
    """The secant and the tangent slope of x / (1 + x^R)^(1/R), at x = `ratio` >= 0."""
    # Past the bend the reciprocal is raised instead, so that no power can overflow.
    shrink = 1.0 / max(ratio, 1.0)
    power: float = min(ratio, shrink) ** exponent
    secant: float = shrink * (1.0 + power) ** (-1.0 / exponent)
    return secant, secant * (power if ratio > 1.0 else 1.0) / (1.0 + power)


def vector_transition(ratio: float, exponent: float) -> tuple[float, float]:
    """The same in logarithms. Compiled, it takes several fibres at once; in Python it is slower."""
    log_ratio = log(ratio)
    power = exp(-min(exponent * abs(log_ratio), LARGEST_LOG))
    secant = exp(-min(log(1.0 + power) * (1.0 / exponent) + max(log_ratio, 0.0), LARGEST_LOG))
    return secant, secant * ((power if ratio > 1.0 else 1.0) / (1.0 + power))
