"""The forms in which laws take several fibres at once, against the plain ones."""

import numpy as np
import pytest
from pytest import approx

from fibersec_materials._power import power
from fibersec_materials.concrete import Concrete
from fibersec_materials.piecewise_linear import PiecewiseLinear
from fibersec_materials.transition import vector_transition


@pytest.mark.parametrize("exponent", [1.0, 1.05, 2.45, 9.7, 25.0])
def test_power_is_exact_to_rounding(exponent):
    bases = np.geomspace(1e-5, 1e3, 301).tolist()
    found = [power(base, exponent) for base in bases]
    assert found == approx([base**exponent for base in bases], rel=1e-13, abs=0)
    assert power(1.0, exponent) == 1.0


def test_power_can_always_be_squared():
    assert 0.0 <= power(0.0, 1.0) < 1e-100
    assert 1e100 < power(50.0, 1e4) ** 2 < np.inf


@pytest.mark.parametrize("exponent", [0.3, 1.35, 4.0, 20.0])
def test_the_transition_is_exact_to_rounding(exponent):
    for ratio in [0.0, 1.0, *np.geomspace(1e-6, 1e3, 100).tolist()]:
        base = 1.0 + ratio**exponent
        slopes = base ** (-1 / exponent), base ** (-1 / exponent - 1)
        assert vector_transition(ratio, exponent) == approx(slopes, rel=1e-13, abs=0)


@pytest.mark.parametrize("points", [2, 5, 9, 10, 30])
def test_short_and_long_curves_interpolate(points):
    strains = np.linspace(0.0, 0.01, points)
    stresses = 500 * np.tanh(300 * strains)
    law = PiecewiseLinear(tuple(strains), tuple(stresses))
    at = [-0.001, *strains, *np.linspace(1e-5, 0.011, 50)]
    assert [law.stress(e) for e in at] == approx(np.interp(at, strains, stresses))
    middles = (strains[1:] + strains[:-1]) / 2
    assert [law.tangent(e) for e in middles] == approx(np.diff(stresses) / np.diff(strains))


@pytest.mark.parametrize("law", [Concrete(30), Concrete(90, fr1=8, fr3=7)])
def test_concrete_follows_its_strut_with_an_exact_tangent(law):
    for strain in np.linspace(1e-4, 0.012, 47).tolist():
        assert -law.stress(-strain) == approx(law.strut.stress(strain, 1.0), rel=1e-13)
        slope = (law.strut.stress(strain + 1e-9, 1) - law.strut.stress(strain - 1e-9, 1)) / 2e-9
        assert law.tangent(-strain) == approx(slope, rel=1e-5, abs=1e-3)
