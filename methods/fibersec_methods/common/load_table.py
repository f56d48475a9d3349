"""A table of load combinations, in fibersec's own columns or as ETABS and SAP2000 export it.

Each heading states its unit, because units are never guessed.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fibersec import InputError, read_columns

_SIGNS = {"axial_force_kn": 1.0, "compression_kn": -1.0, "P_kn": 1.0}
_OWN_MOMENTS, _FRAME_MOMENTS = ("moment_x_knm", "moment_y_knm"), ("M3_knm", "M2_knm")
_FORMS = (
    # Beside moment_x, nothing says whether P is tension or compression.
    {"axial_force_kn": "N", "compression_kn": "N"} | dict.fromkeys(_OWN_MOMENTS, "N mm"),
    dict.fromkeys(_SIGNS, "N") | dict.fromkeys(_FRAME_MOMENTS, "N mm"),
)
_NAMES = ("id", "Output Case", "Load Case/Combo", "Combo", "Combination", "Load Case", "Load")
_MEMBERS = ("Story", "Frame", "Column", "Beam", "Brace", "Pier", "Spandrel")
_PLACES = (*_MEMBERS, "Station", "Location", "Step Type")


class Load(NamedTuple):
    name: str
    """That of the combination, or else its number."""
    forces: tuple[float, float, float]
    """The axial force, moment_x and moment_y, in N and mm and with fibersec's signs."""
    place: str = ""
    """The member and station, which tell apart the rows of one combination."""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.place})" if self.place else self.name


def read_loads(path: Path) -> tuple[list[Load], list[str]]:
    """The rows, and the warnings that any result from them must carry."""
    labels = (*_NAMES, *_PLACES, "Case Type")
    columns = read_columns(path, _FORMS, optional=_SIGNS, labels=labels)
    is_export = _FRAME_MOMENTS[0] in columns
    if len(given := _SIGNS.keys() & columns.keys()) != 1:
        choice = "P, " * is_export + "axial_force_kn or compression_kn"
        raise InputError(f"{path}: exactly one column must be headed {choice}")
    (axial,) = given
    about_x, about_y = (columns[name] for name in (_FRAME_MOMENTS if is_export else _OWN_MOMENTS))
    names = next((columns[name] for name in _NAMES if name in columns), [""] * len(about_x))
    places = {name: columns[name] for name in _PLACES if is_export and name in columns}
    loads = [
        Load(
            names[row] or str(row + 1),
            (_SIGNS[axial] * force, about_x[row], about_y[row]),
            ", ".join(f"{name} {cells[row]}" for name, cells in places.items() if cells[row]),
        )
        for row, force in enumerate(columns[axial])
    ]
    notes = _export_notes(columns, [load.name for load in loads]) if is_export else ()
    return loads, [f"{note} (in {path.name})" for note in notes]


def _export_notes(columns: Mapping[str, list[Any]], names: list[str]) -> Iterator[str]:
    forces = columns.get("P_kn", [])
    yield (
        "Assumed: the axes and signs are as in ETABS and SAP2000, with local axis 2 along +y and "
        "axis 3 along +x: M3 is moment_x (positive if it compresses the top), and M2 is moment_y "
        "(positive if it compresses the +x side)" + "; P is positive in tension" * bool(forces)
    )
    if any(forces) and min(forces) >= 0.0:
        yield (
            "no value of P is compressive; if compression is positive here, name that column "
            "compression"
        )
    members = set(zip(*(columns[name] for name in _MEMBERS if name in columns), strict=True))
    if len(members) > 1:
        yield f"the rows are of {len(members)} members, and all are applied to this one section"
    steps = (text.lower() for text in (*columns.get("Step Type", ()), *names))
    if any(step.split()[-1:] in (["max"], ["min"]) for step in steps):
        yield (
            "Max and Min rows are envelopes, whose P, M2 and M3 need not act together; they are "
            "used as they stand, and another pairing of their signs may govern"
        )
    if cases := set(columns.get("Case Type", ())) - {"Combination", ""}:
        yield f"rows of the type {', '.join(sorted(cases))} are load cases, without factors"
