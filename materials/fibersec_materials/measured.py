import csv
import math
from dataclasses import dataclass, field, replace
from pathlib import Path

from fibersec import InputError, Law, Limits
from fibersec.quantities import Positive, Strain
from fibersec_materials.piecewise_linear import PiecewiseLinear

# Concrete whose strains are in per cent seems to have a modulus of a few hundred MPa.
_SOFTEST, _STIFFEST = 1000.0, 1e6


def read_columns(path: Path, names: tuple[str, ...]) -> list[tuple[float, ...]]:
    """The numbers under these headings, row by row."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            lines = list(enumerate(csv.reader(file, strict=True), start=1))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    except (ValueError, csv.Error) as error:
        raise InputError(f"not a CSV file in UTF-8: {error}") from error
    rows = [(number, cells) for number, cells in lines if "".join(cells).strip()]
    headings = [cell.strip().lower() for cell in rows[0][1]] if rows else []
    for name in names:
        if headings.count(name.lower()) != 1:
            raise InputError(f"needs one column headed {name!r}; the first row has {headings}")
    columns = [headings.index(name.lower()) for name in names]
    return [_numbers(number, cells, columns, len(headings)) for number, cells in rows[1:]]


def _numbers(line: int, cells: list[str], columns: list[int], width: int) -> tuple[float, ...]:
    if "".join(cells[width:]).strip():
        raise InputError(f"line {line} has more cells than there are headings")
    try:
        numbers = tuple(float(cells[column]) for column in columns)
    except (ValueError, IndexError):
        numbers = (math.nan,)
    if not all(map(math.isfinite, numbers)):
        raise InputError(f"line {line} should hold numbers (got {','.join(cells)!r})")
    return numbers


@dataclass(frozen=True)
class Measured(Law):
    """A curve from a CSV file, with straight lines between its points and limits at its ends.

    The rows run in order of strain, either way, and pass through zero stress at zero strain.
    A curve that stops at zero strain carries nothing on the other side.
    """

    citation = "The user's measurements"
    example = {"file": Path(__file__).with_name("measured-example.csv")}

    file: Path
    """CSV with a row of headings. In a case file, the path is relative to that file."""
    strain_column: str = "strain"
    """Heading of the strains."""
    stress_column: str = "stress"
    """Heading of the stresses."""
    strain_scale: Positive = 1.0
    """Multiplies the strains, to make them fractions: 0.01 for per cent, 1e-6 for microstrain."""
    stress_scale: Positive = 1.0
    """Multiplies the stresses, to make them MPa: 6.894757 for ksi."""
    compression_positive: bool = False
    """Whether the file counts compression as positive, as the record of a cylinder test does."""
    cracking_strain: Strain | None = None
    """Where to report cracking; it is not reported if not given."""
    yield_strain: Strain | None = None
    """Where to report yield; it is not reported if not given."""
    curve: PiecewiseLinear = field(init=False, repr=False)
    """The points as they were when the law was made; a later edit of the file changes nothing."""

    def __post_init__(self) -> None:
        try:
            vars(self)["curve"] = self._read()
        except InputError as error:
            raise InputError(f"{self.file}: {error}") from error

    def _read(self) -> PiecewiseLinear:
        sign = -1.0 if self.compression_positive else 1.0
        rows = read_columns(self.file, (self.strain_column, self.stress_column))
        strains = [sign * self.strain_scale * strain for strain, _ in rows]
        stresses = [sign * self.stress_scale * stress for _, stress in rows]
        if any(abs(strain) > 1.0 for strain in strains):
            raise InputError("a strain exceeds 1; give strain_scale if they are not fractions")
        order = -1 if strains[-1:] < strains[:1] else 1
        for index in range(1, len(rows)):
            if order * (strains[index] - strains[index - 1]) <= 0.0:
                raise InputError(
                    f"the strain repeats or turns back at {rows[index][0]:g}; give only the "
                    "envelope, in order"
                )
        curve = PiecewiseLinear(tuple(strains[::order]), tuple(stresses[::order]))
        if not any(stresses):
            raise InputError("every stress is zero")
        return curve

    @property
    def limits(self) -> Limits:
        # The first corner of a record is only its first reading, so it marks no event.
        return replace(
            self.curve.limits,
            cracking=self.cracking_strain or math.inf,
            yielding=self.yield_strain or math.inf,
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        strains, stresses, notes = self.curve.strains, self.curve.stresses, []
        if min(stresses) >= 0.0:
            notes.append(
                f"the curve in {self.file.name} carries no compression; if it is a compression "
                "test, set compression_positive"
            )
        if max(stresses) <= 0.0:
            notes.append(f"the curve in {self.file.name} carries no tension")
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
