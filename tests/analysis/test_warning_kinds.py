"""Which warnings are doubts, and which are routine."""

from types import SimpleNamespace

import pytest

import fibersec as fs
from code_members import LINKS, beam
from fibersec.export.warning_kinds import each_once
from fibersec_methods.common.load_table import read_loads
from fibersec_methods.shear.layered_shear import LayeredShear
from support import STEEL
from support import beam as section

FIBRES = {"vf": 0.01, "lf_mm": 30, "df_mm": 0.5}
UHPC = {"fc_mpa": 150, "vf": 0.02, "lf_mm": 13, "df_mm": 0.2, "eps_t_loc": 0.004}


def kind(result, words):
    (warning,) = [text for text in result.warnings if words in text]
    return "doubt" if warning in result.doubts else "routine"


@pytest.mark.parametrize(
    ("method", "cells", "words", "expected"),
    [
        ("aci318-19", {}, "flexure is not checked", "routine"),
        ("aci318-19", {"as_mm2": 200, "a_mm": 3000}, "flexure is not checked", "doubt"),
        ("aci318-19", FIBRES, "the fibres are ignored", "routine"),
        ("aci318-19", {"fc_mpa": 120}, "outside the tested range", "doubt"),
        ("ec2-2004", LINKS, "not checked against a source", "doubt"),
        # The table's reader.
        ("aci318-19", {"es_mpa": None}, "es_mpa is not given", "routine"),
        ("aci318-19", {"es_mpa": 45_000}, "far below the modulus of steel", "doubt"),
        ("aci318-19", {"bar_type": "bamboo"}, "is not known", "doubt"),
        # A uniaxial law passes on the doubts of its membrane law.
        ("ultimate-moment", FIBRES, "estimated from their volume", "doubt"),
        ("ultimate-moment", FIBRES, "hooked steel fibres", "routine"),
        ("ultimate-moment", FIBRES | {"fibre_type": "crimped"}, "bond strength", "doubt"),
        ("ultimate-moment", UHPC, "ft_loc = ", "doubt"),
        ("ultimate-moment", UHPC | {"ft_cr_mpa": 7}, "ft_loc = ", "routine"),
        # An assumption is a doubt where it governs.
        ("capacity", LINKS | {"as_mm2": 300}, "harden to", "doubt"),
        ("capacity", {"as_mm2": 3000}, "harden to", "routine"),
        ("layered-shear", {"a_mm": 750}, "arch action", "routine"),
    ],
)
def test_the_kind_of_a_warning(method, cells, words, expected):
    assert kind(fs.analyse(beam(**cells), method), words) == expected


@pytest.mark.parametrize(("span", "expected"), [(700, "doubt"), (1500, "routine")])
def test_an_assumed_plate_is_a_doubt_in_a_short_span(span, expected):
    result = fs.analyse(beam(a_mm=span), "plane-stress", layers=4, loading="two-point")
    assert kind(result, "bearing plate") == expected


def test_softening_does_not_concern_a_uniaxial_law():
    result = fs.analyse(beam(**UHPC, ft_cr_mpa=7), "ultimate-moment")
    assert not any("softening" in text for text in result.warnings)


def test_a_members_assumption_can_be_marked_as_a_doubt():
    member = fs.Member(section(), assumptions=("the cover", "Check: fc is from one core"))
    result = fs.analyse(member, "ultimate-moment")
    assert (result.doubts, result.assumptions) == (
        ("fc is from one core",),
        ("Assumed: the cover",),
    )


def test_naming_the_loads_keeps_the_kind():
    concrete = fs.Material.of("concrete", "concrete", fc=30, ft_cr=3)
    loads = [(0, 1e7, 0), (0, 150e6, 0)]
    result = fs.analyse(section(concrete, STEEL), "stress-state", loads=loads)
    assert kind(result, "(under load 2)") == "routine"


def test_naming_the_file_keeps_the_kind(tmp_path):
    (path := tmp_path / "in.csv").write_text("Output Case,P (kN),M2 (kN-m),M3 (kN-m)\nD,90,4,20\n")
    result = fs.Result({}, warnings=read_loads(path)[1])
    assert (kind(result, "axes and signs"), kind(result, "no value of P")) == ("routine", "doubt")
    assert all("in.csv" in text for text in result.warnings)


def test_naming_the_sections_keeps_the_kind():
    paths = [SimpleNamespace(warnings=["Note: everywhere", own]) for own in ("Note: here", "there")]
    notes = LayeredShear().placed_notes(beam(), paths, "z", [100, 200])
    assert notes == ["Note: everywhere", "Note: here (at z = 100 mm)", "there (at z = 200 mm)"]


def test_each_warning_names_its_analyses_once():
    found = each_once({"a": ["own", "all", "two", "two"], "b": ["all", "two"], "c": ["all"]})
    assert found == [("all", "all analyses"), ("two", "a, b"), ("own", "a")]
