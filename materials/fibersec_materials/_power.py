"""A power, a logarithm and an exponential in plain arithmetic.

`x ** y` calls the C library for one fibre at a time. These forms have no call and no branch, so a
compiled law works on several fibres at once.
"""

import math

import numpy as np

_LN2 = math.log(2.0)
_FRACTION_BITS, _EXPONENT_BIAS = 52, 1023  # of a 64-bit float
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
LARGEST_LOG = 300.0
"""Results stay between 1e-130 and 1e130, so that a law can square them."""


def power(base: float, exponent: float) -> float:
    """For a base of zero or more, and an exponent of one or more. The error is that of rounding."""
    return exp(min(max(exponent * log(base), -LARGEST_LOG), LARGEST_LOG))


def log(x: float) -> float:
    """With x = m 2^k and m near 1, this is k ln 2 + 2 artanh((m - 1) / (m + 1))."""
    bits = np.float64(abs(x)).view(np.int64)
    k = (bits - _ROOT_HALF_BITS) >> _FRACTION_BITS
    m = float(np.int64(bits - (k << _FRACTION_BITS)).view(np.float64))
    z = (m - 1.0) / (m + 1.0)
    z2 = z * z
    z4 = z2 * z2
    even = 1.0 + z4 * (1 / 5 + z4 * (1 / 9 + z4 * (1 / 13 + z4 * (1 / 17))))
    odd = 1 / 3 + z4 * (1 / 7 + z4 * (1 / 11 + z4 * (1 / 15 + z4 * (1 / 19))))
    return float(k) * _LN2 + 2.0 * z * (even + z2 * odd)


def exp(x: float) -> float:
    """With x = k ln 2 + r and r near 0, this is 2^k times the (6, 6) Pade approximant of e^r."""
    k = np.rint(x * (1.0 / _LN2))
    r = x - k * _LN2
    r2 = r * r
    even = 665280.0 + r2 * (75600.0 + r2 * (840.0 + r2))
    odd = r * (332640.0 + r2 * (10080.0 + r2 * 42.0))
    scale = np.int64((np.int64(k) + _EXPONENT_BIAS) << _FRACTION_BITS).view(np.float64)
    return float(scale * (even + odd) / (even - odd))
