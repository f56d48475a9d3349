import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from fibersec import Floats, InputError, Law, Limits, read_columns
from fibersec.quantities import Area, Positive, Strain
from fibersec_materials._raw_record import clean
from fibersec_materials.piecewise_linear import PiecewiseLinear

# Concrete whose strains are in per cent seems to have a modulus of a few hundred MPa.
_SOFTEST, _STIFFEST = 1000.0, 1e6
_STRAY = 0.005
"""A side with less than this share of both the stress and the strain is noise around zero."""
_KINDS = ("tensile", "compressive", "axial", "engineering", "nominal")
_ALIASES = {name: [f"{kind} {name}" for kind in _KINDS] for name in ("strain", "stress", "load")}
_ALIASES["load"] += ["force", "standard force", *(f"{kind} force" for kind in _KINDS)]


@dataclass(frozen=True)
class Measured(Law):
    """A measured curve from a CSV or xlsx table. Its ends are the strain limits.

    The points are joined by straight lines. They are used unchanged if they are sorted by strain
    and pass through the origin. Other data are cleaned as a raw test record, and a warning says
    how. A curve that ends at zero strain has no stress on the other side.
    """

    citation = "The user's measurements"
    example = {"file": Path(__file__).with_name("measured-example.csv")}

    file: Path
    """A table with a row of headings. In a case file, the path is relative to the case file."""
    strain_column: str = "strain"
    """Heading of the strain column. A unit in the heading, as in "Strain (%)", is converted."""
    stress_column: str = "stress"
    """Heading of the stress column. With `area` it names the loads, by default "load" or
    "force"."""
    strain_scale: Positive = 1.0
    """Factor on the strains in the file: 0.01 for per cent, or 1e-6 for microstrain."""
    stress_scale: Positive = 1.0
    """Factor that converts the stresses in the file to MPa, such as 6.894757 for ksi."""
    compression_positive: bool = False
    """Whether compression is positive in the file, as is usual for a cylinder test."""
    cracking_strain: Strain | None = None
    """Strain at which cracking is reported. Without it, cracking is not reported."""
    yield_strain: Strain | None = None
    """Strain at which yield is reported. Without it, yield is not reported."""
    area: Area | None = None
    """Area of the specimen, if the file gives loads. `stress_scale` then converts them to N."""
    mirror: bool = False
    """Whether to use the curve of a tension test in compression too, as for steel."""
    encoding: str | None = None
    """Text encoding of a CSV file, such as "cp1251", if it is not detected."""
    curve: PiecewiseLinear = field(init=False, repr=False)
    """The points as they were when the law was made; a later edit of the file changes nothing."""
    _notes: tuple[str, ...] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        notes: list[str] = []
        strains, stresses = self._read(notes)
        try:
            curve = self._curve(strains, stresses, notes)
            vars(self)["curve"] = _mirrored(curve) if self.mirror else curve
        except InputError as error:
            raise InputError(f"{self.file}: {error}") from error
        vars(self)["_notes"] = tuple(notes)

    def _read(self, notes: list[str]) -> tuple[Floats, Floats]:
        stress = "load" if self.area and self.stress_column == "stress" else self.stress_column
        if stress == self.strain_column:
            raise InputError("strain_column and stress_column must differ")
        scales = {self.strain_column: self.strain_scale, stress: self.stress_scale}
        units = {self.strain_column: "", stress: "N" if self.area else "MPa"}
        read = partial(read_columns, self.file, aliases=_ALIASES, encoding=self.encoding)
        # A scale takes the place of a heading's unit, which would otherwise count twice.
        wanted = {name: unit if scales[name] == 1.0 else None for name, unit in units.items()}
        try:
            columns = read(wanted)
        except InputError as error:
            if not self.area and _has_loads(read):
                raise InputError(f"{error}; to use the file's loads, give area") from error
            raise
        for name in (name for name, unit in wanted.items() if unit is None):
            with suppress(InputError):  # the unit is of another kind, as a load's is
                converted, written = (
                    max(map(abs, own[name]))
                    for own in (read(wanted | {name: units[name]}), columns)
                )
                if converted != written and not math.isclose(
                    converted, scales[name] * written, rel_tol=0.01
                ):
                    notes.append(
                        f"the scale {scales[name]:g} replaces the unit of {name!r} in "
                        f"{self.file.name}, which would give {converted / written:.4g}"
                    )
        sign = -1.0 if self.compression_positive else 1.0
        strains, stresses = (np.array([sign * scales[n] * v for v in columns[n]]) for n in scales)
        return strains, stresses / (self.area or 1.0)

    def _curve(self, strains: Floats, stresses: Floats, notes: list[str]) -> PiecewiseLinear:
        if np.abs(strains).max() > 1.0:
            raise InputError("a strain exceeds 1; give strain_scale if they are not fractions")
        if len(strains) < 2:
            raise InputError("a curve needs two or more rows")
        if not stresses.any():
            raise InputError("every stress is zero")
        if not np.isfinite(stresses).all():
            raise InputError("a stress is too large; check stress_scale and area")
        if not (_is_stray(strains) and _is_stray(stresses)):
            order = -1 if strains[-1] < strains[0] else 1
            with suppress(InputError):
                return _through(strains[::order], stresses[::order])
        strains, stresses, done = clean(strains, stresses)
        kept = f"{len(strains)} points from a strain of {strains[0]:.4g} to {strains[-1]:.4g}"
        notes.append(
            f"Note: the record in {self.file.name} was cleaned: {'; '.join([*done, kept])} remain"
        )
        return _through(strains, stresses)

    @property
    def limits(self) -> Limits:
        # Noise in a record makes corners that mark no event.
        return replace(
            self.curve.limits,
            cracking=self.cracking_strain or math.inf,
            yielding=self.yield_strain or math.inf,
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        strains, stresses, notes = self.curve.strains, self.curve.stresses, [*self._notes]
        if min(stresses) >= 0.0:
            notes.append(
                f"the curve in {self.file.name} carries no compression. If it is a compression "
                "test, set compression_positive. If the material is the same in tension and "
                "compression, set mirror"
            )
        if max(stresses) <= 0.0:
            notes.append(f"Note: the curve in {self.file.name} carries no tension")
        secant = max(f / e for e, f in zip(strains, stresses, strict=True) if e)
        if not _SOFTEST <= secant <= _STIFFEST:
            notes.append(
                f"the modulus in {self.file.name} is about {secant:.3g} MPa: check strain_scale "
                "and stress_scale"
            )
        return tuple(notes)

    def stress(self, strain: float) -> float:
        return self.curve.stress(strain)

    def tangent(self, strain: float) -> float:
        return self.curve.tangent(strain)


def _has_loads(read: Callable[[dict[str, str | None]], object]) -> bool:
    """Whether the file has loads in place of stresses."""
    for name in ("stress", "load"):
        with suppress(InputError):
            read({name: None})
            return name == "load"
    return False


def _is_stray(values: Floats) -> bool:
    lesser, greater = sorted((-values.min(), values.max()))
    return bool(0.0 < lesser < _STRAY * greater)


def _through(strains: Floats, stresses: Floats) -> PiecewiseLinear:
    return PiecewiseLinear(tuple(strains.tolist()), tuple(stresses.tolist()))


def _mirrored(curve: PiecewiseLinear) -> PiecewiseLinear:
    if min(curve.stresses) < 0.0:
        raise InputError("mirror is for a tension test, but this curve has compression")
    points = np.array([curve.strains, curve.stresses])
    tension = points[:, points[0] > 0.0]
    return _through(*np.hstack([-tension[:, ::-1], np.zeros((2, 1)), tension]))
