"""Paths and small builders that the tests share."""

import os
import shutil
import subprocess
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


def pvpython(*arguments, cwd):
    """Run ParaView without a display. It connects twice, so the server must not reset."""
    if not (shutil.which("pvpython") and shutil.which("xvfb-run")):
        pytest.skip("needs ParaView and Xvfb")
    command = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset", "pvpython", *arguments]
    # pvpython must find the system's Python, not this environment's.
    environment = {**os.environ, "PATH": f"{os.defpath}:{os.environ['PATH']}"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, timeout=120)
    # It exits with 0 even after an error.
    assert not (done.returncode or b"ERR" in done.stderr or b"Error" in done.stderr), done.stderr


def laboratory_rows(name):
    """A public test database, which may not be redistributed with this project."""
    if not (LABORATORY / name).exists():
        pytest.skip(f"{name} is not distributed with fibersec; set FIBERSEC_DATA to its folder")
    return fibersec.load_table(LABORATORY / name)
