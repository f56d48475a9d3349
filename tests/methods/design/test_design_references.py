"""Design resistances against published examples and a peer."""

import json

import pytest
from ec2_peer import STORED, random_section
from pytest import approx

from fibersec import Bars, Material, Rectangle, Region, Section, analyse, load_case, row
from support import REFERENCE

KIP, INCH = 4448.2216, 25.4
KIP_FT = KIP * 12 * INCH
WITHOUT_C = {"name": "ec2-2004", "pivot_c": False}


def resistance(section, code, force=0.0):
    return analyse(section, "ultimate-moment", code=code, axial_force=force).values


@pytest.fixture(scope="module")
def column():
    """StructurePoint's tied column. Its results are spColumn's, for ACI 318-14."""
    steel = Material.of(grade="Grade 60")
    bars = [Bars(steel, row((63.5, y), (342.9, y), 4), diameter="#9") for y in (63.5, 342.9)]
    return Section([Region(Material.of(grade="5000 psi"), Rectangle("16 in", "16 in"))], bars)


@pytest.mark.parametrize(
    ("force", "moment", "depth"),
    [(622, 170, 13.5), (422, 220, 10.04), (271, 251, 7.99), (175, 288, 5.06), (0, 214, None)],
)
def test_spcolumn_factored_points(column, force, moment, depth):
    values = resistance(column, "aci318-19", -force * KIP)
    assert values["moment"] == approx(moment * KIP_FT, rel=0.01)
    if depth:  # 0.003 d / (0.003 + the bar strain that defines the point)
        assert values["neutral_axis_depth"] == approx(depth * INCH, rel=0.01)


def test_spcolumn_diagram_has_a_flat_top(column):
    result = analyse(column, "interaction", code="aci318-19", points=9)
    cap = -0.8 * 997 * KIP
    assert result.values["squash_load"] == approx(cap, rel=1e-3)
    assert result.values["tension_capacity"] == approx(432 * KIP, rel=1e-3)
    assert result.curves["axial_force"][7:10] == approx([cap] * 3, rel=1e-3)
    edge = resistance(column, "aci318-19", result.values["squash_load"])["moment"]
    assert edge > 50 * KIP_FT
    assert result.curves["moment"][7:10] == approx([edge, 0, -edge], abs=1.0)
    assert len(result.fields[8].points)


def test_utilisation_is_against_the_design_surface_and_its_cap(column):
    loads = [(-900, 0), (-900, 40), (-422, 220), (-211, -110), (0, 107), (216, 0)]
    loads = [(force * KIP, moment * KIP_FT, 0.0) for force, moment in loads]
    result = analyse(column, "interaction-surface", code="aci318-19", loads=loads)
    over = 900 / (0.8 * 997)
    assert result.curves["utilisation"] == approx([over, over, 1, 0.5, 0.5, 0.5], rel=0.005)


def test_fhwa_phi():
    """WSDOT's recomputation of FHWA's examples: ductilities of 2.208 and 187.875 / 129.36."""
    girder = resistance(load_case(REFERENCE / "design" / "fhwa-girder.toml").section, "aashto-uhpc")
    assert girder["resistance_factor"] == approx(0.841, rel=0.002)
    assert girder["moment"] == approx(0.841 * 218_718 * KIP * INCH, rel=0.002)
    uhpc = Material.of("aashto-uhpc", fc="22 ksi", ft_cr="1.2 ksi", eps_t_loc=0.003)
    bars = Bars(Material.of(grade="Grade 60"), row((50.8, 56), (254, 56), 3), diameter="#11")
    section = Section([Region(uhpc, Rectangle("12 in", "24 in"))], [bars], bars_displace=False)
    phi = 0.75 + 0.15 * (187.875 / 129.36 - 1) / 2
    assert resistance(section, "aashto-uhpc")["moment"] == approx(phi * 699.683 * KIP_FT, rel=0.002)


def ec2_section(grade, width, height, points):
    steel = Material.of("steel", fy=500, fu=550, rupture_strain=0.07)
    region = Region(Material.of(grade=grade), Rectangle(width, height))
    return Section([region], [Bars(steel, points, diameter=25)], bars_displace=False)


def test_structuralcodes_examples():
    beam = ec2_section("C45/55", 250, 500, [(62.5, 62.5), (187.5, 62.5)])
    assert resistance(beam, "ec2-2004")["moment"] == approx(178.394e6, rel=0.01)
    column = ec2_section("C70/85", 400, 400, [(x, y) for x in (50, 200, 350) for y in (50, 350)])
    for force, moment in [(0, 215.227e6), (-3e6, 466.284e6), (-6e6, 286.526e6)]:
        assert resistance(column, "ec2-2004", force)["moment"] == approx(moment, rel=0.01)
    # Its N-M domain and its bending strength, both with the fibre integrator.
    assert resistance(column, "ec2-2004", -8e6)["moment"] == approx(78.278e6, rel=0.002)
    assert resistance(column, WITHOUT_C, -8e6)["moment"] == approx(87.224e6, rel=0.002)


def test_200_random_sections_against_structuralcodes():
    """Its bending strength leaves out point C, and its N-M domain has it."""
    errors = {"without C": [], "default": [], "about C": []}
    for seed, (force, moment, force_c, moment_c) in enumerate(json.loads(STORED.read_text())):
        own = random_section(seed)
        fy, options = own["fyk"], {"name": "ec2-2004", "alpha_cc": own["alpha_cc"]}
        steel = Material.of("steel", fy=fy, fu=own["k"] * fy, rupture_strain=own["euk"])
        section = Section(
            [Region(Material.of("concrete", fc=own["fck"]), own["outline"])],
            [Bars(steel, own["points"], diameter=own["diameter"])],
            bars_displace=False,
        )
        free = resistance(section, options | WITHOUT_C, force)
        errors["without C"].append(free["moment"] / moment - 1)
        if free["neutral_axis_depth"] < section.bounds[3] - section.bounds[1]:
            errors["default"].append(resistance(section, options, force)["moment"] / moment - 1)
        errors["about C"].append(resistance(section, options, force_c)["moment"] / moment_c - 1)
    assert len(errors["without C"]) == 200
    worst = {name: (len(found), max(map(abs, found))) for name, found in errors.items()}
    assert all(error < 0.005 for _, error in worst.values()), worst
