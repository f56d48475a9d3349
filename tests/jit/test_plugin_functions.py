import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pytest

import fibersec


class Sides(NamedTuple):
    a: float
    b: float


def _square(x):
    return x * x


@fibersec.compiled
def _hypotenuse(sides):
    return math.sqrt(_square(sides.a) + _square(sides.b))


@pytest.mark.filterwarnings("error")
def test_a_function_compiles_with_its_helpers_and_other_compiled_functions():
    @fibersec.compiled
    def slope(sides):
        return None if sides.a < 0.0 else sides.a / _hypotenuse(sides) / sides.b

    assert slope(Sides(3.0, 4.0)) == pytest.approx(0.15)
    assert slope(Sides(-3.0, 4.0)) is None
    assert slope(Sides(3.0, 0.0)) == math.inf  # Python would raise an error


def test_what_cannot_be_compiled_runs_in_python_with_a_warning():
    @fibersec.compiled
    def third(x):
        return float(Fraction(x) / 3)

    with pytest.warns(RuntimeWarning, match="third cannot be compiled.*line"):
        assert third(6) == 2.0
    assert third(9) == 3.0


def test_an_index_out_of_bounds_is_an_error():
    with pytest.raises(IndexError):
        fibersec.compiled(lambda values, index: values[index])(np.zeros(2), 2)
