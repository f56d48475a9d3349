"""`fibersec show`, and the lines that start the summary of a run."""

from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

import pytest

import fibersec as fs
from fibersec.cli.summary import _what_was_read
from fibersec.parameters.introspection import parameters_of
from support import ROOT

DRAWINGS = ROOT / "tests" / "readers" / "drawings"
CASE = """format = 1
materials.C30 = { law = "parabola-rectangle", fc = 30 }
materials.B500 = { law = "bilinear", fy = 500 }
[[section.regions]]
material = "C30"
shape = "rectangle"
width = 300
height = 500
[[section.bars]]
material = "B500"
diameter = 20
along = { face = "bottom", cover = 40, count = 3 }
"""
READ = """Section (reference point 150, 250 mm)
  size     300 mm wide, 500 mm high
  area     150000 mm^2 of C30
  bars     3 x 20 mm of B500
           942.5 mm^2 in all, a steel ratio of 0.628% of the gross area
"""


def test_a_summary_starts_with_what_was_read(cli, tmp_path):
    (tmp_path / "beam.toml").write_text(CASE + '[[analyses]]\nmethod = "properties"')
    assert cli("run", "beam.toml").stdout.startswith(READ)


def test_show_draws_and_analyses_nothing(cli, tmp_path):
    impossible = '[[analyses]]\nmethod = "ultimate-moment"\naxial_force = 1e9'
    (tmp_path / "beam.toml").write_text(CASE + impossible)
    done = cli("show", "beam.toml")
    assert (done.returncode, done.stdout) == (0, f"{READ}The picture is beam.section.svg\n")
    words = set(ElementTree.parse(tmp_path / "beam.section.svg").getroot().itertext())
    assert words >= {"300 mm", "500 mm", "50 mm", "C30", "fc = 30 MPa", "B500", "3 x 20 mm"}


def test_show_gives_the_units_and_warnings_of_a_drawing(cli):
    pytest.importorskip("ezdxf")
    shown = cli("show", DRAWINGS / "inch-template.toml", "--units", "us").stdout
    for text in ("in inches as the file", "300 in wide, 500 in high", "! inch-template"):
        assert text in shown


def test_show_writes_only_svg(cli, tmp_path):
    (tmp_path / "beam.toml").write_text(CASE)
    done = cli("show", "beam.toml", "--out", "beam.toml")
    assert (done.returncode, (tmp_path / "beam.toml").read_text()) == (2, CASE)


def test_show_gives_the_assumptions_of_the_member(cli, tmp_path):
    notes = '[member]\nassumptions = ["the cover is 40 mm", "Check: fc is a guess"]'
    (tmp_path / "beam.toml").write_text(CASE + notes)
    shown = cli("show", "beam.toml").stdout
    assert "  - Assumed: the cover is 40 mm.\n" in shown and "  ! fc is a guess\n" in shown


def test_materials_with_one_name_stay_apart(tmp_path):
    weak, strong = (fs.Material.of("concrete", "c", fc=fc) for fc in (30, 80))
    mild, hard, links = (fs.Material.of("steel", "s", fy=fy) for fy in (300, 500, 400))
    slab = fs.Rectangle(800, 100, origin=(-250, 500))
    section = fs.Section(
        [fs.Region(weak, fs.Rectangle(300, 500)), fs.Region(strong, slab)],
        [fs.Bars(mild, [(50, 50)], diameter=20), fs.Bars(hard, [(250, 50)], diameter=20)],
        fs.Stirrups(links, diameter=8, spacing=200),
    )
    picture = ElementTree.fromstring(section._repr_svg_())
    assert {*picture.itertext()} >= {"c (0)", "c (1)", "s (2)", "s (3)"}
    parts = [part for part in picture.iter() if {"fill-rule", "r"} & part.attrib.keys()]
    assert len({part.get("fill") for part in parts}) == 4
    read = dict(_what_was_read(section, "si"))
    assert read["area"] == "150000 mm^2 of c (0), 80000 mm^2 of c (1)"
    assert read["bars"] == "1 x 20 mm of s (2); 1 x 20 mm of s (3)"
    fs.write_report(tmp_path / "a.html", section, ["properties"])
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    for heading in ("Region 2: c (1)", "Bars 2: s (3)", "Stirrups: s (4)", "s (4): steel"):
        assert f"<h3>{heading}" in page


def test_an_option_without_a_type_refers_to_its_meaning():
    @dataclass(frozen=True)
    class Options:
        membrane: Any = None

    assert parameters_of(Options)[0].accepts == "see Meaning"
