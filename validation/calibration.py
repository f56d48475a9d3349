"""Fitting the constants of `capacity`, and testing them on programmes that were left out."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from tables import RPC, UHPC, Specimen

from fibersec_methods.capacity import Capacity
from fibersec_methods.capacity.constants import Constants
from fibersec_methods.capacity.mechanisms import (
    NEAR_FLEXURE,
    Mechanisms,
    hardening_of,
    mechanisms_of,
    web_path,
)

WEAKEST_PATHS = np.geomspace(0.25, 1.2, 9)
"""This constant acts inside the layered solver, so the fit uses a cubic through these values.
Straight lines between them would have corners, at which the fit stops."""
UNSAFE_UHPC = 10
"""Every test counts once in the fit, but a UHPC beam that is overestimated counts this often."""


class Tabulated(NamedTuple):
    """All that the fit needs of a specimen."""

    specimen: Specimen
    mechanisms: Mechanisms
    web: list[float]
    """The web's shear, as a polynomial in the weakest path with the highest power first."""

    def predict(self, constants):
        web = 0.0
        for coefficient in self.web:
            web = web * constants.weakest_path + coefficient
        return self.mechanisms.shares(web, constants).capacity


class Score(NamedTuple):
    specimen: Specimen
    ratio: float
    """Test / predicted."""
    kind: str
    is_shear_critical: bool


def tabulate(specimen):
    member = specimen.row.member
    values = Capacity().estimate(member, Constants()).values
    web = [values["beam_shear"]]
    if hardening_of(member):
        paths = [web_path(member, Constants(weakest_path=float(f))) for f in WEAKEST_PATHS]
        peaks = [path.curves()["shear"][path.peak] for path in paths]
        web = np.polyfit(WEAKEST_PATHS, peaks, 3).tolist()
    return Tabulated(specimen, mechanisms_of(member, values["flexural_shear"]), web)


def fit(tests, start):
    """Least squares on log(test / predicted)."""
    unsafe = np.sqrt([UNSAFE_UHPC if test.specimen.table in (UHPC, RPC) else 1 for test in tests])
    tested = np.array([test.specimen.row.tested_shear for test in tests])

    def scaled(logs):
        return Constants(*(np.exp(logs) * start).tolist())

    def misses(logs):
        constants = scaled(logs)
        errors = np.log(tested / [test.predict(constants) for test in tests])
        return np.where(errors < 0.0, unsafe * errors, errors)

    constants = scaled(least_squares(misses, np.zeros(len(start)), ftol=1e-7).x)
    if not WEAKEST_PATHS[0] < constants.weakest_path < WEAKEST_PATHS[-1]:
        raise ValueError(f"the fit has left the tabulated range: {constants}")
    return constants


def score(specimen, constants):
    """By the method itself, with no interpolation."""
    values = Capacity().estimate(specimen.row.member, constants).values
    tested = specimen.row.tested_shear
    is_shear_critical = tested < NEAR_FLEXURE * values["flexural_shear"]
    return Score(specimen, tested / values["shear_capacity"], values["kind"], is_shear_critical)


def cross_validate(tests, start):
    """Each specimen's score with constants fitted without its programme; and those fits."""
    programmes = dict.fromkeys(test.specimen.programme for test in tests)
    without = {p: fit([t for t in tests if t.specimen.programme != p], start) for p in programmes}
    return [score(test.specimen, without[test.specimen.programme]) for test in tests], without
