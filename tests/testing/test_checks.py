"""Each check catches a plugin that deserves it, and no built-in does."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import pytest

import fibersec as fs
from fibersec.analysis import plugin_kinds
from fibersec.testing import check
from support import beam


@pytest.mark.parametrize(("group", "name"), list(plugin_kinds.entries()))
def test_every_installed_plugin_passes(group, name):
    check(plugin_kinds.load(group, name).cls)


@dataclass(frozen=True)
class Law(fs.Law):
    fc: float
    power: int = 3

    limits = fs.Limits(crushing=0.0035)

    def stress(self, strain):
        ratio = min(max(-strain / 0.002, 0.0), 1.0)
        return -self.fc * ratio * (2.0 - ratio)


class Plastic(NamedTuple):
    strain: float = 0.0


@dataclass(frozen=True)
class Cyclic(fs.HistoryLaw):
    initial_history = Plastic()

    def stress(self, strain, history):
        return min(max(2e5 * (strain - history.strain), -400.0), 400.0)

    def remember(self, strain, history):
        return Plastic(strain - self.stress(strain, history) / 2e5)


def clamp(strain):
    return min(max(3e4 * strain, -30.0), 2.0)


@dataclass(frozen=True)
class Membrane(fs.MembraneLaw):
    power: int = 3

    def stresses(self, strain_1, strain_2, crack):
        return clamp(strain_1), clamp(strain_2)


@dataclass(frozen=True)
class Method(fs.Method):
    units = {"centroid": "mm"}

    def run(self, member):
        return shear(member.effective_depth, centroid=member.section.origin[1])


def shear(capacity, **values):
    return fs.Result({"shear_capacity": capacity, "mode": "shear", **values})


def variant(base, **changes):
    return type("Faulty", (base,), changes)


def worst_so_far():
    seen = [0.0]

    def damaged(strain):
        seen[0] = max(seen[0], abs(strain))
        return clamp(strain) * (1.0 - seen[0])

    return damaged


def brittle(self, strain):
    return 0.0 if strain > 1e-4 else max(3e4 * strain, -self.fc)


def by_decimal(self, strain):
    return float(Decimal(clamp(strain)))


def by_integer(self, strain):
    return clamp(strain) * (1.0 + self.power**-1)


def counting(self, member, calls=[]):  # noqa: B006
    calls.append(1)
    return shear(float(len(calls)))


trial, membrane_trial = worst_so_far(), worst_so_far()
FAULTS = [
    (Law, {"limits": lambda self: fs.Limits()}, "limits: limits must be a @property"),
    (Law, {"limits": fs.Limits(crushing=3.5)}, "limits: the crushing limit is 3.5"),
    (Law, {"limits": property(lambda _: fs.Limits(crushing=-0.003))}, "limits: .*positive"),
    (Law, {"limits": fs.Limits(cracking=0.01, rupture=0.001)}, "limits: it ruptures before"),
    (Law, {"limits": fs.Limits(crushing=0.001, rupture=0.001, yielding=0.01)}, "before it yields"),
    (Law, {"limits": fs.Limits(), "crushing_strain": 0.003}, "limits: crushing_strain ends no"),
    (Law, {"stress": lambda _, e: trial(e)}, "history: .*once other strains have been tried"),
    (Law, {"stress": lambda _, e: -math.sqrt(-e)}, r"finite: .*ValueError in .*test_checks.py"),
    (Law, {"stress": lambda _, e: math.nan if e < -0.003 else e}, "finite: .*gives nan"),
    (Law, {"stress": lambda _, e: e if e <= 0 else None}, "finite: .*gives None"),
    (Law, {"stress": lambda _, e: -(e**1.5)}, r"finite: .*gives .*j"),
    (Law, {"stress": lambda _, e: -clamp(e)}, "sign: .*negative in compression"),
    (Law, {"stress": lambda _, e: -clamp(-e)}, "sign: it has an fc"),
    (Law, {"stress": lambda _, e: clamp(e) - 1.0}, "sign: the stress is -1 MPa at zero"),
    (Law, {"stress": lambda _, e: 0.0}, "sign: the stress is zero at every"),
    (Law, {"tangent": lambda _, e: 40.0 / 0.002 * (e < 0)}, "tangent: .*has the slope"),
    (Law, {"stress": brittle}, "jumps: the stress jumps from 3 to 0 MPa at a strain of 0.0001:"),
    (Law, {"stress": brittle, "jumps": (2e-4,)}, "jumps: "),
    (Law, {"stress": by_decimal}, f"compiled: .*line {by_decimal.__code__.co_firstlineno + 1}"),
    (Law, {"stress": by_integer}, "compiled: .*powers or overflow of integers"),
    (Cyclic, {"initial_history": 0.0}, "history: initial_history must be a NamedTuple"),
    (Cyclic, {"remember": lambda _, e, h: (e,)}, "history: remember must return a Plastic"),
    (Cyclic, {"remember": lambda _, e, h: Plastic(e)}, "history: .*undoes the equilibrium"),
    (Cyclic, {"tangent": lambda _, e, h: 2e5 * (abs(e) < 0.002)}, "tangent: .*after Plastic"),
    (Cyclic, {"stress": lambda _, e, h: max(e, 0.0), "limits": Law.limits}, "sign: .*no compress"),
    (Membrane, {"limits": fs.MembraneLimits(crushing=-0.003)}, "limits: the crushing limit"),
    (Membrane, {"limits": fs.MembraneLimits(cracking=0.1, localisation=0.01)}, "it localises"),
    (Membrane, {"stresses": lambda _, a, b, c: a}, "finite: stresses must return two"),
    (Membrane, {"stresses": lambda _, a, b, c: (a * c.sin / c.cos, b)}, "finite: .*90 degrees"),
    (Membrane, {"crack_width": lambda _, e, c: math.inf}, "finite: .*gives inf"),
    (Membrane, {"stresses": lambda _, a, b, c: (membrane_trial(a), b)}, "history: "),
    (Membrane, {"stresses": lambda _, a, b, c: (clamp(b), clamp(a))}, "sign: .*in the order"),
    (Membrane, {"stresses": lambda _, a, b, c: (clamp(a) * (a < 0.001), b)}, "jumps: .* 0.001:"),
    (Membrane, {"stresses": lambda _, a, b, c: (float(str(a)), b)}, "compiled: .*cannot be"),
    (Membrane, {"stresses": lambda s, a, b, c: (a * s.power**-1, b)}, "compiled: .*integers"),
    (Method, {"run": lambda _, m: m.depth}, "answers: AttributeError in .*test_checks.py"),
    (Method, {"run": lambda _, m: shear(m.concrete.require("fy"))}, "answers: .*missing input"),
    (Method, {"tested_range": {"concrete.fck": (1, 2)}}, "answers: .*'fck'"),
    (Method, {"run": lambda _, m: shear(-1.0)}, "result: .*predicts_shear"),
    (Method, {"run": lambda _, m: shear(1.0, shares=[1, 2])}, "result: the value shares"),
    (Method, {"run": counting}, "history: .*when it is run again"),
    (Method, {"run": lambda _, m: shear(abs(m.top))}, "origin: .*shear_capacity changes"),
    (Method, {"units": {}}, "origin: .*centroid changes"),
    (Method, {"run": lambda _, m: shear(m.section.bars[0].bar_area)}, "order: "),
]


@pytest.mark.parametrize(("base", "changes", "message"), FAULTS, ids=[row[2] for row in FAULTS])
def test_a_fault_is_named(base, changes, message):
    with pytest.raises(AssertionError, match=message):
        check(variant(base, **changes))


@pytest.mark.parametrize(
    "plugin",
    [
        *(Law, Cyclic(), Membrane, Method),
        variant(Law, stress=brittle, jumps=(1e-4,)),
        variant(Law, stress=brittle, limits=fs.Limits(cracking=1e-4)),
    ],
)
def test_the_same_plugins_pass_without_their_faults(plugin):
    check(plugin)


def test_what_is_computed_late_is_computed():
    def run(self, member):
        fields = fs.Fields(1, lambda _: fs.Frame([(0, 0, 0)], [], {"stress": [1.0]}))
        return fs.Result(shear(1.0).values, fields=fields)

    with pytest.raises(AssertionError, match="result: field 'stress'"):
        check(variant(Method, run=run))
    charted = fs.Result(shear(1.0).values, charts=[fs.Chart("a", "b")])
    with pytest.raises(AssertionError, match="result: there are no curves"):
        check(variant(Method, run=lambda *_: charted))


def test_parameters_and_a_member_may_be_given():
    check("aashto-uhpc", ends_at_localisation=False)
    check("moment-curvature", fs.Member(beam(reference_point=(10, 20))), axial_force=-1e5)
    with pytest.raises(AssertionError, match="refuses the member: missing input: ft_split"):
        check("wang2018", fs.Member(beam()))

    @dataclass(frozen=True)
    class Unusual(Law):
        shape: float = field(kw_only=True)

    with pytest.raises(fs.InputError, match="no example value of shape"):
        check(Unusual)
