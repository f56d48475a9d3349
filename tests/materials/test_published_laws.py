"""The laws of codes and papers, against worked values from other programs and closed forms."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Bars, InputError, Limits, Material, Rectangle, Region, Section
from fibersec_materials.mc2010_frc import residual_stress
from support import REFERENCE, beam

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SETS = json.loads((REFERENCE / "formulas-worked.json").read_text())["sets"]
CYCLIC = json.loads((REFERENCE / "cyclic-laws.json").read_text())

UHPC = {"fc": 150, "ft_cr": 8, "eps_t_loc": 0.004, "modulus": 50_000}
FRC = {"fc": 38, "fr1": 4, "fr3": 3, "characteristic_length": 250, "ft_cr": 3, "modulus": 30_000}
PLAIN = {"fc": 30, "ft_cr": 2, "modulus": 25_000}
STEEL_IN_CORE = {
    "fc": 30,
    "tie_diameter": 12,
    "spacing": 100,
    "fyh": 420,
    "longitudinal_area": 3928,
}
HOOPS = {**STEEL_IN_CORE, "confinement": "hoops", "core_diameter": 508}
TIES = {**STEEL_IN_CORE, "confinement": "ties", "core_width": 408, "core_height": 408}
TIES |= {"legs_x": 3, "legs_y": 3, "clear_gaps": [170] * 8}
CARBON = {"fu": 2000, "modulus": 160_000}
CYCLIC_CONCRETE = CYCLIC["kent-scott-park"]["parameters"]
# In GB 50010, fc = 25 peaks at a strain of 0.00156, and ft = 1 at 0.000065.
CHINESE = {"fc": 25, "ft_cr": 1, "modulus": 2 * 25 / 0.00156}

CLOSED_FORMS = [
    ("elastic", {"modulus": 1e4}, {0.001: 10, -0.002: -20}),
    ("elastic", {"modulus": 1e4, "tension": False}, {0.001: 0, -0.002: -20}),
    ("frp", CARBON, {0.01: 1600, -0.002: 0}),
    ("frp", {**CARBON, "compressive_strength": 800}, {-0.002: -320}),
    ("aashto-uhpc", {**UHPC, "ft_loc": 9.5}, {1e-4: 5, 0.004: 8, -0.003: -127.5}),
    ("aashto-uhpc", {**UHPC, "ft_loc": 9.6}, {0.00208: 8.8, 0.004: 9.6}),
    ("aashto-uhpc", {**UHPC, "ft_loc": 10, "gamma_u": 0.5}, {0.00104: 4.5, 0.002: 5, 0.0021: 0}),
    ("mc2010-frc", FRC, {5e-5: 1.5, 1e-4: 3, 0.005: 1.25, 0.01: 0.7}),
    ("mc2010-frc", {**FRC, "characteristic_length": 50}, {0.02: 1.36}),
    ("mc2010-frc", {**FRC, "model": "rigid-plastic"}, {0.002: 1, 0.01: 1}),
    ("ec2-nonlinear", {"fc": 38, "peak_strain": 0.002}, {-0.002: -38, 0.001: 0}),
    ("mander", {"fc": 25, "pressure": 0, "crushing_strain": 0.004}, {-0.001: -20, -0.002: -25}),
    ("tension-stiffening", PLAIN, {4e-5: 1, 8e-5: 2, 0.0005: 2 / 1.5, 0.002: 1}),
    ("tension-stiffening", {**PLAIN, "coefficient": 200}, {0.005: 1}),
    ("tension-stiffening", {**PLAIN, "bond": 250}, {0.01: 0.5}),
    ("tension-stiffening", {**PLAIN, "bar_yield_strain": 0.0025}, {0.002: 0.4, 0.003: 0}),
    ("gb50010", CHINESE, {-0.00078: -20, -0.00312: -50 / (0.157 * 25**0.785 - 0.905 + 2)}),
    ("gb50010", CHINESE, {32.5e-6: 0.6 - 0.2 / 64, 65e-6: 1, 195e-6: 3 / (0.312 * 2**1.7 + 3)}),
    ("gb50010", {**CHINESE, "ft_cr": None}, {0.001: 0, -0.00156: -25}),
    ("strand", {}, {0.02: 0.02 * (6116 + 190_385 / (1 + 2.248**7.36) ** (1 / 7.36))}),
]


def law_of(name, **parameters):
    return Material.of(name, **parameters).law


def worked(name):
    cases = [(case["in"], case["out"], SETS[name]["rel_tol"]) for case in SETS[name]["cases"]]
    return pytest.mark.parametrize(("given", "expected", "rel"), cases)


def follow(law, strains):
    history, stresses = law.initial_history, []
    for strain in strains:
        stresses.append(law.stress(strain, history))
        history = law.remember(strain, history)
    return stresses, history


@pytest.mark.parametrize(("name", "parameters", "points"), CLOSED_FORMS)
def test_stress_and_tangent(name, parameters, points):
    law = law_of(name, **parameters)
    assert [law.stress(strain) for strain in points] == approx(list(points.values()))
    assert law.citation
    for strain in np.linspace(-0.00341, 0.0373, 83):
        slope = (law.stress(strain + 1e-9) - law.stress(strain - 1e-9)) / 2e-9
        assert law.tangent(strain) == approx(slope, rel=1e-4, abs=0.01)


@pytest.mark.parametrize(("name", "parameters", "points"), CLOSED_FORMS)
def test_the_compiled_law_is_the_written_one(name, parameters, points):
    law = law_of(name, **parameters)
    fields = fibersec.analyse(beam(law), "moment-curvature", curvatures=[4e-6]).fields
    arrays = fields[0].arrays
    own = arrays["material"] == 0
    assert arrays["stress"][own] == approx([law.stress(e) for e in arrays["strain"][own]])


@worked("aashto_uhpc_uniaxial")
def test_aashto_uhpc(given, expected, rel):
    law = law_of("aashto-uhpc", **{key: value for key, value in given.items() if key != "strain"})
    assert law.tangent(0.0) == approx(expected["Ec"], rel=rel)
    assert law.stress(given["strain"]) == approx(expected["stress"], rel=rel)


@worked("ec2_uniaxial")
def test_ec2(given, expected, rel):
    law = law_of("ec2-nonlinear", fc=given["fck"] + 8)
    assert -law.stress(-given["strain"]) == approx(expected["nonlinear"], rel=rel)


@worked("mander")
def test_mander(given, expected, rel):
    if given["type"] == "rect":
        sizes = {"confinement": "ties", "core_width": given["bc"], "core_height": given["dc"]}
        sizes |= {"legs_x": given["legs_parallel_to_bc"], "legs_y": given["legs_parallel_to_dc"]}
        sizes["clear_gaps"] = given["clear_gaps"]
    else:
        kind = "hoops" if given["type"] == "circ_hoop" else "spiral"
        sizes = {"confinement": kind, "core_diameter": given["ds"]}
    sizes |= {"tie_diameter": given["tie_dia"], "spacing": given["s"], "fyh": given["fyh"]}
    law = law_of("mander", fc=given["fc"], longitudinal_area=given["A_long"], **sizes)
    assert law.tangent(0.0) == approx(given["Ec"], rel=rel)
    assert law.curve.peak_strain == approx(expected["eps_cc"], rel=rel)
    assert -law.stress(-expected["eps_cc"]) == approx(expected["fcc"], rel=rel)
    assert -law.stress(-given["strain"]) == approx(expected["stress"], rel=rel)


@worked("strand_power")
def test_strand(given, expected, rel):
    assert law_of("strand").stress(given["strain"]) == approx(expected["stress"], rel=rel)


@worked("gb50010_C_compression")
def test_gb50010_compression(given, expected, rel):
    law = law_of("gb50010", fc=given["fc_r"], modulus=38_000)
    assert [law.peak_strain, law.compression_decay] == approx(list(expected.values()), rel=rel)


@worked("gb50010_C_tension")
def test_gb50010_tension(given, expected, rel):
    law = law_of("gb50010", fc=30, modulus=30_000, ft_cr=given["ft_r"])
    assert [law.limits.cracking, law.tension_decay] == approx(list(expected.values()), rel=rel)


@worked("menegotto_pinto")
def test_menegotto_pinto_first_loading(given, expected, rel):
    law = law_of(
        "menegotto-pinto",
        fy=given["fy"],
        modulus=given["Es"],
        hardening_ratio=given["b"],
        r0=given["R0"],
    )
    assert follow(law, [given["strain"]])[0] == approx([expected["stress"]], rel=rel)


def test_the_residual_stress_of_fibres_is_never_negative():
    assert [residual_stress(4, 3, 0), residual_stress(4, 3, 2.5)] == approx([1.8, 0.7])
    assert residual_stress(4, 1, 2.5) == 0


@pytest.mark.parametrize(
    ("name", "parameters", "limits"),
    [
        ("elastic", {"modulus": 1e4, "rupture_strain": 0.01}, Limits(rupture=0.01)),
        ("frp", CARBON, Limits(rupture=0.0125)),
        ("frp", {**CARBON, "debonding_strain": 0.006}, Limits(rupture=0.006)),
        ("frp", {**CARBON, "compressive_strength": 800}, Limits(crushing=0.005, rupture=0.0125)),
        ("aashto-uhpc", UHPC, Limits(crushing=0.0035, rupture=0.004, cracking=0.00016)),
        ("mc2010-frc", FRC, Limits(crushing=0.0035, rupture=0.01, cracking=0.0001)),
        ("ec2-nonlinear", {"fc": 78}, Limits(crushing=0.0028432)),
        ("tension-stiffening", PLAIN, Limits(crushing=0.0035, cracking=0.00008)),
        ("gb50010", CHINESE, Limits(crushing=0.0033, cracking=0.000065)),
        ("strand", {}, Limits(crushing=0.035, rupture=0.035, yielding=0.01)),
        ("mander", TIES, Limits(crushing=0.004 + 1.4 * 6 * 113.1 / 40_800 * 42 / 42.977)),
    ],
)
def test_limits(name, parameters, limits):
    assert vars(law_of(name, **parameters).limits) == approx(vars(limits), rel=1e-3)


def test_frp_bars_end_the_curve_at_the_cracked_elastic_moment():
    concrete, bars = law_of("elastic", modulus=30_000, tension=False), law_of("frp", **CARBON)
    product = 160 / 30 * 1500 / (300 * 450)
    depth = math.sqrt(2 * product + product**2) - product
    values = fibersec.analyse(beam(concrete, bars), "moment-curvature").values
    assert values["ultimate_moment"] == approx(1500 * 2000 * 450 * (1 - depth / 3), rel=1e-3)


def test_uhpc_can_go_on_past_localisation():
    stops = law_of("aashto-uhpc", **UHPC)
    first, whole = (
        fibersec.analyse(beam(law), "moment-curvature").values
        for law in (stops, replace(stops, ends_at_localisation=False))
    )
    assert whole["ultimate_curvature"] > 3 * first["ultimate_curvature"]
    assert whole["peak_moment"] == approx(first["ultimate_moment"], rel=0.01)


def test_a_prestressed_strand_starts_at_its_prestrain():
    strand = Material.of("strand")
    bars = Bars(strand, [(150, 250)], area=100, prestrain=0.00764)
    rigid = Region(law_of("elastic", modulus=1e9), Rectangle(300, 500))
    result = fibersec.analyse(Section([rigid], [bars]), "moment-curvature", curvatures=[0])
    assert result.fields[0].arrays["stress"].max() == approx(1446.55695, rel=1e-4)


@pytest.mark.parametrize("name", CYCLIC)
def test_cyclic_laws_follow_opensees(name):
    peer = CYCLIC[name]
    law = law_of(name, **peer["parameters"])
    history, peak = law.initial_history, np.abs(peer["stress"]).max()
    for strain, stress in zip(peer["strain"], peer["stress"], strict=True):
        assert law.stress(strain, history) == approx(stress, abs=1e-6 * peak)
        for trial in (strain + 1.3e-5, strain - 3.17e-4):
            slope = (
                law.stress(trial + 1e-10, history) - law.stress(trial - 1e-10, history)
            ) / 2e-10
            assert law.tangent(trial, history) == approx(slope, rel=1e-5, abs=0.01)
        history = law.remember(strain, history)


@pytest.mark.parametrize("name", CYCLIC)
def test_only_the_reversals_of_a_history_matter(name):
    strains, stresses = np.array(CYCLIC[name]["strain"]), np.array(CYCLIC[name]["stress"])
    turns = np.flatnonzero(np.diff(np.sign(np.diff(strains)))) + 1
    ours, _ = follow(law_of(name, **CYCLIC[name]["parameters"]), strains[turns])
    assert ours == approx(stresses[turns], rel=1e-6)


def test_round_off_is_not_a_reversal():
    law = law_of("menegotto-pinto", fy=500)
    clean, _ = follow(law, [0.01, -0.01, -0.005, 0.0])
    noisy, _ = follow(law, [0.01, -0.01, -0.005, -0.005 - 1e-14, 0.0])
    assert noisy[-1] == approx(clean[-1])


def test_cyclic_steel_stays_finite_when_it_reverses_on_its_asymptote():
    law = law_of("menegotto-pinto", fy=500, r0=200, cr1=0, hardening_ratio=0)
    assert follow(law, [0.1, 0.1 - 2e-10, 0.5])[0][-1] == approx(500)


def test_concrete_that_has_lost_all_strength_carries_nothing():
    law = law_of("kent-scott-park", **{**CYCLIC_CONCRETE, "residual_stress": 0})
    assert follow(law, [-0.007, -0.005, 0.001, -0.008])[0] == [0, 0, 0, 0]


def test_the_cyclic_section_follows_opensees():
    case = fibersec.load_case(REFERENCE / "rectangle-cyclic.toml")
    (peer,) = json.loads((REFERENCE / "rectangle-cyclic.expected.json").read_text())["results"]
    moments = np.array(peer["curves"]["moment_x"])
    ours = fibersec.analyse(case.member, case.analyses[0]).curves["moment_x"]
    assert ours == approx(moments, abs=0.005 * np.abs(moments).max())


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("aashto-uhpc", {**UHPC, "fc": 100}, "fc = 100 is below 120"),
        ("ec2-nonlinear", {"fc": 100}, "outside the mean strengths"),
        ("gb50010", {"fc": 14.3, "modulus": 30_000}, "outside the tables"),
        ("gb50010", CHINESE, "Assumed: concrete crushes"),
        ("mc2010-frc", FRC, "not checked against a source"),
        ("mc2010-frc", {**FRC, "ft_cr": None}, "2.9 MPa, is estimated"),
        ("mc2010-frc", {**FRC, "fr3": 1}, "may not replace bars"),
        ("mander", HOOPS, "not checked against a source"),
        ("mander", HOOPS, "Assumed: the confining steel"),
        ("mander", {**HOOPS, "spacing": 3000}, "too far apart"),
        ("mander", {**HOOPS, "fc": 80}, "normal strength"),
        ("tension-stiffening", PLAIN, "overestimates the strength"),
        ("strand", {"fu": 1720}, "curve shape as Grade 1860"),
        ("kent-scott-park", CYCLIC_CONCRETE, "no crushing_strain"),
        ("menegotto-pinto", {"fy": 500}, "no rupture_strain"),
    ],
)
def test_warnings(name, parameters, message):
    assert message in " ".join(law_of(name, **parameters).warnings)


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("aashto-uhpc", {**UHPC, "ft_loc": 6}, "softens"),
        ("aashto-uhpc", {**UHPC, "eps_t_loc": 1e-4}, "eps_t_loc must exceed"),
        ("ec2-nonlinear", {"fc": 38, "crushing_strain": 0.01}, "back at zero stress"),
        ("ec2-nonlinear", {"fc": 38, "modulus": 33}, "modulus must exceed"),
        ("gb50010", {"fc": 9, "modulus": 30_000}, "too low"),
        ("gb50010", {"fc": 30, "modulus": 30}, "modulus must exceed"),
        ("mc2010-frc", {**FRC, "characteristic_length": 1e5}, "before cracking"),
        ("mander", {"fc": 30}, "give confinement"),
        ("mander", {"fc": 30, "pressure": 2}, "missing crushing_strain"),
        ("mander", {**HOOPS, "fyh": None}, "missing fyh"),
        ("mander", {**HOOPS, "legs_x": 2}, "takes no legs_x"),
        ("mander", {**HOOPS, "spacing": 0.1}, "less than tie_diameter"),
        ("mander", {**TIES, "clear_gaps": [170] * 4}, "once round the core"),
        ("tension-stiffening", {**PLAIN, "bond": 100, "coefficient": 200}, "not both"),
        ("strand", {"fy": 1900}, "less than fy"),
        ("strand", {"rupture_strain": 0.005}, "before it yields"),
        ("frp", {"fu": 2000, "modulus": 160}, "in MPa"),
        ("kent-scott-park", {**CYCLIC_CONCRETE, "residual_stress": 40}, "greater than fc"),
        ("kent-scott-park", {**CYCLIC_CONCRETE, "residual_strain": 0.002}, "must exceed"),
        ("menegotto-pinto", {"fy": 500, "hardening_ratio": 1}, "less than 1"),
    ],
)
def test_bad_parameters(name, parameters, message):
    with pytest.raises(InputError, match=message):
        Material.of(name, **parameters)
