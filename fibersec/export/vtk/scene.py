"""How a series is first shown, in ParaView and in the viewer alike."""

from collections.abc import Mapping, Sequence

from fibersec.export import colours
from fibersec.export.force_space import LoadPoint, axes_of
from fibersec.export.vtk.layers import Scene
from fibersec.export.vtk.member_scene import member_scene
from fibersec.export.vtk.section_scene import section_scene
from fibersec.export.vtk.surface_scene import surface_scene
from fibersec.fields.frames import Frame

_SAMPLES = 21


def sample_steps(steps: int) -> list[int]:
    """Enough steps to find the scales from."""
    return sorted({round(i * (steps - 1) / (_SAMPLES - 1)) for i in range(_SAMPLES)})


def compose(
    frames: Sequence[Frame],
    materials: Sequence[str],
    array: str | None = None,
    loads: Sequence[LoadPoint] = (),
    units: Mapping[str, str] | None = None,
) -> Scene:
    """The last of `frames` is the main step. `array` replaces the usual views."""
    units = units or {}
    if colours.is_member(frames[-1]):
        return member_scene(frames, units, materials, array)
    if axes_of(frames[-1]):
        return surface_scene(frames, units, array, loads)
    return section_scene(frames, units, materials, array)
