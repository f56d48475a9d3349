"""Fields in pyvista, which is an optional extra."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from fibersec.errors import InputError
from fibersec.export.atomic import replacing
from fibersec.export.vtk.vtu import cell_type, columns, vtk_cells
from fibersec.fields.frames import Frame

REFUSED = 2
"""The renderer's exit status when its last line of output is a message for the user."""

_PICTURES = (".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff")


def to_grid(frame: Frame) -> Any:
    """The frame as a `pyvista.UnstructuredGrid`, with its cells in the same order."""
    _require_pyvista()
    import pyvista

    listed = vtk_cells(frame)
    types = [pyvista.CellType[cell_type(len(cell), frame.solid).upper()] for cell in listed]
    cells = [index for cell in listed for index in (len(cell), *cell)]
    grid = pyvista.UnstructuredGrid(cells, types, np.array(frame.points, dtype=float))
    for data, arrays in ((grid.cell_data, frame.arrays), (grid.point_data, frame.point_arrays)):
        for name, array in arrays.items():
            data[name] = columns(array)
    return grid


def view(
    path: Path, array: str | None = None, step: int | None = None, screenshot: Path | None = None
) -> None:
    """Open a series in a window with a step slider, or save a picture of one step."""
    _require_pyvista()
    if screenshot is None:
        _render(path, array, step, None)
    elif screenshot.suffix.lower() not in _PICTURES:
        raise InputError(f"cannot write {screenshot}: end its name in {', '.join(_PICTURES)}")
    else:
        with replacing(screenshot) as scratch:
            scratch.touch()  # Fails here, with a clear reason, if the folder is read-only.
            _render(path, array, step, str(scratch))


def _require_pyvista() -> None:
    if find_spec("pyvista") is None:
        raise InputError('this needs pyvista: pip install "fibersec[view]"')


def _render(path: Path, array: str | None, step: int | None, picture: str | None) -> None:
    """In a child process, because VTK segfaults where it finds no OpenGL."""
    request = json.dumps([str(path), array, step, picture])
    command = [sys.executable, "-P", "-X", "utf8", "-m", "fibersec.export.vtk.window", request]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode == REFUSED and done.stdout:
        raise InputError(done.stdout.splitlines()[-1])
    if done.returncode == 1 and "Traceback" in done.stderr:
        raise InputError(f"cannot show {path}: {done.stderr.splitlines()[-1]}")
    if done.returncode:
        raise InputError(
            f"the renderer crashed (status {done.returncode}), as it does without OpenGL. "
            "A window needs a display; a screenshot needs a display, EGL or OSMesa "
            "(on Debian: apt install libosmesa6)"
        )
