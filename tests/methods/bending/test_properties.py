import numpy as np
import pytest
from pytest import approx

from fibersec import Bars, Box, Material, Rectangle, Region, Section, analyse
from support import STEEL, beam

CONCRETE = Material.of("parabola-rectangle", "concrete", fc=30, modulus=25_000, ft_cr=3)


def properties(section, **options):
    return analyse(section, "properties", **options).values


@pytest.mark.parametrize("displace", [True, False])
def test_a_reinforced_beam(displace):
    values = properties(beam(CONCRETE, bars_displace=displace, reference_point=(150, 0)))
    steel = (8 - displace) * 1500
    area = 150_000 + steel
    centroid = (150_000 * 250 + steel * 50) / area
    inertia = 300 * 500**3 / 12 + 150_000 * (250 - centroid) ** 2 + steel * (centroid - 50) ** 2
    names = ("area", "centroid_y", "inertia_x")
    assert [values[f"gross_{name}"] for name in names] == approx([150_000, 250, 300 * 500**3 / 12])
    assert [values[f"transformed_{name}"] for name in names] == approx([area, centroid, inertia])
    assert values["cracking_moment"] == approx(3 * inertia / centroid, rel=1e-4)
    ratio = 8 * 1500 / (300 * 450)
    depth = 450 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    assert values["cracked_depth"] == approx(depth, rel=1e-4)
    cracked = 300 * depth**3 / 3 + 8 * 1500 * (450 - depth) ** 2
    assert values["cracked_inertia"] == approx(cracked, rel=1e-4)


def test_prestress_and_axial_force_delay_cracking():
    strand = Bars(STEEL, [(150, 250)], area=500, prestrain=0.002)
    section = Section([Region(CONCRETE, Rectangle(300, 500))], [strand], bars_displace=False)
    squeeze = (500 * 400 + 3e5) / (150_000 + 8 * 500)
    moment = properties(section, axial_force=-3e5)["cracking_moment"]
    assert moment == approx((3 + squeeze) * 300 * 500**2 / 6, rel=1e-4)


def test_principal_axes_of_a_turned_box():
    cos, sin = np.cos(np.radians(25)), np.sin(np.radians(25))
    box = Box(300, 500, 20).polygon
    outer, inner = (
        np.array(r.coords) @ [[cos, sin], [-sin, cos]] for r in (box.exterior, *box.interiors)
    )
    section = Section([Region(STEEL, outer, [inner])])
    values = properties(section, moment_angle=-25)
    major, minor = (300 * 500**3 - 260 * 460**3) / 12, (500 * 300**3 - 460 * 260**3) / 12
    found = [values[f"gross_{name}"] for name in ("inertia_1", "inertia_2", "principal_angle")]
    assert found == approx([major, minor, 25])
    assert values["gross_inertia_xy"] == approx((minor - major) * sin * cos)
    assert values["cracked_inertia"] == approx(major, rel=1e-4)
    assert "cracking_moment" not in values


def test_what_cannot_be_known_is_left_out_with_a_reason():
    plain = Section([Region(Material.of("parabola-rectangle", fc=30), Rectangle(300, 500))])
    result = analyse(plain, "properties")
    assert not {"cracked_inertia", "cracking_moment"} & result.values.keys()
    assert "nothing carries the tension" in result.warnings[0]
    assert "ft_cr" in result.warnings[1]
    assert (
        "before any bending" in analyse(beam(CONCRETE), "properties", axial_force=6e5).warnings[0]
    )
