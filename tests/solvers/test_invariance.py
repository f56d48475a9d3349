"""What must not change a result."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fibersec import Bars, Material, Region, Section, analyse, cut
from support import CONCRETE, STEEL

STRONG = Material.of("popovics", "strong", fc=60, modulus=38_000, peak_strain=0.0025)
options = st.fixed_dictionaries(
    {"axial_force": st.floats(-1e6, 1e5), "angle": st.floats(0, 360), "free": st.booleans()}
)
sizes = st.tuples(st.floats(400, 800), st.floats(400, 900), st.floats(150, 250))


def ell(size, move=lambda points: points, order=1, winding=1):
    width, height, leg = size
    foot = [(0, 0), (width, 0), (width, leg), (0, leg)]
    stem = [(0, leg), (leg, leg), (0.8 * leg, height), (0, height)]
    low, high = [(50, 50), (width - 50, 50), (70, leg)], [(50, height - 50)]
    regions = [Region(CONCRETE, move(foot)[::winding]), Region(STRONG, move(stem)[::winding])]
    bars = [Bars(STEEL, move(low)[::order], diameter=25), Bars(STEEL, move(high), diameter=16)]
    return Section(regions[::order], bars[::order], layers=40)


def curve(section, axial_force, angle, free):
    direction = {"moment_angle" if free else "curvature_angle": angle}
    result = analyse(section, "moment-curvature", axial_force=axial_force, steps=6, **direction)
    return np.array([result.curves["moment"], 1e13 * result.curves["curvature"]])


def assert_same(first, second):
    np.testing.assert_allclose(first, second, atol=1e-6 * np.abs(first).max())


@given(sizes, options, st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))
def test_translation(size, load, dx, dy):
    moved = ell(size, lambda points: [(x + dx, y + dy) for x, y in points])
    assert_same(curve(ell(size), **load), curve(moved, **load))


@given(sizes, options)
def test_winding_and_order_of_parts(size, load):
    original = curve(ell(size), **load)
    assert_same(original, curve(ell(size, winding=-1), **load))
    assert_same(original, curve(ell(size, order=-1), **load))


@given(sizes, options, st.floats(0, 360))
def test_rotating_section_and_load_together(size, load, turn):
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    # Positive moment_y compresses +x, so angles run clockwise in the section's plane.
    turned = ell(size, lambda points: [(x * cos + y * sin, y * cos - x * sin) for x, y in points])
    assert_same(curve(ell(size), **load), curve(turned, **{**load, "angle": load["angle"] + turn}))


@given(sizes, options, options)
def test_order_of_calls(size, first, second):
    used = ell(size)
    curve(used, **first)
    np.testing.assert_array_equal(curve(used, **second), curve(ell(size), **second))


@given(sizes, st.floats(0, 360), st.integers(1, 60))
def test_strips_keep_the_exact_area_and_centroid(size, angle, layers):
    section = ell(size)
    fibres = cut(section, angle, layers)
    assert fibres.area.sum() == pytest.approx(section.outline.area)
    centroid = np.average([fibres.x, fibres.y], axis=1, weights=fibres.area)
    assert centroid == pytest.approx(section.origin)


@given(st.floats(200, 400), st.floats(0.3, 1.0), st.floats(0.1, 0.45))
def test_error_falls_with_the_square_of_the_layer_thickness(width, taper, spread):
    """A trapezoid wholly on the parabola, against Gauss quadrature, which is exact for it."""
    height, curvature = 500.0, spread * 0.002 / 500
    outline = [
        (-width / 2, 0),
        (width / 2, 0),
        (taper * width / 2, height),
        (-taper * width / 2, height),
    ]
    nodes, weights = np.polynomial.legendre.leggauss(4)
    y = (nodes + 1) * height / 2
    area = weights * height / 2 * width * (1 - (1 - taper) * y / height)
    arm = y - np.average(y, weights=area)
    ratio = 0.5 + curvature * arm / 0.002
    force = -30 * ratio * (2 - ratio) * area
    errors = []
    for layers in (10, 20, 40, 80):
        section = Section([Region(CONCRETE, outline)], layers=layers)
        result = analyse(
            section, "moment-curvature", axial_force=force.sum(), curvatures=[curvature]
        )
        errors.append(abs(result.curves["moment_x"][0] + force @ arm))
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2.0, abs=0.05)
