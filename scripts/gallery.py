"""Make the gallery's pictures from examples/. It needs ParaView's `pvpython`, and Xvfb."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GALLERY = ROOT / "docs" / "images" / "gallery"
XVFB = ("xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset")
"""ParaView connects twice, and sometimes fails if the server resets in between."""

# For each example, the gallery's name for some of the files that it writes.
PICTURES = {
    "rpc-beam.toml": {
        "rpc-beam-paraview": "plane-stress.paraview.py",
        "rpc-beam-wang": "wang2018.png",
    },
    "shear-span.toml": {
        "shear-profiles": "layered-shear.profiles.png",
        "shear-span-paraview": "shear-span.paraview.py",
    },
    "stress-field.py": {"stress-field": "stress-field.png"},
    "frcc-study.py": {"frcc-study": "frcc-study.png"},
    "uhpc-girder.toml": {"uhpc-girder": "ultimate-moment.png"},
    "strengthened-beam.py": {"strengthened-beam": "strengthened-beam.png"},
    "confined-pier.toml": {"confined-pier": "moment-curvature.png"},
    "cyclic-column.toml": {"cyclic-column": "moment-curvature.png"},
    "column-check.toml": {"column-check": "interaction.png"},
    "biaxial-column.toml": {"biaxial-column-paraview": "interaction-surface-2.paraview.py"},
}


def run(*command, folder):
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def draw(example, pictures, folder):
    if example.suffix == ".toml":
        run(sys.executable, "-m", "fibersec", "run", example, "--out", "out", folder=folder)
    else:
        run(sys.executable, example, folder=folder)
    for name, file in pictures.items():
        source = Path(folder, "out", file)
        if source.suffix == ".py":
            script, source = source, source.with_suffix(".png")
            run(*XVFB, "pvpython", script, source, folder=folder)
        shutil.copy(source, GALLERY / f"{name}.png")


if __name__ == "__main__":
    GALLERY.mkdir(exist_ok=True)
    for name in sys.argv[1:] or PICTURES:
        with tempfile.TemporaryDirectory() as scratch:
            draw(ROOT / "examples" / name, PICTURES[name], scratch)
