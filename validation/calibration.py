"""Fitting the constants of `capacity`, and testing them on programmes that were left out."""

from collections import defaultdict
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from scipy.optimize import least_squares
from tables import DENG, programme

import fibersec
from fibersec_materials.membranes import fibre_concrete
from fibersec_methods.capacity import kind_of
from fibersec_methods.capacity.arch import arch_share, strut_of
from fibersec_methods.capacity.constants import ArchConstants

WEAKEST_PATHS = (0.35, 0.5, 0.65, 0.85, 1.1)
# Left free, it trades against the fibres' constant and carries the arch to six heights.
LONGEST_FIBRE_REACH = 0.5
SHIPPED = (*ArchConstants(), fibre_concrete.WEAKEST_PATH)


class Test(NamedTuple):
    """What the constants act on. The fibres' constant needs the solver, so it is tabulated."""

    table: str
    programme: str
    shear: float
    strut: tuple
    flexure: float
    beam: list
    bridged: list

    def predict(self, constants):
        *arch, weakest_path = constants
        beam, strut = self.beam[0], self.strut
        if len(self.beam) > 1:
            beam = np.interp(weakest_path, WEAKEST_PATHS, self.beam)
            strut = strut._replace(bridged=np.interp(weakest_path, WEAKEST_PATHS, self.bridged))
        share = arch_share(strut.shear(ArchConstants(*arch)), beam, self.flexure)
        capacity = min(beam + share, self.flexure)
        return capacity, kind_of(strut, beam, capacity, self.flexure)


def prepare(table, row):
    beam, bridged = [], []
    for weakest_path in WEAKEST_PATHS if strut_of(row.member).bridged else SHIPPED[-1:]:
        with patch.object(fibre_concrete, "WEAKEST_PATH", weakest_path):
            values, strut = fibersec.analyse(row.member, "capacity").values, strut_of(row.member)
        beam.append(values["beam_shear"])
        bridged.append(strut.bridged)
    origin = (table, programme(table, row), row.tested_shear)
    return Test(*origin, strut, values["flexural_shear"], beam, bridged)


def fit(tests):
    """Least squares on the logarithm of test / predicted, weighted by each table's scatter."""
    logs = np.log([test.shear / test.predict(SHIPPED)[0] for test in tests])
    tables = np.array([test.table for test in tests])
    scatter = {table: logs[tables == table].std() for table in set(tables)}

    def misses(scales):
        constants = np.exp(scales) * SHIPPED
        return [np.log(t.shear / t.predict(constants)[0]) / scatter[t.table] for t in tests]

    most = [np.log(LONGEST_FIBRE_REACH / SHIPPED[3]) + 1e-9 if i == 3 else np.inf for i in range(5)]
    found = least_squares(misses, np.full(5, -1e-3), bounds=(-np.inf, most), xtol=1e-3)
    return np.exp(found.x) * SHIPPED


def cross_validate(tables):
    """The constants from all tests, and the held-out ratios by table and by kind of member."""
    tests = [prepare(name, row) for name, rows in tables.items() if name != DENG for row in rows]
    by_table, by_kind = defaultdict(list), defaultdict(list)
    for left_out in dict.fromkeys(test.programme for test in tests):
        constants = fit([test for test in tests if test.programme != left_out])
        for test in tests:
            if test.programme == left_out:
                capacity, kind = test.predict(constants)
                by_table[test.table].append(test.shear / capacity)
                by_kind[kind].append(test.shear / capacity)
    return fit(tests), by_table, by_kind
