"""An error that nobody raised on purpose says whose it is, and at which line."""

import inspect
import math
import statistics
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pytest

import fibersec as fs
from fibersec.batch.attempt import attempt
from fibersec.cli import run
from support import CONCRETE, REFERENCE, beam

pytestmark = pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")


def line_of(cls):
    lines, first = inspect.getsourcelines(cls)
    (offset,) = [i for i, line in enumerate(lines) if "# fails" in line]
    return f"test_faults_in_plugins.py, line {first + offset}"


@dataclass(frozen=True)
class MisusesNumpy(fs.Method):
    def run(self, member):
        return np.linalg.inv(np.zeros((2, 2)))  # fails


@dataclass(frozen=True)
class MisusesFibersec(fs.Method):
    def run(self, member):
        return member.width("top")  # fails


@pytest.mark.parametrize("method", [MisusesNumpy, MisusesFibersec])
def test_a_method_is_blamed_and_not_what_it_calls(method):
    assert line_of(method) in str(attempt(fs.Member(beam()), method()))


@dataclass(frozen=True)
class BadSetUp(fs.Law):
    def __post_init__(self):
        statistics.mean([])  # fails

    def stress(self, strain):
        return strain


def test_a_law_that_fails_when_it_is_made():
    with pytest.raises(fs.InputError, match=f"StatisticsError in {line_of(BadSetUp)}"):
        fs.Material.of(BadSetUp)


@dataclass(frozen=True)
class RootOfNegative(fs.Law):
    def stress(self, strain):
        return 3e6 * strain * math.sqrt(5e-5 - strain)  # fails


class Last(NamedTuple):
    strain: float = 0.0


@dataclass(frozen=True)
class CannotRemember(fs.HistoryLaw):
    factors: tuple[float, ...] = (1.0,)
    initial_history = Last()

    def stress(self, strain, history):
        return 3000.0 * strain

    def remember(self, strain, history):
        return Last(strain * self.factors[int(strain > 5e-5)])  # fails


@pytest.mark.parametrize("law", [RootOfNegative, CannotRemember])
def test_a_compiled_law(law):
    plate = fs.Section([fs.Region(law(), fs.Rectangle(100, 200))])
    with pytest.raises(fs.InputError, match=line_of(law)):
        fs.analyse(plate, "moment-curvature", curvatures=[1e-5])


@dataclass(frozen=True)
class CannotUnload(fs.HistoryLaw):
    factors: tuple[float, ...] = (1.0,)
    initial_history = Last()

    def stress(self, strain, history):
        is_unloaded = abs(strain) < 0.1 * abs(history[0]) - 5e-5
        return 3000.0 * strain * self.factors[int(is_unloaded)]  # fails

    def remember(self, strain, history):
        return Last(strain)


def test_a_law_that_fails_only_on_a_trial_unloading():
    plate = fs.Section([fs.Region(CannotUnload(), fs.Rectangle(100, 200))])
    with pytest.raises(fs.InputError, match=line_of(CannotUnload) + ".*dissipated energy"):
        fs.analyse(plate, "moment-curvature", curvatures=[1e-5, 9e-6])


@dataclass(frozen=True)
class UnloadsToNan(CannotUnload):
    def stress(self, strain, history):
        return float("nan") if abs(strain) < 0.1 * abs(history[0]) - 5e-5 else 3000.0 * strain


def test_a_law_that_is_not_finite_only_on_a_trial_unloading():
    plate = fs.Section([fs.Region(UnloadsToNan(), fs.Rectangle(100, 200))])
    with pytest.raises(fs.InputError, match=r"no finite stress.*dissipated energy"):
        fs.analyse(plate, "moment-curvature", curvatures=[1e-5, 9e-6])


@dataclass(frozen=True)
class BadMembrane(fs.MembraneLaw):
    def stresses(self, strain_1, strain_2, crack):
        return 1e3 * strain_1 + 0.0 * math.sqrt(1e-3 - strain_1), 1e3 * strain_2  # fails


@pytest.mark.parametrize(
    ("method", "options"), [("layered-shear", {"moment_to_shear": 0}), ("panel", {"stress_xy": 1})]
)
def test_a_compiled_membrane_law(method, options):
    material = fs.Material(CONCRETE.law, membrane=BadMembrane())
    with pytest.raises(fs.InputError, match=line_of(BadMembrane)):
        fs.analyse(fs.Section([fs.Region(material, fs.Rectangle(300, 500))]), method, **options)


def test_a_plugin_that_fails_on_import(install, python):
    install("bad", "import json\njson.loads('{')", laws={"faulty": "X"})
    assert "(bad.py, line 2)" in python("-m", "fibersec", "describe", "faulty").stderr


@pytest.mark.parametrize(
    ("library", "status", "message"),
    [
        (int, 3, "TypeError in fibersec/cli/run.py, line"),
        (lambda path: (path / "inside").read_text(), 2, "NotADirectoryError in test_faults"),
        (type(REFERENCE).readlink, 2, "the system refused to use"),
    ],
)
def test_the_command_line_ends_with_a_sentence(cli, monkeypatch, library, status, message):
    monkeypatch.setattr(run, "load_case", library)
    done = cli("run", REFERENCE / "rectangle.toml")
    assert done.returncode == status
    assert done.stderr.splitlines()[-1].startswith(f"error: {message}")
