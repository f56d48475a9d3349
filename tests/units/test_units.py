"""Quantities with units, and magnitudes that suggest a mistaken one."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pint
import pytest
from pytest import approx

import fibersec as fs
from fibersec import Bars, InputError, Material, Member, Rectangle, Region, Section, Stirrups
from fibersec.parameters.base import Parameters
from fibersec.quantities import Angle, Area, Curvature, Force, Fraction, Length, Moment, Stress
from support import CONCRETE, EXAMPLES, LABORATORY, REFERENCE, SPECIMENS, STEEL, beam

KSI, KIP = 6.894757293168, 4448.2216152605


@dataclass(frozen=True)
class Sample(Parameters):
    stress: Stress | None = None
    force: Force | tuple[Force, ...] | None = None
    moment: Moment | None = None
    length: Length | None = None
    area: Area | None = None
    curvature: Curvature | None = None
    share: Fraction | None = None
    angle: Angle | None = None
    plain: float | Literal["auto"] = "auto"
    loads: tuple[tuple[Force, Moment], ...] = ()


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("stress", "22 ksi", 22 * KSI),
        ("stress", "30Mpa", 30),
        ("stress", "30 N/mm²", 30),
        ("stress", "22,5 MPa", 22.5),
        ("stress", "1,234.5 psi", 1.2345 * KSI),
        ("force", "\N{MINUS SIGN}1 000 KN", -1e6),
        ("force", "2000 lb", 2 * KIP),
        ("force", ["1 kN", 5], (1000, 5)),
        ("moment", "2 kNm", 2e6),
        ("moment", "2 Nm", 2e3),
        ("moment", "1 kip-ft", KIP * 304.8),
        ("length", "12 in", 304.8),
        ("area", "1 in2", 645.16),
        ("curvature", "0.01 1/m", 1e-5),
        ("curvature", "0.01 rad/m", 1e-5),
        ("share", "2 %", 0.02),
        ("share", "3.5‰", 0.0035),
        ("share", "2000 microstrain", 0.002),
        ("angle", "1 rad", 57.29577951308),
        ("plain", "3 kN/m", 3),
        ("plain", "2 GPa", 2000),
        ("plain", "30 deg", 30),
    ],
)
def test_quantities(name, text, value):
    assert getattr(Sample(**{name: text}), name) == approx(value, rel=1e-11)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("stress", "30 kN", "stress: 'kN' has the wrong dimension"),
        ("stress", "29,000 ksi", "write 29000, or 29.0000 if"),
        ("stress", "10³ MPa", "unknown unit"),
        ("length", "5 ft 6 in", "unknown unit"),
        ("length", "9**9**9 mm", "unknown unit"),
        ("length", "2 %", "wrong dimension"),
        ("force", "2 t", "wrong dimension"),
        ("angle", "2 %", "wrong dimension"),
        ("share", "2 deg", "wrong dimension"),
        ("share", "0.1 pi", "unknown unit"),
        ("plain", "28 day", "cannot be given in N and mm"),
        ("loads", [["1 kN", "2 kN"]], r"loads\[0\]\[1\]: 'kN' has the wrong"),
        ("loads", [[True, 2]], "true or false"),
    ],
)
def test_bad_quantities(name, text, message):
    with pytest.raises(InputError, match=message):
        Sample(**{name: text})


def test_a_word_that_a_field_allows_is_no_quantity():
    assert Sample(plain="auto").plain == "auto"


def test_pints_own_quantities():
    quantity = pint.UnitRegistry().Quantity
    found = Sample(angle=quantity(30, "deg"), force=quantity(np.array([1.0, 2.0]), "kN"))
    assert (found.angle, found.force) == (30, (1000, 2000))
    corners = quantity(np.array([[0, 0], [1, 0], [0, 1.0]]), "m")
    assert Region(CONCRETE, corners).area == approx(5e5)


def test_a_section_in_other_units_is_the_same_section():
    outline = [(0, 0), ("0.3 m", 0), ("30 cm", "0.5 m"), (0, "50 cm")]
    bars = Bars(STEEL, fs.row(("0.1 m", 50), ("0.2 m", "5 cm"), 1), area="15 cm^2", width="0.2 m")
    section = Section([Region(Material.of("parabola-rectangle", fc="0.03 GPa"), outline)], [bars])
    ours = fs.analyse(section, "ultimate-moment", axial_force="-1000 kN")
    assert ours.values["moment"] == approx(
        fs.analyse(beam(), "ultimate-moment", axial_force=-1e6).values["moment"]
    )
    assert fs.ring((0, 0), "1 m", 1, "0 rad") == [(1000, 0)]
    assert fs.cover_and_core(section.regions[0], CONCRETE, "5 cm")[1].area == approx(200 * 400)
    assert Region(CONCRETE, outline, initial_strain="0.1 %").initial_strain.axial_strain == 0.001


def test_plain_numbers_do_not_load_pint(python):
    code = f"""import sys, fibersec
fibersec.load_case({str(EXAMPLES / "rpc-beam.toml")!r})
fibersec.load_table({str(SPECIMENS / "deng2015.csv")!r})[0].member
print("pint" in sys.modules)"""
    assert python("-c", code).stdout == "False\n"


@pytest.mark.parametrize(
    ("law", "values", "mend"),
    [
        ("concrete", {"fc": 30e6}, '"3e+07 Pa"'),
        ("concrete", {"fc": 4000}, '"4000 psi"'),
        ("concrete", {"fc": 30, "vf": 2}, '"2 %"'),
        ("concrete", {"fc": -30}, "positive magnitudes"),
        ("parabola-rectangle", {"fc": 30, "crushing_strain": 3.5}, '"3.5 permille"'),
        ("steel", {"fy": 60_000}, '"60000 psi"'),
        ("steel", {"fy": 500, "modulus": 200}, '"200 GPa"'),
    ],
)
def test_impossible_magnitudes_are_refused(law, values, mend):
    with pytest.raises(InputError) as refusal:
        Material.of(law, **values)
    assert mend in str(refusal.value)


def plain(width, height):
    return Section([Region(STEEL, Rectangle(width, height))])


@pytest.mark.parametrize(
    ("make", "options", "mend"),
    [
        (lambda: beam(Material.of("parabola-rectangle", fc=4)), {}, '"4 ksi"'),
        (lambda: beam(Material.of("parabola-rectangle", fc=30, vf=0.5)), {}, '"0.5 %"'),
        (lambda: beam(steel=Material.of("bilinear", fy=500, modulus=200)), {}, '"200 GPa"'),
        (lambda: beam(steel=Material.of("bilinear", fy=414, modulus=29e3)), {}, '"29000 ksi"'),
        (lambda: beam(stirrups=Stirrups(STEEL, ratio=0.25)), {}, '"0.25 %"'),
        (lambda: plain(0.3, 0.5), {}, '"0.5 m"'),
        (lambda: plain(0.3, 500), {}, '"0.3 m"'),
        (lambda: plain(12, 24), {}, '"24 in"'),
        (lambda: Member(beam(), shear_span=1.5), {}, '"1.5 m"'),
        (lambda: Member(beam(), axial_force=-1000), {}, '"-1000 kN"'),
        (beam, {"axial_force": -1000}, '"-1000 kN"'),
        (beam, {"moment_x": 150}, '"150 kN m"'),
    ],
)
def test_doubtful_magnitudes_reach_the_result(make, options, mend):
    (warning,) = fs.analyse(make(), "stress-state", **options).warnings
    assert mend in warning


def test_a_failure_names_the_doubt():
    with pytest.raises(fs.NoSolutionError, match=r'"0\.5 m"'):
        fs.analyse(plain(0.3, 0.5), "stress-state", axial_force=-1e6)


def test_real_input_raises_no_doubt():
    from fibersec.model.input_warnings import doubts

    for path in [*EXAMPLES.glob("*.toml"), *REFERENCE.glob("*.toml")]:
        case = fs.load_case(path)
        assert not [note for method in case.analyses for note in doubts(case.member, method)], path
    for path in [*SPECIMENS.glob("*.csv"), *LABORATORY.glob("*.csv")]:
        for row in fs.load_table(path):
            assert not [*row.notes, *doubts(row.member, Sample())], (path, row.id)
