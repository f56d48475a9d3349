"""A table of load combinations. Each heading states its unit, because units are never guessed."""

from pathlib import Path

from fibersec import InputError, read_columns

_SIGNS = {"axial_force_kn": 1.0, "compression_kn": -1.0}
_MOMENTS = ("moment_x_knm", "moment_y_knm")


def read_loads(path: Path) -> tuple[list[str], tuple[tuple[float, ...], ...]]:
    """Each row's `id`, or else its number, and its N, moment_x and moment_y in N and mm."""
    units = dict.fromkeys(_SIGNS, "N") | dict.fromkeys(_MOMENTS, "N mm")
    columns = read_columns(path, units, optional=_SIGNS, labels=["id"])
    if len(given := _SIGNS.keys() & columns.keys()) != 1:
        raise InputError(f"{path}: exactly one column must be headed {' or '.join(_SIGNS)}")
    forces = [_SIGNS[name] * force for name in given for force in columns[name]]
    names = [name or str(n) for n, name in enumerate(columns.get("id", [""] * len(forces)), 1)]
    return names, tuple(zip(forces, *(columns[name] for name in _MOMENTS), strict=True))
