"""Parts that are added to a loaded member."""

import numpy as np
import pytest
from pytest import approx

from fibersec import Bars, InputError, Material, Rectangle, Region, Section, analyse
from support import STEEL

E = 30_000
ELASTIC = Material.of("piecewise-linear", "old", strains=[-0.1, 0.1], stresses=[-3000, 3000])
BRITTLE = Material.of("piecewise-linear", "new", strains=[-0.002, 0.1], stresses=[-60, 3000])
OLD = Region(ELASTIC, Rectangle(300, 500))


def cast_at(**curvatures):
    return {"cast_at": {"axial_strain": 0.0, "reference_point": [150, 250], **curvatures}}


def topped(initial_strain, bars=(), **options):
    overlay = Region(BRITTLE, Rectangle(300, 100, (0, 500)), initial_strain=initial_strain)
    return Section([OLD, overlay], bars, **options)


@pytest.mark.parametrize("reference_point", [None, (0, -700)])
def test_an_overlay_shares_only_the_later_moment(reference_point):
    section = topped(cast_at(curvature_x=2e-6), reference_point=reference_point)
    result = analyse(section, "moment-curvature", curvature_angle=0, curvatures=[2e-6, 5e-6])
    before, after = E * 300 * 500**3 / 12 * 2e-6, E * 300 * 600**3 / 12 * 3e-6
    assert result.curves["moment_x"] == approx([before, before + after], rel=1e-4)


def test_an_overlay_is_limited_by_its_own_strain():
    values = analyse(topped(cast_at(curvature_x=2e-6)), "moment-curvature").values
    assert values["ultimate_curvature"] == approx(2e-6 + 0.002 / 300)


def test_an_initial_strain_across_the_bending_is_not_averaged_away():
    section = topped(cast_at(curvature_y=4e-6))
    curves = analyse(section, "moment-curvature", curvature_angle=0).curves
    assert curves["moment_y"] == approx(-E * 100 * 300**3 / 12 * 4e-6, rel=1e-3)
    assert curves["curvature_x"][-1] == approx((0.002 - 4e-6 * 150) / 300)


def test_bars_cast_with_the_overlay_start_unstrained():
    stage = cast_at(curvature_x=2e-6, curvature_y=1e-6)
    bars = [Bars(STEEL, [(50, 550), (250, 530)], diameter=12, initial_strain=stage)]
    angle, size = np.degrees(np.arctan2(1, 2)), np.hypot(2e-6, 1e-6)
    result = analyse(
        topped(stage, bars), "moment-curvature", curvature_angle=angle, curvatures=[size]
    )
    arrays = result.fields[0].arrays
    assert arrays["strain"][arrays["material"] > 0] == approx(0.0, abs=1e-10)


def test_a_number_is_a_uniform_strain():
    section = Section([Region(ELASTIC, Rectangle(300, 500), initial_strain=3e-4)])
    curves = analyse(section, "moment-curvature", curvatures=[0.0]).curves
    assert curves["axial_strain"] == approx([-3e-4])


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ({"curvature_x": 1e-6}, "only key is cast_at"),
        ({"cast_at": {"axial_strain": 0.0}}, "cast_at: missing reference_point"),
        ({"cast_at": 3}, "give a stress-state result"),
        (cast_at(curvature=1e-6), "unknown key 'curvature'"),
        (float("nan"), "finite"),
        (True, "true or false"),
    ],
)
def test_ambiguous_initial_strains_are_refused(value, message):
    with pytest.raises(InputError, match=message):
        topped(value)


def test_nothing_is_derived_from_the_path_before_casting():
    bars = [Bars(STEEL, [(150, 50)], diameter=25)]
    old = Region(Material.of("parabola-rectangle", fc=30, ft_cr=3), Rectangle(300, 500))
    new = Region(
        old.material, Rectangle(300, 80, (0, 500)), initial_strain=cast_at(curvature_x=2e-6)
    )
    for method, name in (("moment-curvature", "ductility"), ("properties", "cracking_moment")):
        result = analyse(Section([old, new], bars), method)
        assert name not in result.values
        assert "was cast" in result.warnings[0]
