"""The energy that cycles dissipate, against closed forms."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Bars, Material, Rectangle, Region, Section, analyse
from support import beam


def bend(subject, **options):
    return analyse(subject, "moment-curvature", **options)


class Slip(NamedTuple):
    strain: float = 0.0


@dataclass(frozen=True)
class Plastic(fibersec.HistoryLaw):
    initial_history = Slip()

    def stress(self, strain, history):
        return min(max(200_000.0 * (strain - history.strain), -500.0), 500.0)

    def remember(self, strain, history):
        return Slip(strain - self.stress(strain, history) / 200_000.0)


def test_dissipated_energy_is_the_plastic_work_alone():
    """A plate's fibres slip by k y - 0.0025 on loading, and by twice that on full reversal."""
    plate = Section([Region(Plastic(), Rectangle(20, 200))])
    result = bend(plate, curvatures=[2e-5, 1e-4, 6e-5, -1e-4])
    once = 500 * 20 * (1e-4 * 100 - 0.0025) ** 2 / 1e-4
    assert result.curves["dissipated_energy"] == approx([0, once, once, 3 * once], abs=2e-3 * once)
    assert not result.warnings


def test_each_bar_of_a_row_dissipates_its_plastic_work():
    """Five bars at each face reach a strain of 0.01, of which 0.0075 is plastic."""
    rows = [(x, y) for y in (20, 220) for x in (10, 30, 50, 70, 90)]
    core = Region(Material.of("elastic", modulus=1000.0), Rectangle(100, 240))
    section = Section([core], [Bars(Plastic(), rows, area=100.0)])
    once = 10 * 100 * 500 * 0.0075
    energy = bend(section, curvatures=[1e-4, -1e-4]).curves["dissipated_energy"]
    assert energy == approx([once, 3 * once], rel=2e-3)


@dataclass(frozen=True)
class Parabola(fibersec.Law):
    limits = fibersec.Limits(crushing=0.002, rupture=0.002)

    def stress(self, strain):
        return 30_000.0 * strain * (1.0 - abs(strain) / 0.002)


def test_what_spalls_loses_the_work_done_on_it():
    """The outer half of the plate has broken, with E 0.002^2 / 6 in each unit of its volume."""
    plate = Section([Region(Material(Parabola(), spalls=True), Rectangle(20, 200))])
    energy = bend(plate, curvatures=[4e-5, 0.0]).curves["dissipated_energy"]
    assert energy == approx(2 * [0.02 * 20 * 100], rel=5e-3)


class Last(NamedTuple):
    strain: float = 0.0
    stress: float = 0.0


@dataclass(frozen=True)
class Glass(fibersec.Law):
    limits = Parabola.limits

    def stress(self, strain):
        return 30_000.0 * strain


@dataclass(frozen=True)
class GlassWithHistory(fibersec.HistoryLaw):
    limits, initial_history = Parabola.limits, Last()

    def stress(self, strain, history):
        return 30_000.0 * strain

    def remember(self, strain, history):
        return Last(strain, 0.0)


@pytest.mark.parametrize("law", [Glass, GlassWithHistory])
def test_what_spalls_at_full_stress_loses_its_elastic_energy(law):
    """The outer half of the plate has broken, with E 0.002^2 / 2 in each unit of its volume."""
    plate = Section([Region(Material(law(), spalls=True), Rectangle(20, 200))])
    energy = bend(plate, curvatures=[4e-5, 0.0]).values["dissipated_energy"]
    assert energy == approx(0.06 * 20 * 100, rel=2e-3)


@dataclass(frozen=True)
class Flag(fibersec.HistoryLaw):
    """Self-centring: it loads at 400 MPa and unloads at 160, with a slope added to both."""

    hardening: float = 0.0
    initial_history = Last()

    def loop(self, strain, history):
        sign, elastic = np.copysign(1.0, strain), 60_000.0 * abs(strain)
        trial = sign * (history.stress + 60_000.0 * (strain - history.strain))
        return sign * min(max(trial, min(elastic, 160.0)), min(elastic, 400.0))

    def stress(self, strain, history):
        return self.loop(strain, history) + self.hardening * strain

    def remember(self, strain, history):
        return history._replace(stress=self.loop(strain, history))._replace(strain=strain)


@pytest.mark.parametrize("hardening", [0.0, 10_000.0])
def test_a_self_centring_law_dissipates_the_area_of_its_flag(hardening):
    """That is 240 MPa times the strain beyond yield, whether or not it has unloaded yet."""
    plate = Section([Region(Flag(hardening), Rectangle(20, 200))])
    result = bend(plate, curvatures=[4e-4, 3e-4, 1e-4, 0.0])
    energy = result.curves["dissipated_energy"]
    assert energy == approx(4 * [240 * 20 * (0.04 - 400 / 60_000) ** 2 / 4e-4], rel=2e-3)
    assert (np.diff(energy) >= 0).all()
    assert not result.warnings  # so `_replace` was compiled


def test_a_reversal_without_history_dissipates_nothing_and_says_so():
    result = bend(beam(), curvatures=[3e-5, 1e-5])
    assert result.values["dissipated_energy"] == 0
    assert len([note for note in result.warnings if "has no history" in note]) == 2
