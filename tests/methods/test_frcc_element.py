"""The FRCC web element against closed forms and an independent trial calculation."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import (
    Bars,
    Circle,
    InputError,
    Material,
    Member,
    Rectangle,
    Region,
    Section,
    Stirrups,
    Tee,
    analyse,
)
from fibersec_methods.frcc.element import FrccElement
from support import SPECIMENS

ROWS = fibersec.load_table(SPECIMENS / "frcc.csv")
FRCC = Material.of("frcc", fc=60.0)
STEEL = Material.of("bilinear", "steel", fy=500.0)
TOP = Bars(STEEL, [(75, 310)], area=225.0)
SHAPE = Rectangle(150, 340)


def member(concrete=FRCC, shape=SHAPE, area=990.0, others=(TOP,), ratio=1 / 150, shear_span=450.0):
    """By default the study's base beam."""
    bars = [Bars(STEEL, [(75, 40)], area=area, width=100), *others]
    section = Section([Region(concrete, shape)], bars, Stirrups(STEEL, ratio=ratio))
    return Member(section, shear_span=shear_span)


def warned(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.id)
def test_the_forty_beams(row):
    result = analyse(row.member, "frcc-element")
    values = result.values
    assert values["shear_capacity"] == approx(1e3 * float(row.cells["v_trial_kn"]), rel=1e-3)
    assert values["web_capacity"] == approx(1e3 * float(row.cells["v_trial_web_kn"]), rel=0.01)
    assert (values["mode"], values["governed_by"]) == ("flexure", "bottom chord")
    assert not warned(result, "is outside")


def test_check_values_of_the_base_beam():
    limited, web = (analyse(member(), "frcc-element", flexure_limit=on) for on in (True, False))
    assert limited.values["shear_capacity"] == approx(990 * 500 * 270 / 450)
    assert limited.values["angle"] == approx(39.9, abs=0.05)
    assert web.values["shear_capacity"] == limited.values["web_capacity"]
    assert web.values["shear_capacity"] == approx(583.5e3, rel=1e-3)
    assert (web.values["angle"], web.values["softening"]) == approx((37.6, 0.447), rel=3e-3)
    assert web.values["mode"] == "shear"
    assert warned(web, "not the beam's")


@pytest.mark.parametrize(
    ("span", "k"), [(0.25, 2 + 0.4625), (0.5, 2 + 0.425), (1, 2 / 3 + 0.35), (2, 0.2), (4, 0)]
)
def test_clamping(span, k):
    beam = FrccElement().beam_of(member(shear_span=span * 340))
    assert beam.clamping == approx(k * 270 / 340)


def test_every_step_is_in_equilibrium_and_compatible():
    result = analyse(member(), "frcc-element", flexure_limit=False)
    curves = result.curves
    sin2 = np.sin(np.radians(curves["angle"])) ** 2
    st, sn = curves["web_principal_stress_1"], curves["web_principal_stress_2"]
    tau = curves["shear"] / (150 * 300)
    assert (st - sn) * np.sqrt(sin2 * (1 - sin2)) == approx(tau)
    across = st * (1 - sin2) + sn * sin2 + curves["web_stirrup_stress"] / 150
    assert across == approx(-result.values["clamping"] * tau)
    top, bottom = curves["top_chord_force"], curves["bottom_chord_force"]
    assert top + bottom == approx(-(st * sin2 + sn * (1 - sin2)) * 150 * 300)
    assert (bottom - top) * 270 / 2 == approx(curves["shear"] * 450 / 2)
    chords = bottom / (2e5 * 990) + top / (2e5 * 225 + (top < 0) * 0.2 * 30_000 * 150 * 300)
    assert curves["web_axial_strain"] == approx(chords / 2, abs=1e-10)


def test_without_stirrups_or_clamping_the_tension_law_carries_the_shear():
    result = analyse(member(area=4000.0, ratio=0.0, shear_span=1200.0), "frcc-element")
    values, ft = result.values, 0.395 * 60**0.55
    assert (values["mode"], values["governed_by"]) == ("shear", "web")
    cot = 1 / math.tan(math.radians(values["angle"]))
    assert values["shear_capacity"] == approx(values["principal_stress_1"] * cot * 150 * 300)
    assert ft * 150 * 300 < values["shear_capacity"] <= ft * cot * 150 * 300
    assert warned(result, "no stirrups")


def test_the_thrust_of_a_lightly_tied_web_can_yield_the_top_chord():
    top = replace(TOP, area=20.0)
    beam = member(area=3000.0, others=(top,), ratio=0.001)
    values = analyse(beam, "frcc-element").values
    assert (values["mode"], values["governed_by"]) == ("flexure", "top chord")
    assert values["top_chord_force"] == approx(20 * 500, rel=1e-4)


@pytest.mark.parametrize("shape", [SHAPE, Tee(150, 340, 400, 63, origin=(-125, 0))])
def test_fields_add_up_to_the_curves(shape):
    result = pickle.loads(pickle.dumps(analyse(member(shape=shape), "frcc-element")))
    assert len(result.fields) == len(result.curves["shear"])
    for frame, shear in zip(result.fields, result.curves["shear"], strict=True):
        assert frame.arrays["shear_stress"] @ frame.arrays["area"] == approx(shear)
    assert not result.curves.keys() & frame.arrays.keys()


def test_options_override_the_laws_own_parameters():
    options = {"alpha_1": 2.0, "peak_strain": 0.004, "alpha_t": 0.1}
    given = analyse(member(), "frcc-element", **options).values
    for own in (
        Material.of("frcc", fc=60.0, **options),
        Material.of("concrete", fc=60.0, membrane={"law": "frcc-membrane", **options}),
    ):
        assert analyse(member(own), "frcc-element").values == given
    other = Material.of("frcc", fc=60.0, alpha_1=1.0, peak_strain=0.002, alpha_t=9.0)
    assert analyse(member(other), "frcc-element", **options).values == given
    assert given["web_capacity"] > 1.05 * 583.5e3


@pytest.mark.parametrize(
    ("subject", "text"),
    [
        (member(Material.of("frcc", fc=120.0)), "concrete.fc = 120 is outside"),
        (member(ratio=0.002), "Asv / s in mm = 0.3 is outside"),
        (member(shear_span=250.0), "do not stay plane"),
        (member(shape=Tee(150, 340, 400, 63, origin=(-125, 0))), "flanges are ignored"),
        (member(replace(FRCC, vf=0.0)), "vf is 0"),
        (
            member(Material.of("frcc", fc=30.0), area=2500.0, ratio=0.016, shear_span=1800.0),
            "compression chord",
        ),
    ],
)
def test_warnings(subject, text):
    assert warned(analyse(subject, "frcc-element"), text)
    assert not warned(analyse(member(), "frcc-element"), text)


@pytest.mark.parametrize(
    ("subject", "options", "message"),
    [
        (member(), {"alpha_1": 0.9}, "from 1 to 3"),
        (replace(member(), axial_force=-1e5), {}, "axial force"),
        (member(others=[replace(TOP, prestrain=0.001)]), {}, "prestress"),
        (member(shape=Circle(340, centre=(75, 170))), {}, "circle"),
        (member(STEEL), {}, "missing input: fc"),
        (member(shear_span=None), {}, "shear_span"),
    ],
)
def test_refusals_name_the_cause(subject, options, message):
    with pytest.raises(InputError, match=message):
        analyse(subject, "frcc-element", **options)
