import math
from dataclasses import dataclass, field, replace
from pathlib import Path

from fibersec import InputError, Law, Limits, read_columns
from fibersec.quantities import Positive, Strain
from fibersec_materials.piecewise_linear import PiecewiseLinear

# Concrete whose strains are in per cent seems to have a modulus of a few hundred MPa.
_SOFTEST, _STIFFEST = 1000.0, 1e6


@dataclass(frozen=True)
class Measured(Law):
    """A curve from a CSV or xlsx table, with straight lines between points and limits at its ends.

    The rows run in order of strain, either way, and pass through zero stress at zero strain.
    A curve that stops at zero strain carries nothing on the other side.
    """

    citation = "The user's measurements"
    example = {"file": Path(__file__).with_name("measured-example.csv")}

    file: Path
    """A table with a row of headings. In a case file, the path is relative to that file."""
    strain_column: str = "strain"
    """Heading of the strains. A unit in the heading, as in "Strain (%)", is converted."""
    stress_column: str = "stress"
    """Heading of the stresses."""
    strain_scale: Positive = 1.0
    """Makes fractions of the strains as written: 0.01 for per cent, 1e-6 for microstrain."""
    stress_scale: Positive = 1.0
    """Makes MPa of the stresses as written: 6.894757 for ksi."""
    compression_positive: bool = False
    """Whether the file counts compression as positive, as the record of a cylinder test does."""
    cracking_strain: Strain | None = None
    """Where to report cracking; it is not reported if not given."""
    yield_strain: Strain | None = None
    """Where to report yield; it is not reported if not given."""
    curve: PiecewiseLinear = field(init=False, repr=False)
    """The points as they were when the law was made; a later edit of the file changes nothing."""

    def __post_init__(self) -> None:
        # A scale takes the place of a heading's unit, which would otherwise count twice.
        units = {
            self.strain_column: "" if self.strain_scale == 1.0 else None,
            self.stress_column: "MPa" if self.stress_scale == 1.0 else None,
        }
        columns = read_columns(self.file, units)
        try:
            vars(self)["curve"] = self._curve(
                columns[self.strain_column], columns[self.stress_column]
            )
        except InputError as error:
            raise InputError(f"{self.file}: {error}") from error

    def _curve(self, read_strains: list[float], read_stresses: list[float]) -> PiecewiseLinear:
        sign = -1.0 if self.compression_positive else 1.0
        strains = [sign * self.strain_scale * strain for strain in read_strains]
        stresses = [sign * self.stress_scale * stress for stress in read_stresses]
        if any(abs(strain) > 1.0 for strain in strains):
            raise InputError("a strain exceeds 1; give strain_scale if they are not fractions")
        order = -1 if strains[-1:] < strains[:1] else 1
        for index in range(1, len(strains)):
            if order * (strains[index] - strains[index - 1]) <= 0.0:
                raise InputError(
                    f"the strain repeats or turns back at {read_strains[index]:g}; give only the "
                    "envelope, in order"
                )
        curve = PiecewiseLinear(tuple(strains[::order]), tuple(stresses[::order]))
        if not any(stresses):
            raise InputError("every stress is zero")
        return curve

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
