"""Named materials, bar sizes and the stress block."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from pytest import approx

from fibersec import Bars, InputError, Material, Stirrups, analyse
from fibersec.readers.case.load import read_case
from fibersec.readers.case.schema import case_schema
from support import STEEL, beam


@pytest.mark.parametrize(
    ("grade", "facts"),
    [
        ("C35/45", {"fc": 35, "fcu": 45, "modulus": 34_000}),
        ("b500b", {"fy": 500}),
        ("Grade 60", {"fy": 413.7, "modulus": 199_950}),
        ("4000psi", {"fc": 27.58, "modulus": 24_860}),
        ("C40", {"fc": 26.8, "fcu": 40, "modulus": 32_500}),
        ("HRB400", {"fy": 400}),
    ],
)
def test_grades(grade, facts):
    material = Material.of(grade=grade)
    assert {name: material.facts[name] for name in facts} == approx(facts, rel=0.004)


def test_a_grade_fills_in_a_chosen_law():
    material = Material.of("parabola-rectangle", grade="c 30/37", crushing_strain=0.003)
    assert (material.law.fc, material.law.crushing_strain, material.name) == (30, 0.003, "C30/37")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"grade": "C35/40"}, "unknown grade 'C35/40'. Did you mean"),
        ({"grade": 30}, "name in quotes"),
        ({"grade": "C35/45", "fc": 43}, "has the characteristic value 35"),
        ({"fc": 30}, "give a law or a grade"),
    ],
)
def test_bad_grades(values, message):
    with pytest.raises(InputError, match=message):
        Material.of(**values)


def test_bar_sizes_have_their_nominal_areas():
    bars = pickle.loads(pickle.dumps(replace(Bars(STEEL, [(0, 0)], diameter="#4"), web=True)))
    assert (bars.diameter, bars.bar_area) == approx((12.7, 0.2 * 25.4**2))
    assert Stirrups(STEEL, diameter="10M", spacing=100).area_per_length(300) == approx(2.0)
    assert Bars(STEEL, [(0, 0)], diameter=12.7).bar_area == approx(126.67687)
    with pytest.raises(InputError, match="unknown bar size '#25'"):
        Bars(STEEL, [(0, 0)], diameter="#25")


def test_a_case_with_grades_and_sizes():
    bars = {"material": "s", "diameter": "#8", "along": {"face": "bottom", "cover": 40, "count": 3}}
    data = {
        "format": 1,
        "materials": {"c": {"grade": "4000 psi"}, "s": {"grade": "Grade 60"}},
        "section": {
            "regions": {"material": "c", "shape": "rectangle", "width": 300, "height": 500},
            "bars": bars,
        },
        "analyses": {"method": "ultimate-moment", "code": {"name": "aci318-19"}},
    }
    Draft7Validator(case_schema()).validate(data)
    case, force = read_case(data, Path()), 3 * 0.79 * 60 * 4448.2216
    moment = 0.9 * force * (447.3 - force / (1.7 * 27.579 * 300))
    assert analyse(case.member, case.analyses[0]).values["moment"] == approx(moment, rel=5e-4)


def test_stress_block():
    block = Material.of("stress-block", fc=35)
    result, depth = analyse(beam(block), "ultimate-moment"), 750e3 / (0.85 * 35 * 300)
    assert result.values["moment"] == approx(750e3 * (450 - depth / 2), rel=5e-4)
    assert result.values["neutral_axis_depth"] == approx(depth / 0.8, rel=0.005)
    assert any("only at the crushing strain" in note for note in result.warnings)
    with pytest.raises(InputError, match="needs the modulus"):
        replace(beam(block), bars=[Bars(STEEL, [(150, 50)], area=100, effective_stress=300)])
