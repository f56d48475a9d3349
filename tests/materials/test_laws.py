"""The basic laws against their closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from fibersec import InputError, Limits, Material

UHPC = {"strains": [-0.004, -0.003, 0, 0.0002, 0.005], "stresses": [-150, -150, 0, 10, 4]}
LAWS = [
    ("parabola-rectangle", {"fc": 30}, {-0.001: -22.5, -0.003: -30, 0.001: 0}),
    ("bilinear", {"fy": 500, "hardening_modulus": 2000}, {0.001: 200, -0.0125: -520}),
    ("piecewise-linear", UHPC, {-0.004: -150, -0.0015: -75, 0.0001: 5, 0.0026: 7, 0.005: 4}),
    ("popovics", {"fc": 30, "modulus": 30_000}, {-0.002: -30, -0.001: -24, 0.001: 0}),
    ("steel", {"fy": 500, "fu": 600}, {0.001: 200, 0.009: 500, -0.055: -575, 0.1: 600}),
]


@pytest.mark.parametrize(("name", "parameters", "points"), LAWS)
def test_stress_and_tangent(name, parameters, points):
    law = Material.of(name, **parameters).law
    assert [law.stress(strain) for strain in points] == approx(list(points.values()))
    for strain in np.linspace(-0.00341, 0.00473, 23):
        slope = (law.stress(strain + 1e-9) - law.stress(strain - 1e-9)) / 2e-9
        assert law.tangent(strain) == approx(slope, abs=0.01)


def test_piecewise_linear_ends_at_its_end_points():
    limits = Material.of("piecewise-linear", **UHPC).law.limits
    assert limits == Limits(crushing=0.004, rupture=0.005, cracking=0.0002)


def test_a_one_sided_curve_carries_nothing_on_the_other_side():
    tie = Material.of("piecewise-linear", strains=[0, 0.01], stresses=[0, 1500]).law
    strut = Material.of("piecewise-linear", strains=[-0.003, 0], stresses=[-30, 0]).law
    assert (tie.stress(-0.001), tie.limits.crushing) == (0, math.inf)
    assert (strut.stress(0.001), strut.tangent(0.001), strut.limits.rupture) == (0, 0, math.inf)


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("parabola-rectangle", {"fc": -30}, "fc: should be greater than 0"),
        ("parabola-rectangle", {"fc": 30, "peak_strain": 2}, "peak_strain: should be less than 1"),
        ("parabola-rectangle", {}, "missing fc"),
        ("parabola-rectangle", {"fc": 30, "peak_stain": 0.002}, "Did you mean 'peak_strain'"),
        ("popovics", {"fc": 30, "modulus": 10_000}, "modulus must exceed"),
        ("piecewise-linear", {"strains": [0, 0.1], "stresses": [0]}, "same number"),
        ("piecewise-linear", {"strains": [0.1, 0], "stresses": [1, 0]}, "must rise"),
        ("piecewise-linear", {"strains": [-0.1, 0], "stresses": [30, 0]}, "sign"),
        ("piecewise-linear", {"strains": [-0.1, 0.1], "stresses": [-30, 3]}, "zero stress"),
    ],
)
def test_bad_parameters(name, parameters, message):
    with pytest.raises(InputError, match=message):
        Material.of(name, **parameters)
