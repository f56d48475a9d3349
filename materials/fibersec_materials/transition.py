"""The smooth bend between two straight lines that the laws of strand and of cyclic steel share."""


def transition(ratio: float, exponent: float) -> tuple[float, float]:
    """The secant and the tangent slope of x / (1 + x^R)^(1/R), at x = `ratio` >= 0."""
    # Past the bend the reciprocal is raised instead, so that no power can overflow.
    beyond = ratio > 1.0
    base = 1.0 / ratio if beyond else ratio
    power: float = base**exponent
    root: float = (1.0 + power) ** (-1.0 / exponent)
    if beyond:
        return base * root, base * root * power / (1.0 + power)
    return root, root / (1.0 + power)
