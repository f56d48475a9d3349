"""The codes against hand calculations, and the contract of a code."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

import fibersec as fs
from fibersec import Bars, InputError, Material, Rectangle, Region, Section, Stirrups, analyse
from fibersec_materials.bilinear import Bilinear
from fibersec_materials.stress_block import StressBlock
from support import beam

B500 = Material.of(grade="B500B")
CODES = ["aci318-19", "ec2-2004", "csa-a23.3", "gb50010"]


def graded(concrete, steel, area=1500.0):
    return beam(Material.of(grade=concrete), Material.of(grade=steel), area)


def resistance(section, code, force=0.0, **options):
    return analyse(section, "ultimate-moment", code=code, axial_force=force, **options)


def column(concrete, steel, width=400, **options):
    bars = Bars(Material.of(grade=steel), fs.ring((width / 2, 200), 60, 4), area=500)
    return Section([Region(Material.of(grade=concrete), Rectangle(width, 400))], [bars], **options)


@pytest.mark.parametrize(
    ("code", "concrete", "steel", "fs_", "mean", "centroid", "phi"),
    [
        ("aci318-19", "25 MPa", "400W", 400, 0.85 * 25 * 0.85, 0.85 / 2, 0.9),
        ("aci318-19", "70 MPa", "400W", 400, 0.85 * 70 * 0.65, 0.65 / 2, 0.9),
        ("csa-a23.3", "40 MPa", "400W", 340, 0.65 * 0.79 * 40 * 0.87, 0.87 / 2, 1),
        ("ec2-2004", "C30/37", "B500B", 500 / 1.15, 20 * 17 / 21, 99 / 238, 1),
        ("gb50010", "C30", "HRB400", 360, 14.3 * 0.79798, 0.41178, 1),
    ],
)
def test_a_beam_by_hand(code, concrete, steel, fs_, mean, centroid, phi):
    """`mean` is the mean stress above the neutral axis, and `centroid` a share of its depth."""
    values = resistance(graded(concrete, steel), code).values
    depth = 1500 * fs_ / (300 * mean)
    assert values["moment"] == approx(phi * 1500 * fs_ * (450 - centroid * depth), rel=5e-4)
    assert values["neutral_axis_depth"] == approx(depth, rel=0.01)
    assert values["resistance_factor"] == approx(phi)


def test_aci_phi_in_the_transition():
    depth = 3000 * 400 / (0.85 * 25 * 0.85 * 300)
    phi = 0.65 + 0.25 * (0.003 * (450 / depth - 1) - 0.002) / 0.003
    values = resistance(graded("25 MPa", "400W", 3000), "aci318-19").values
    assert values["resistance_factor"] == approx(phi, rel=0.002)


def test_a_folded_diagram_gives_its_least_moment():
    """By hand, phi Pn falls from 3.75 to 3.1 MN through the transition, so 3.4 MN comes thrice."""
    web, flange = Rectangle(200, 700), Rectangle(2000, 100, (-900, 700))
    regions = [Region(Material.of(grade="30 MPa"), shape) for shape in (web, flange)]
    tee = Section(regions, [Bars(B500, [(100, 80)], area=3000)])
    assert resistance(tee, "aci318-19", -3.4e6).values["resistance_factor"] == approx(0.65)
    assert resistance(tee, "aci318-19", -3.0e6).values["resistance_factor"] == approx(0.9)
    assert "is negative" in " ".join(resistance(tee, "aci318-19", 1e6, moment_angle=180).warnings)


NET = 400 * 400 - 2000
SPIRAL = Stirrups(B500, diameter=10, spacing=60, shape="spiral")


@pytest.mark.parametrize(
    ("code", "section", "cap"),
    [
        ("aci318-19", column("40 MPa", "Grade 100"), 0.52 * (34 * NET + 552 * 2000)),
        ("ec2-2004", column("C30/37", "B500B"), 20 * NET + 400 * 2000),
        ("csa-a23.3", column("40 MPa", "400W"), 0.8 * (0.65 * 0.79 * 40 * NET + 340 * 2000)),
        ("csa-a23.3", column("40 MPa", "400W", 200), 0.6 * (20.54 * 78_000 + 340 * 2000)),
        ("gb50010", column("C60", "HRB500"), 0.9 * (27.5 * NET + 400 * 2000)),
    ],
)
def test_pure_compression(code, section, cap):
    values = analyse(section, "interaction", code=code, points=5).values
    assert values["squash_load"] == approx(-cap, rel=1e-3)
    with pytest.raises(fs.NoSolutionError, match="more than the design resistance"):
        resistance(section, code, -1.01 * cap)


def test_a_spiral_raises_phi_and_the_cap():
    region = Region(Material.of(grade="40 MPa"), fs.Circle(500))
    centre = region.polygon.centroid.coords[0]
    section = Section([region], [Bars(B500, fs.ring(centre, 190, 8), area=500)], SPIRAL)
    squash = analyse(section, "interaction", code="aci318-19", points=5).values["squash_load"]
    assert squash == approx(-0.85 * 0.75 * (34 * (region.area - 4000) + 500 * 4000), rel=1e-3)


def test_prestress_against_gilbert():
    """Gilbert, Mickleborough and Ranzi, example 6.1: 1036 kN m, with a block of 0.85 fc too."""
    strand = Material.of(
        "bilinear", fy=1770, modulus=195_000, hardening_modulus=5401, rupture_strain=0.035
    )
    tendon = Bars(strand, [(175, 100)], area=1000, effective_stress=1200)
    section = Section([Region(Material.of(grade="40 MPa"), Rectangle(350, 750))], [tendon])
    values = resistance(section, "aci318-19").values
    assert values["moment"] == approx(0.9 * 1036e6, rel=0.01)
    assert values["neutral_axis_depth"] == approx(197, rel=0.015)


@pytest.mark.parametrize(
    ("code", "stress", "block"),
    [({"name": "ec2-2004", "hardening": False}, 1600 / 1.15, 35 / 1.5), ("gb50010", 1320, 21.1)],
)
def test_tendons_that_yield(code, stress, block):
    tendon = Bars(Material.of(grade="Y1860S7"), [(175, 100)], area=700, effective_stress=1100)
    section = Section([Region(Material.of(grade="C35/45"), Rectangle(350, 750))], [tendon])
    lever = 650 - 0.515 * 700 * stress / (350 * block)
    assert resistance(section, code).values["moment"] == approx(700 * stress * lever, rel=0.002)


@pytest.mark.parametrize("code", CODES)
def test_the_three_methods_agree_on_an_unsymmetric_section(code):
    outline = [(0, 0), (600, 0), (600, 200), (200, 200), (200, 600), (0, 600)]
    bars = Bars(B500, [(50, 50), (550, 50), (550, 150), (50, 550), (150, 550)], diameter=25)
    section = Section([Region(Material.of(grade="C35/45"), outline)], [bars], layers=100)
    curves = analyse(section, "interaction", code=code, points=30).curves
    assert np.abs(curves["moment_y"]).max() < 1e-4 * curves["moment"].max()
    force, moment = curves["axial_force"][12], curves["moment"][12]
    assert resistance(section, code, force).values["moment"] == approx(moment)
    used = analyse(section, "interaction-surface", code=code, loads=[(force, moment, 0)])
    assert used.values["utilisation"] == approx(1, rel=0.005)


def test_partial_factors_are_options():
    code = {"name": "ec2-2004", "gamma_c": 1.2, "gamma_s": 1.0, "alpha_cc": 0.8}
    moment = resistance(graded("C30/37", "B500B"), code).values["moment"]
    assert moment == approx(750e3 * (450 - 0.51384 * 750e3 / (300 * 20)), rel=5e-4)


def test_strengths_are_never_taken_for_the_other_kind_in_silence():
    def notes(section, method, **options):
        return " ".join(analyse(fs.Member(section, shear_span=1500), method, **options).warnings)

    named = graded("C30/37", "B500B")
    assert "not mean or design values" in notes(beam(), "ultimate-moment", code="ec2-2004")
    assert "characteristic" not in notes(named, "ultimate-moment", code="ec2-2004")
    assert "C30/37, B500B are characteristic" in notes(named, "ultimate-moment")
    assert "are characteristic" in notes(named, "ec2-2004")
    assert "are characteristic" not in notes(named, "ec2-2004", design=True)


@pytest.mark.parametrize(
    ("section", "code", "options", "message"),
    [
        (beam(), "ec2", {}, "unknown design code 'ec2'"),
        (beam(), {"gamma_c": 1.2}, {}, "give a name"),
        (beam(), {"name": "ec2-2004", "gamma_c": 0.65}, {}, "gamma_c: should be greater"),
        (beam(), "ec2-2004", {"capacity": "peak"}, "its own failure"),
        (beam(), "gb50010", {}, "missing input: fcu"),
        (beam(), "aashto-uhpc", {}, "needs a UHPC"),
        (graded("C30", "HRB400"), "ec2-2004", {}, "cube grade"),
        (beam(Material.of("ec2-nonlinear", fc=38)), "ec2-2004", {}, "mean strength"),
        (beam(Material.of("concrete", fc=100)), "ec2-2004", {}, "above C90/105"),
        (beam(steel=Material.of("frp", fu=900, modulus=50e3)), "aci318-19", {}, "input: fy"),
        (replace(beam(), bars=()), "aci318-19", {}, "plain concrete"),
    ],
)
def test_refusals(section, code, options, message):
    with pytest.raises(InputError, match=message):
        resistance(section, code, **options)


def test_uhpc_diagram_runs_from_tension_to_its_cap():
    uhpc = Material.of("aashto-uhpc", fc=150, ft_cr=8, eps_t_loc=0.004)
    section = replace(column("40 MPa", "400W"), regions=[Region(uhpc, Rectangle(400, 400))])
    values = analyse(section, "interaction", code="aashto-uhpc", points=25).values
    assert values["tension_capacity"] == approx(0.75 * (8 * NET + 400 * 2000))
    assert values["squash_load"] == approx(-0.75 * 0.8 * (127.5 * NET + 400 * 2000))


@dataclass(frozen=True)
class Uniform(fs.DesignCode):
    def concrete(self, material):
        return StressBlock(material.fc, alpha=1.0, beta=0.8)

    def reinforcement(self, bars):
        return Bilinear(bars.material.fy, rupture_strain=0.05)

    def resistance_factor(self, state):
        return 0.8


def test_a_third_party_code_factors_both_force_and_moment():
    depth = (1500 * 500 + 200e3 / 0.8) / (30 * 300)
    nominal = 30 * 300 * depth * (250 - depth / 2) + 750e3 * 200
    assert resistance(beam(), Uniform(), -200e3).values["moment"] == approx(0.8 * nominal, rel=1e-3)


def test_neutral_axis_depth_without_a_code():
    values = analyse(beam(), "ultimate-moment").values
    assert values["neutral_axis_depth"] == approx(750e3 / (300 * 30 * 17 / 21), rel=1e-3)
