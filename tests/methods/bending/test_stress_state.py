from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import fibersec
from fibersec import Bars, Material, Rectangle, Region, Section, analyse
from support import CONCRETE, REFERENCE, STEEL, beam

E = 30_000
ELASTIC = Material.of("elastic", "elastic", modulus=E)
PLANE = ("axial_strain", "curvature_x", "curvature_y")
FORCES = ("axial_force", "moment_x", "moment_y")


def solve(section, *forces):
    return analyse(section, "stress-state", **dict(zip(FORCES, forces, strict=True)))


def pick(result, names):
    return np.array([result.values[name] for name in names])


def stiffness(result):
    names = ["axial", "axial_x", "axial_y", "axial_x", "x", "xy", "axial_y", "xy", "y"]
    return pick(result, [f"stiffness_{name}" for name in names]).reshape(3, 3)


@pytest.mark.parametrize("forces", [(0, 0, 0), (-1e6, -2e8, 0), (2e6, 0, 5e7), (2e5, 1e8, -3e7)])
def test_an_elastic_rectangle_without_limits(forces):
    result = solve(Section([Region(ELASTIC, Rectangle(300, 500))], layers=400), *forces)
    exact = E * np.array([150_000, 300 * 500**3 / 12, 500 * 300**3 / 12])
    assert pick(result, PLANE) == approx(forces / exact, rel=1e-4, abs=1e-15)
    assert stiffness(result) / np.sqrt(np.outer(exact, exact)) == approx(np.eye(3), abs=1e-4)
    corner = forces[0] / 150_000 - abs(forces[1]) / 12.5e6 - abs(forces[2]) / 7.5e6
    assert result.values["min_stress_elastic"] == approx(corner, rel=1e-4)


@pytest.mark.parametrize("name", ["rectangle", "ell-biaxial", "prestressed-girder", "tee"])
@settings(max_examples=6)
@given(st.floats(-1.5e-3, 5e-4), st.floats(-1e-3, 1e-3), st.floats(-8e-4, 8e-4))
def test_it_inverts_the_forces_of_a_strain_plane(name, axial, about_x, about_y):
    """The forces come from a plain sum of the laws over a fine raster."""
    section = fibersec.load_case(REFERENCE / f"{name}.toml").section
    left, bottom, right, top = section.outline.bounds
    plane = np.array([axial, about_x / (top - bottom), about_y / (right - left)])
    x, y = np.meshgrid(np.arange(left + 2.5, right, 5), np.arange(bottom + 2.5, top, 5))
    # A cell whose centre lies on a sloping edge is half inside, and only one of the tests finds it.
    groups = [
        (section.regions[0].material, np.column_stack((x[inside], y[inside])), 25 / 2, 0)
        for test in (shapely.contains_xy, shapely.intersects_xy)
        for inside in [test(section.outline, x, y)]
    ]
    groups += [(b.material, np.array(b.at), b.bar_area, b.prestrain) for b in section.bars]
    forces = np.zeros(3)
    for material, points, area, prestrain in groups:
        arms = np.column_stack((np.ones(len(points)), (section.origin - points)[:, ::-1]))
        forces += area * np.vectorize(material.law.stress)(arms @ plane + prestrain) @ arms
    found = pick(solve(section, *forces), PLANE)
    assert (found - plane) * (1, top - bottom, right - left) == approx(0, abs=1e-5)


def test_the_tangent_predicts_a_small_change():
    section = fibersec.load_case(REFERENCE / "ell-biaxial.toml").section
    forces, change = np.array([-1e6, 2e8, -5e7]), np.array([-300, 4e4, 3e4])
    first, second = solve(section, *forces), solve(section, *(forces + change))
    assert stiffness(first) @ (pick(second, PLANE) - pick(first, PLANE)) == approx(change, rel=0.01)


def test_a_cracked_beam_by_hand():
    concrete = Material.of("elastic", "concrete", modulus=25_000, tension=False)
    ratio = 8 * 1500 / (300 * 450)
    depth = 450 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    values = solve(beam(concrete), 0, 1e8, 0).values
    pull = 1e8 / (450 - depth / 3)
    assert values["max_stress_steel"] == approx(pull / 1500, rel=1e-4)
    assert values["min_stress_concrete"] == approx(-2 * pull / (300 * depth), rel=2e-4)


def test_prestress_alone_gives_camber():
    strand = Bars(Material.of("elastic", modulus=2e5), [(150, 100)], area=100, prestrain=0.005)
    section = Section([Region(ELASTIC, Rectangle(300, 500))], [strand], bars_displace=False)
    inertia = 300 * 500**3 / 12
    force = 1e5 / (1 + 2e7 / E * (1 / 150_000 + 150**2 / inertia))
    values = solve(section, 0, 0, 0).values
    assert values["curvature_x"] == approx(-force * 150 / (E * inertia), rel=1e-4)


@pytest.mark.parametrize("share", [0.9, 0.9999])
def test_it_stays_before_the_peak_and_refuses_more(share):
    section = fibersec.load_case(REFERENCE / "uhpc-beam.toml").section
    curve = analyse(section, "moment-curvature").values
    assert curve["ultimate_moment"] < 0.9 * curve["peak_moment"]
    values = solve(section, 0, share * curve["peak_moment"], 0).values
    assert values["curvature_x"] < curve["peak_curvature"]
    with pytest.raises(fibersec.NoSolutionError, match="beyond the section's capacity"):
        solve(section, 0, curve["peak_moment"] / share, 0)


def test_it_reaches_the_ultimate_moment_itself():
    ultimate = analyse(beam(), "ultimate-moment", axial_force=-1e6)
    assert pick(solve(beam(), *pick(ultimate, FORCES)), PLANE) == approx(pick(ultimate, PLANE))


@settings(max_examples=8)
@given(st.floats(0, 360))
def test_rotating_section_and_load_together(turn):
    section = fibersec.load_case(REFERENCE / "ell-biaxial.toml").section
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    spin = np.array([[cos, -sin], [sin, cos]])
    (region,), (bars,) = section.regions, section.bars
    outline = np.array(region.polygon.exterior.coords) @ spin
    turned = replace(
        section,
        regions=[Region(region.material, outline)],
        bars=[replace(bars, at=(np.array(bars.at) @ spin).tolist())],
    )
    loads = [(-5e5, 2e8, -4e7), (-5e5, *spin @ (2e8, -4e7))]
    first, second = (
        pick(solve(s, *f), PLANE) for s, f in zip((section, turned), loads, strict=True)
    )
    assert second == approx([first[0], *spin @ first[1:]], rel=1e-6)
    used = [
        analyse(s, "interaction-surface", angles=4, loads=[load]).values["utilisation"]
        for s, load in zip((section, turned), loads, strict=True)
    ]
    assert used[0] == approx(used[1], rel=1e-4)


def test_a_second_stage_starts_from_the_first():
    old = Region(ELASTIC, Rectangle(300, 500))
    first = solve(Section([old], layers=400), -1e6, 1e8, 0)
    new = Material.of("elastic", "new", modulus=E)
    overlay = Region(new, Rectangle(300, 100, (0, 500)), initial_strain={"cast_at": first})
    # The force stays where it was, 50 below the new centroid.
    values = solve(Section([old, overlay], layers=600), -1e6, 1e8 - 50e6 + 9e7, 0).values
    assert values["min_stress_new"] == approx(-9e7 / (300 * 600**2 / 6), rel=1e-4)
    assert values["max_stress_elastic"] == approx(-1e6 / 150_000 + 1e8 / 12.5e6 + 5, rel=1e-4)


def test_an_eccentric_pull_that_only_the_bars_carry():
    bars = Bars(STEEL, [(50, 50), (250, 50), (50, 450)], area=500)
    section = Section([Region(CONCRETE, Rectangle(300, 500))], [bars])
    pulls, arms = np.array([490, 480, 495]) * 500, np.array([(200, 100), (200, -100), (-200, 100)])
    values = solve(section, pulls.sum(), *pulls @ arms).values
    assert (values["min_stress_steel"], values["max_stress_steel"]) == approx((480, 495))
