"""Paths and small builders that the tests share."""

import os
from pathlib import Path

import pytest

import fibersec
from fibersec import Bars, Material, Rectangle, Region, Section

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
REFERENCE = ROOT / "tests" / "reference"
SPECIMENS = ROOT / "methods" / "fibersec_methods" / "specimens"
LABORATORY = Path(os.environ.get("FIBERSEC_DATA") or ROOT.parent / "shared" / "data")

CONCRETE = Material.of("parabola-rectangle", "concrete", fc=30.0)
STEEL = Material.of("bilinear", "steel", fy=500.0, rupture_strain=0.1)


def beam(concrete=CONCRETE, steel=STEEL, area=1500.0, **options):
    """300 x 500, with one layer of steel at a depth of 450."""
    bars = Bars(steel, [(150, 50)], area=area, width=200)
    return Section([Region(concrete, Rectangle(300, 500))], [bars], **options)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def laboratory_rows(name):
    """A public test database, which may not be redistributed with this project."""
    if not (LABORATORY / name).exists():
        pytest.skip(f"{name} is not distributed with fibersec; set FIBERSEC_DATA to its folder")
    return fibersec.load_table(LABORATORY / name)
