"""What an analysis returns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import filterfalse
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fibersec._types import Curves, Floats, Values
from fibersec.errors import InputError, NoSolutionError
from fibersec.export.charts import Chart
from fibersec.export.checks import Check, Verdict, check_table, verdict_line, verdict_of
from fibersec.export.warning_kinds import is_doubt
from fibersec.fields.frames import Fields
from fibersec.fields.profiles import Profile, profiles_of
from fibersec.quantities import Point

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from fibersec.export.units import System


@dataclass(frozen=True, eq=False)
class Result:
    """The values, curves, warnings and fields of one analysis, in N, mm and MPa.

    A shear method gives the values `shear_capacity` and `mode`.
    """

    values: Mapping[str, Any]
    """Single results, such as a capacity or a failure mode, by name."""
    curves: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    """Arrays of results, with a value for each step, by name."""
    warnings: Sequence[str] = ()
    """All warnings: the `doubts` and the `assumptions`."""
    fields: Fields | None = field(default=None, repr=False)
    """Strains, stresses and other arrays on a mesh at each step, or None."""
    _: KW_ONLY
    charts: Sequence[Chart] = field(default=(), repr=False)
    """The pairs of curves that `plot` draws."""
    main_step: int = field(default=-1, repr=False)
    """The step that pictures show by default."""
    checks: Sequence[Check] = field(default=(), repr=False)
    """Comparisons with limits, such as one for each load combination."""
    method: str = ""
    """Name of the method. `analyse` sets it."""
    citation: str = field(default="", repr=False)
    """The paper or code that the method follows. `analyse` sets it."""
    units: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Units of the values, curves and arrays, by name. `analyse` adds those of the method."""
    reference_point: Point = (0.0, 0.0)
    """The point for the axial force and the moments. `analyse` sets it."""

    def __post_init__(self) -> None:
        vars(self).update(
            values=_checked(self.values),
            curves=_freeze(self.curves),
            warnings=tuple(self.warnings),
            checks=tuple(self.checks),
        )

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that the result may be wrong. Read each of them."""
        return tuple(filter(is_doubt, self.warnings))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The routine warnings, which start with "Assumed:" or "Note:"."""
        return tuple(filterfalse(is_doubt, self.warnings))

    @property
    def verdict(self) -> Verdict | None:
        """It is "pass" only if every check has a limit and meets it, and None without checks."""
        return verdict_of(self.checks) if self.checks else None

    def to_dict(self) -> dict[str, Any]:
        """Return everything except the fields and charts, as a dictionary for `json.dumps`."""
        checks = [check.to_dict() for check in self.checks]
        names = {*self.values, *self.curves}.union(*checks)
        return {
            "method": self.method,
            "values": dict(self.values),
            "curves": {name: curve.tolist() for name, curve in self.curves.items()},
            "warnings": list(self.warnings),
            "doubts": list(self.doubts),
            "units": {k: v for k, v in self.units.items() if k in names},
            "reference_point": list(self.reference_point),
            "citation": self.citation,
            **({"verdict": self.verdict, "checks": checks} if checks else {}),
        }

    def to_pandas(self) -> "DataFrame":
        """Return a DataFrame of the columns of `write_csv`, or else one row of the values.

        Its `attrs` hold the warnings.
        """
        from fibersec.export.curves import columns_of
        from fibersec.export.dataframe import to_frame

        about = {key: value for key, value in self.to_dict().items() if key != "curves"}
        return to_frame(columns_of(self.curves, self.checks) or [dict(self.values)], **about)

    def write_csv(self, path: str | PathLike[str]) -> None:
        """Write the curves as CSV columns, with the checks if there is one for each step."""
        from fibersec.export.curves import write_curves

        if not (self.curves or self.checks):
            raise InputError(f"{self.method} has no curves")
        write_curves(self.curves, self.checks, Path(path))

    def write_vtk(self, path: str | PathLike[str], title: str = "") -> None:
        """Write a `.pvd` series for ParaView, with its steps in a folder of the same name.

        The caption of its scene gives the `title`, the method, and the load at each step.
        """
        from fibersec.export.vtk.series import Series, write_series

        if not isinstance(title, str):
            raise InputError(f"a title is text (got {title!r})")
        shown = self._fields(), self.curves, self.units, self.charts, self.reference_point
        write_series(Series(*shown, self.main_step, title, self._caption), Path(path))

    def to_pyvista(self, step: int | None = None) -> Any:
        """Return one step as a `pyvista.UnstructuredGrid`. Needs the extra `view`."""
        from fibersec.export.vtk.viewer import to_grid

        return to_grid(self._fields()[self._step(step)])

    def plot(self, path: str | PathLike[str] | None = None, step: int | None = None) -> "Figure":
        """Plot the charts and the fields of one step. The figure is saved if `path` is given."""
        from fibersec.export.plots.result import save_figure

        figure = self._figure(self._step(step), "si")
        if path is not None:
            save_figure(figure, Path(path))
        return figure

    def profiles(self, step: int | None = None) -> dict[str, dict[str, Floats]]:
        """Return the distributions over the depth at one step, for each material by name.

        Each array, including `depth`, `y` and `area`, has a value for each layer or level of bars.
        """
        return {profile.name: profile.arrays for profile in self._profiles(step)}

    def plot_profiles(
        self, path: str | PathLike[str] | None = None, step: int | None = None
    ) -> "Figure":
        """Plot the `profiles` of one step. The figure is saved if `path` is given."""
        from fibersec.export.plots.profiles import draw_profiles
        from fibersec.export.plots.result import save_figure

        profiles = self._profiles(step)
        title = self._caption(self._step(step))
        figure = draw_profiles(title, profiles, self.units)
        if path is not None:
            save_figure(figure, Path(path))
        return figure

    def _profiles(self, step: int | None) -> list[Profile]:
        fields = self._fields()
        frame = fields[self._step(step)]
        if frame.layers is None:
            raise InputError(
                f"{self.method} has no profiles over the depth, because its fields are not those "
                "of one section. A method for one section, such as layered-shear, has them"
            )
        return list(profiles_of(frame, frame.layers, fields.materials))

    def _repr_html_(self, system: "System" = "si") -> str:
        """For Jupyter, and for the report."""
        from fibersec.export.formatting import value_rows
        from fibersec.export.markup import render

        drawn = self.charts or self.fields is not None
        return render(
            "result.html",
            result=self,
            rows=value_rows(self.values, self.units, system),
            checks=check_table(self.checks, self.units, system),
            reason=verdict_line(self.checks) if self.checks else "",
            figure=self._figure(self.main_step, system) if drawn else None,
        )

    def _figure(self, step: int, system: "System") -> "Figure":
        from fibersec.export.plots.result import draw_result

        shown = self.curves, self.units, self.charts, self.fields
        return draw_result(self._caption(step, system), *shown, step, system)

    def _caption(self, step: int, system: "System" = "si") -> str:
        from fibersec.export.captions import caption

        if not self.fields:
            return self.method
        about = self.method, self.values, self.curves, self.units
        return caption(*about, len(self.fields), self.fields._index(step), system)

    def _step(self, step: int | None) -> int:
        return self.main_step if step is None else step

    def _fields(self) -> Fields:
        if self.fields is None:
            raise InputError(f"{self.method} defines no fields")
        return self.fields


def _checked(values: Mapping[str, Any]) -> Values:
    """With Python's numbers in place of NumPy's, all finite."""
    if type(values) is Values:
        return values
    plain = dict(values)
    for name, value in plain.items():
        if type(value) is not float and isinstance(value, np.generic):
            value = plain[name] = value.item()
        if type(value) is float and not math.isfinite(value):
            raise NoSolutionError(f"{name} came out as {value}")
    return Values(plain)


def _freeze(curves: Mapping[str, Any]) -> Curves:
    if type(curves) is Curves:
        return curves
    try:
        table = np.array(list(curves.values()), dtype=float)
    except ValueError:
        raise InputError("every curve must have one number for each step") from None
    if not math.isfinite(np.add.reduce(table, None)):
        name = list(curves)[int(np.isfinite(table).all(axis=1).argmin())]
        raise NoSolutionError(f"the curve {name} holds a number that is not finite")
    table.setflags(write=False)
    return Curves(zip(curves, table, strict=True))
