"""Plain Python laws inside the compiled kernel."""

import math
import textwrap
import warnings
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Law, Rectangle, Region, Section, analyse
from support import EXAMPLES

INERTIA = 100 * 200**3 / 12 * (1 - 1 / 200**2)


def modulus_of(law):
    result = analyse(
        Section([Region(law, Rectangle(100, 200))]), "moment-curvature", curvatures=[1e-6]
    )
    return result.curves["moment"][0] / (1e-6 * INERTIA), result.warnings


def doubled(value):
    return 2 * value


@dataclass(frozen=True)
class Part:
    factor: float

    def scale(self, value):
        return self.factor * value


@dataclass(frozen=True)
class Everything(Law):
    factors: tuple[float, ...] = (2.0, 5.0)
    part: Part = field(default_factory=lambda: Part(7.0))
    active: bool = True
    power: int = 2
    kind: str = "stiff"
    cap: float | None = None
    constant = 11.0

    @property
    def derived(self):
        return float(Fraction(39, 3))

    @staticmethod
    def same(value):
        return value

    def base(self, extra=3.0):
        return np.interp(1.0, np.array([0.0, 1.0]), self.factors) * extra**self.power

    def stress(self, strain):
        if self.cap is not None or not self.active or self.kind != "stiff":
            return 0.0
        return (
            self.same(doubled(self.part.scale(self.base()))) * self.constant * self.derived * strain
        )


def test_arrays_parts_properties_and_helpers_all_compile():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert modulus_of(Everything()) == (approx(5 * 9 * 7 * 2 * 11 * 13), ())


@dataclass(frozen=True)
class Private(Law):
    modulus: float = 30_000.0

    @property
    def _half(self):
        return self.modulus / 2

    def stress(self, strain):
        return self._half * strain


def test_a_name_with_an_underscore_compiles():
    assert modulus_of(Private()) == (approx(15_000), ())


@dataclass(frozen=True)
class Uncompilable(Law):
    def stress(self, strain):
        return float(Fraction(3000)) * strain


def test_a_law_that_cannot_compile_runs_in_python_with_one_warning():
    with pytest.warns(
        RuntimeWarning, match=r"test_compilation.py, line \d+: .*'Fraction'"
    ) as caught:
        (modulus, notes), _ = modulus_of(Uncompilable()), modulus_of(Uncompilable())
    assert len(caught) == 1
    assert modulus == approx(3000)
    assert "runs in Python" in notes[0]


@dataclass(frozen=True)
class NotANumber(Law):
    def stress(self, strain):
        return 3000 * strain if strain < 5e-5 else math.nan


@dataclass(frozen=True)
class OutOfRange(Law):
    values: tuple[float, ...] = (3000.0,)

    def stress(self, strain):
        return self.values[int(strain > 5e-5)] * strain


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("law", [NotANumber(), OutOfRange()])
def test_a_failing_law_never_passes_as_converged(law):
    with pytest.raises(fibersec.InputError, match=f"material '{type(law).__name__}'"):
        modulus_of(law)


class Plastic(NamedTuple):
    strain: float = 0.0


@dataclass(frozen=True)
class ElasticPlastic(fibersec.HistoryLaw):
    initial_history = Plastic()

    def stress(self, strain, history):
        return min(max(200_000 * (strain - history.strain), -400.0), 400.0)

    def remember(self, strain, history):
        return Plastic(strain - self.stress(strain, history) / 200_000)


def test_history_unloads_elastically_and_leaves_residual_stress():
    section = Section([Region(ElasticPlastic(), Rectangle(100, 200))])
    result = analyse(section, "moment-curvature", curvatures=[1e-4, 1e-4 - 2.96e-5, -1e-4])
    loaded = 400 * 100 * 200**2 / 4 * (1 - 0.2**2 / 3)
    unloaded = loaded - 200_000 * INERTIA * 2.96e-5
    assert result.curves["moment"] == approx([loaded, unloaded, -loaded], abs=1e-4 * loaded)
    for step in (2, 1, 0):
        frame = result.fields[step]
        y = np.array([frame.points[cell, 1].mean() - 100 for cell in frame.cells])
        moment = -(frame.arrays["stress"] * frame.arrays["area"]) @ y
        assert moment == approx(result.curves["moment"][step], abs=1)


@pytest.mark.filterwarnings("error")
def test_redefining_a_helper_in_a_notebook_takes_effect_at_once():
    cells = {"__name__": "notebook", "dataclass": dataclass, "Law": Law}
    law = """
        MODULUS = 1000.0
        def line(strain): return MODULUS * strain
        class Line(Law):
            def stress(self, strain): return line(strain)
        """
    exec(textwrap.dedent(law), cells)
    cells["Line"].__module__ = __name__
    section = Section([Region(dataclass(frozen=True)(cells["Line"])(), Rectangle(100, 200))])
    for edit, expected in [("", 1000), ("MODULUS = 2000.0", 2000), ("line = lambda e: 5.0 * e", 5)]:
        exec(edit, cells)
        result = analyse(section, "moment-curvature", curvatures=[1e-6])
        assert result.curves["moment"][0] == approx(expected * 1e-6 * INERTIA)


STRANGER = """
    from dataclasses import dataclass
    import fibersec
    import stiffness

    @dataclass(frozen=True)
    class Line(fibersec.Law):
        def stress(self, strain):
            return stiffness.modulus() * strain
    """
SCRIPT = """
import fibersec as f
section = f.Section([f.Region(f.Material.of("line"), f.Rectangle(100, 200))])
print(f.analyse(section, "moment-curvature", curvatures=[1e-6]).curves["moment"][0])
"""


def test_first_run_compiles_later_runs_do_not_and_an_edit_is_seen(install, python, tmp_path):
    install("stranger", STRANGER, laws={"line": "Line"})
    environment = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    for modulus, compiles in [(1000.0, True), (1000.0, False), (2000.0, True)]:
        install("stiffness", f"def modulus(): return {modulus}")
        done = python("-c", SCRIPT, **environment)
        assert float(done.stdout) == approx(modulus * 1e-6 * INERTIA)
        assert done.stderr.count("compiling") == compiles


@pytest.mark.slow
def test_the_run_that_compiles_gives_the_same_digits_as_later_runs(python, tmp_path):
    """Or a table that is resumed would differ from an unbroken one."""
    script = (
        "import sys, fibersec as fs; member = fs.load_case(sys.argv[1]).member;"
        "print(fs.analyse(member, 'layered-shear', flexure_limit=False).curves['shear'].tolist())"
    )
    first, later = (
        python("-c", script, EXAMPLES / "shear-span.toml", NUMBA_CACHE_DIR=str(tmp_path / "cache"))
        for _ in range(2)
    )
    assert "compiling" in first.stderr and not later.stderr
    assert first.stdout == later.stdout != ""
