"""`fibersec show`, and the lines that start the summary of a run."""

from xml.etree import ElementTree

import pytest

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
