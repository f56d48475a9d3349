"""The papers' laws and the simple membrane laws against their closed forms."""

import ctypes
import math
import warnings

import numpy as np
import pytest
from pytest import approx

from fibersec import Crack, InputError, Material, MembraneLimits
from fibersec.laws.compiled import bound_law, bound_membrane
from fibersec.laws.membrane_element import Element

FRCC = {"fc": 60.0, "ft_cr": 4.0}
# fcr = 3.3 at a strain of 1e-4; sci = 0.405 x 0.01 x 8 x 60.
DENG = {"fc": 100.0, "modulus": 33_000.0, "vf": 0.01, "lf": 30.0, "df": 0.5}
SCI = 1.944
WANG = {"fc": 120.0, "modulus": 40_000.0, "ft_split": 8.0}
CURVE = {"strains": [-0.004, -0.003, 0, 0.0002, 0.005], "stresses": [-120, -150, 0, 10, 4]}
MATERIALS = {
    "frcc-membrane": Material.of("frcc", **FRCC),
    "deng-membrane": Material.of("deng-uhpsfrc", **DENG),
    "wang-membrane": Material.of("wang-rpc", **WANG),
    "softened-truss": Material.of("concrete", fc=36.0),
    "von-mises": Material.of("bilinear", fy=300.0),
    "uncoupled": Material.of("piecewise-linear", **CURVE),
}


def membrane(name, **options):
    return MATERIALS[name].with_membrane({"law": name, **options}).membrane


def crack(reserve_y=100.0, angle=45.0):
    sin, cos = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    return Crack(sin, cos, 100.0, 0.0, reserve_y, 100.0)


def test_frcc_curve():
    law = MATERIALS["frcc-membrane"].law
    cracking, alpha_2 = 1.2 * 4 / 30_000, 0.29 * 60**0.78 + 0.42
    points = {
        -0.006: -60 * 2 / (alpha_2 + 2),
        -0.003: -60,
        -0.0015: -60 * (0.75 - 0.0625),
        cracking / 2: 4 * (0.6 - 0.2 / 64),
        cracking: 4,
        3 * cracking: 4 * 3 / (0.44 * 16 * 2**1.8 + 3),
        -law.limits.crushing: -30,
    }
    assert [law.stress(strain) for strain in points] == approx(list(points.values()))
    assert (law.tangent(1e-8), law.tangent(-1e-8)) == approx((30_000, 30_000), rel=1e-4)
    assert Material.of("frcc", fc=60).law.ft == approx(3.755, abs=5e-4)


@pytest.mark.parametrize(
    ("given", "modulus", "peak"),
    [
        ({"modulus": 36_000}, 36_000, 0.0025),
        ({"modulus": 36_000, "alpha_1": 1.2}, 36_000, 0.002),
        ({"modulus": 36_000, "peak_strain": 0.004}, 36_000, 0.004),
        ({"modulus": 36_000, "peak_strain": 0.004, "alpha_1": 2}, 30_000, 0.004),
    ],
)
def test_two_constants_of_the_frcc_curve_fix_the_third(given, modulus, peak):
    law = Material.of("frcc", **FRCC, **given).law
    assert (law.tangent(-1e-8), law.stress(-peak)) == approx((modulus, -60), rel=1e-4)
    assert any("is not used" in note for note in law.warnings) == (modulus != 36_000)


def test_frcc_membrane_softens_strength_and_strain_and_checks_nothing():
    law = membrane("frcc-membrane")
    # psi is 0.45 at this stretch, and 0.9 without any.
    tension = MATERIALS["frcc-membrane"].law.stress(0.0075)
    assert law.stresses(0.0075, -0.45 * 0.003, crack(0.0)) == approx((tension, -27))
    assert law.stresses(-0.0027, -0.0027, crack()) == approx((-54, -54))
    assert law.limits.crushing == math.inf


def test_deng_curve():
    law = MATERIALS["deng-membrane"].law
    points = {-0.003: -75, -0.002: -100, 5e-5: 1.65, 1e-4: 3.3, 0.0051: (3.3 + SCI) / 2}
    assert [law.stress(strain) for strain in points] == approx(list(points.values()))
    assert (law.limits.crushing, law.limits.cracking) == approx((0.0033, 1e-4))


def test_deng_membrane_softening_and_crack_check():
    law, f2 = membrane("deng-membrane"), -100 / (0.8 + 170 * 0.0051)
    assert law.stresses(0.0051, -0.002, crack()) == approx(((3.3 + SCI) / 2, f2))
    assert law.stresses(0.0051, -0.002, crack(0.1))[0] == approx(SCI + 0.1)
    rough = membrane("deng-membrane", crack_shear=0.5)
    assert rough.stresses(0.0051, -0.002, crack(0.0, 30))[0] == approx(SCI + 0.5 / math.sqrt(3))


def test_wang_membrane_softening_and_crack_check():
    law = membrane("wang-membrane")
    assert law.stresses(0.0052, 0.0, crack())[0] == approx(7)
    assert law.stresses(0.0052, 0.0, crack(0.25))[0] == approx(6.25)
    assert law.stresses(0.03, -0.003, crack())[1] == approx(-90 / 2.5)


def test_softened_truss_concrete():
    law = membrane("softened-truss")
    # zeta is 0.45; the falling branch is halfway from the softened peak to 4 e0.
    assert law.stresses(0.0075, -0.0009, crack(0.0)) == approx(
        (1.86 * (0.00008 / 0.0075) ** 0.4, -0.45 * 36)
    )
    assert law.stresses(0.0075, -0.00445, crack())[1] == approx(-0.75 * 0.45 * 36)
    assert law.stresses(0.00004, 0.0, crack())[0] == approx(0.93)
    strong = membrane("softened-truss", fc=100.0)
    assert strong.stresses(0.0, -0.58 * 0.002, crack())[1] == approx(-58)


def test_softened_truss_bars():
    steel, b = membrane("softened-truss").steel_stress, (1.86 / 400) ** 1.5 / 0.01
    assert steel(200, 0.001, 0.01, 400, 2e5) == 200
    assert steel(400, 0.004, 0.01, 400, 2e5) == approx(400 * (0.91 - 2 * b + 0.04 + 0.5 * b))
    assert steel(400, 0.004, 1e-4, 400, 2e5) == steel(400, 0.004, 0.0025, 400, 2e5)
    assert steel(-400, -0.004, 0.01, 400, 2e5) == -400
    assert steel(400, 0.1, 0.01, 400, 2e5) == 400
    assert membrane("softened-truss", ft_cr=9.0).steel_stress(200, 0.001, 0.001, 235, 2e5) > 0


@pytest.mark.parametrize("strain", [0.001, 0.0015, 0.002, 0.4])
def test_von_mises_in_uniaxial_stress_and_in_shear(strain):
    law, stress = membrane("von-mises"), min(2e5 * strain, 300)
    across = -0.3 * stress / 2e5 - 0.5 * (strain - stress / 2e5)
    assert law.stresses(strain, across, crack()) == approx((stress, 0), abs=1e-8)
    assert law.stresses(-across, -strain, crack()) == approx((0, -stress), abs=1e-8)
    shear = min(2e5 / 1.3 * strain, 300 / math.sqrt(3))
    assert law.stresses(strain, -strain, crack()) == approx((shear, -shear))


def test_uncoupled_follows_the_law_within_its_limits():
    law = membrane("uncoupled")
    assert law.stresses(0.0026, -0.0015, crack(0.0)) == approx((7, -75))
    assert law.stresses(0.0051, -0.1, crack()) == approx((0, -120))
    assert law.limits == MembraneLimits(cracking=0.0002, localisation=0.005, crushing=0.004)


@pytest.mark.parametrize(
    ("law", "name", "facts", "options"),
    [
        ("frcc", "frcc-membrane", FRCC, {"alpha_t": 0.1, "alpha_1": 2.0, "peak_strain": 0.004}),
        ("deng-uhpsfrc", "deng-membrane", DENG, {"peak_strain": 0.0035}),
        ("wang-rpc", "wang-membrane", WANG, {"peak_strain": 0.0035}),
    ],
)
def test_a_membrane_inherits_the_parameters_of_its_own_uniaxial_law(law, name, facts, options):
    inherited = Material.of(law, membrane=name, **facts, **options).membrane
    given = Material.of("concrete", membrane={"law": name, **options}, **facts).membrane
    assert inherited.parts == given.parts != membrane(name).parts


@pytest.mark.parametrize(
    ("law", "parameters", "message"),
    [
        ("frcc", FRCC | {"alpha_1": 3.1}, "from 1 to 3"),
        ("frcc", FRCC | {"modulus": 15_000, "peak_strain": 0.003}, "from 1 to 3"),
        ("frcc", FRCC | {"modulus": 30}, "in MPa"),
        ("frcc", FRCC | {"ft_cr": 60}, "less than fc"),
        ("deng-uhpsfrc", {"fc": 100, "vf": 0.01}, "lf and df"),
        ("deng-uhpsfrc", DENG | {"vf": 1.0}, "fraction"),
        ("deng-uhpsfrc", DENG | {"modulus": 40}, "in MPa"),
        ("deng-uhpsfrc", DENG | {"peak_strain": 0.001}, "peak_strain"),
        ("concrete", {"fc": 60, "membrane": {"law": "frcc-membrane", "alpha_1": 4}}, "1 to 3"),
    ],
)
def test_refusals(law, parameters, message):
    with pytest.raises(InputError, match=message):
        Material.of(law, **parameters)


@pytest.mark.parametrize("name", MATERIALS)
def test_compiled_law_is_finite_and_resists_any_strain(name):
    law, random = membrane(name), np.random.default_rng(1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        bound_law(MATERIALS[name].law)
        bound = bound_membrane(law)
    loop = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)(bound.address)
    parameters, element = np.array(bound.parameters, dtype=float), np.zeros((), Element.dtype)
    element[["spacing_x", "spacing_y", "bond"]] = 100.0
    sizes = 0.5 * 10 ** random.uniform(-6, 0, (2000, 3))
    for strains in sizes * random.choice([-1, 0, 1], sizes.shape):
        element[["strain_x", "strain_y", "shear_strain"]] = tuple(strains)
        assert loop(parameters.ctypes.data, element.ctypes.data)
        assert np.isfinite(element[None].view(float)).all()
        principal = np.array(element[["strain_1", "strain_2"]].item())
        f1, f2 = stresses = np.array(element[["stress_1", "stress_2"]].item())
        if name == "von-mises":  # Poisson's effect may turn one stress against its strain
            assert stresses @ principal >= 0
            assert math.sqrt(f1 * f1 - f1 * f2 + f2 * f2) <= 300 * (1 + 1e-12)
        else:
            assert (stresses * principal >= 0).all()
        assert stresses == approx(law.stresses(*principal, crack(0.0)), abs=1e-9)


@pytest.mark.parametrize("name", MATERIALS)
def test_no_jump_at_cracking_or_at_the_peak(name):
    law, strains = membrane(name), np.arange(-0.008, 0.0049, 1e-6)
    stresses = np.array([law.stresses(max(e, 0.0), min(e, 0.0), crack(0.0)) for e in strains])
    stiffest = 2.2e5 if name == "von-mises" else 1e5
    assert np.abs(np.diff(stresses, axis=0)).max() <= stiffest * 1e-6
    assert law.warnings
