"""A series for ParaView: NAME.pvd, its steps in NAME/, and NAME.paraview.py to open it."""

import json
from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from pprint import pformat
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from xml.etree import ElementTree

from fibersec._types import Floats
from fibersec.errors import InputError
from fibersec.export.atomic import replacing
from fibersec.export.captions import one_line
from fibersec.export.charts import Chart
from fibersec.export.force_space import load_points
from fibersec.export.vtk.framing import WINDOW
from fibersec.export.vtk.scene import compose, sample_steps
from fibersec.export.vtk.vtu import is_ours, write_frame
from fibersec.fields.frames import Fields, Frame


class Series(NamedTuple):
    fields: Fields
    curves: Mapping[str, Floats]
    units: Mapping[str, str]
    charts: Sequence[Chart]
    reference_point: Sequence[float]
    main_step: int
    title: str
    caption: Callable[[int], str]
    """Of a step."""


def write_series(series: Series, path: Path) -> None:
    """Write every step. An earlier series stays as it was until all the new steps are ready."""
    fields = series.fields
    if path.suffix != ".pvd":
        raise InputError(f"cannot write {path}: the name of a ParaView series must end in .pvd")
    if not fields:
        raise InputError(f"cannot write {path}: the fields have no steps")
    main_step = series.main_step % len(fields)
    folder = path.parent / path.stem
    names = [f"step_{step:04d}.vtu" for step in range(len(fields))]
    by_step = {name: curve for name, curve in series.curves.items() if len(curve) == len(fields)}
    with (
        replacing(path) as index,
        replacing(path.with_suffix(".paraview.py")) as script,
        TemporaryDirectory(prefix=".partial", dir=path.parent) as stage,
    ):
        _check_free(folder, names)
        for step, name in enumerate(names):
            frame = fields[step]
            data = {key: curve[step] for key, curve in by_step.items()}
            write_frame(frame, data | _field_data(series, frame, step), Path(stage, name))
        index.write_bytes(_index([f"{path.stem}/{name}" for name in names], main_step))
        script.write_text(_script(series, path.name, main_step), encoding="utf-8")
        _move_in(Path(stage), folder, names)


def _field_data(series: Series, frame: Frame, step: int) -> dict[str, Any]:
    """All that the viewer needs to compose the scene again."""
    loads = load_points(frame, series.charts)
    materials, steel = series.fields.materials, frame.steel
    arrays = {*frame.arrays, *frame.point_arrays}
    units = {name: unit for name, unit in series.units.items() if name in arrays}
    return {
        "reference_point": series.reference_point,
        "material_names": list(materials),
        # A flag for each material, because an empty list of numbers would not be written.
        "material_is_steel": [] if steel is None else _flags(steel, len(materials)),
        "steel_regions": list(frame.steel_regions),
        "array_units": [json.dumps(units)] if units else [],
        "title": [title] if (title := one_line(series.title)) else [],
        "caption": [series.caption(step)],
        "load_names": [one_line(load.name) for load in loads],
        "load_verdicts": [load.verdict for load in loads],
        "load_points": [load.position for load in loads],
    }


def _flags(numbers: Sequence[int], count: int) -> list[int]:
    return [int(n in numbers) for n in range(max(count, max(numbers, default=0) + 1))]


def _check_free(folder: Path, names: Sequence[str]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot write the steps to {folder}: it is a file, not a folder")
    for target in (folder / name for name in names):
        if target.exists() and not is_ours(target):
            raise InputError(f"will not replace {target}: fibersec did not write it")


def _move_in(stage: Path, folder: Path, names: Sequence[str]) -> None:
    """File by file, because people keep their own files in the folder."""
    folder.mkdir(exist_ok=True)
    for name in names:
        (stage / name).replace(folder / name)
    for old in set(folder.glob("step_*.vtu")) - {folder / name for name in names}:
        if old.stem.removeprefix("step_").isdigit() and is_ours(old):
            old.unlink()


def _index(steps: Sequence[str], main_step: int) -> bytes:
    """Time is the step's number: ParaView sorts times and merges equal ones, as loads may be."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection", main_step=str(main_step))
    for step, file in enumerate(steps):
        ElementTree.SubElement(collection, "DataSet", timestep=str(step), part="0", file=file)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _script(series: Series, file: str, main_step: int) -> str:
    frames = [series.fields[step] for step in (*sample_steps(len(series.fields)), main_step)]
    loads = load_points(frames[-1], series.charts)
    scene = compose(frames, series.fields.materials, None, loads, series.units)
    about = {"series": file, "title": one_line(series.title), "step": main_step, "window": WINDOW}
    about["caption"] = series.caption(main_step)
    settings = pformat(about | scene._asdict(), width=88, sort_dicts=False, compact=True)
    template = files("fibersec.export.vtk").joinpath("paraview.py.in").read_text(encoding="utf-8")
    return template.replace("@SETTINGS@", settings.replace("\n", "\n" + " " * len("SCENE = ")))
