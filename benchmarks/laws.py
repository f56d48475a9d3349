"""A stranger's law beside the same built-in, and a law's loop beside a bare one."""

import ctypes
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from functools import partial

import numba
import numpy as np
from bending import REFERENCE, rectangle
from timing import Row, side_by_side

import fibersec
from fibersec.laws.compiled import bound_law

FIBRES, REPEATS = 1000, 200


@dataclass(frozen=True)
class Parabola(fibersec.Law):
    """`parabola-rectangle`, written again outside the package."""

    fc: float
    peak_strain: float = 0.002

    @property
    def limits(self):
        return fibersec.Limits(crushing=0.0035)

    def stress(self, strain):
        ratio = min(max(-strain / self.peak_strain, 0.0), 1.0)
        return -self.fc * ratio * (2.0 - ratio)

    def tangent(self, strain):
        ratio = min(-strain / self.peak_strain, 1.0)
        return 2.0 * self.fc / self.peak_strain * (1.0 - ratio) if strain <= 0.0 else 0.0


def stranger():
    built_in = rectangle(layers=100)
    own = replace(built_in, regions=[fibersec.Region(Parabola(30.0), built_in.regions[0].polygon)])
    runs = [partial(fibersec.analyse, section, "moment-curvature") for section in (own, built_in)]
    np.testing.assert_allclose(*(run().curves["moment"] for run in runs), rtol=1e-6, atol=1)
    yield Row("a stranger's law", "the same built-in", side_by_side(*runs), 1 / 1.1)


@numba.njit(error_model="numpy")
def bare_loop(fc, per_strain, strain, stress, tangent):
    for _ in range(REPEATS):
        for i in range(len(strain)):
            ratio = min(max(-strain[i] * per_strain, 0.0), 1.0)
            stress[i] = -fc * ratio * (2.0 - ratio)
            tangent[i] = 2.0 * fc * per_strain * (1.0 - ratio) if strain[i] <= 0.0 else 0.0


@numba.njit
def law_loop(loop, parameters, strain, stress, tangent):
    for _ in range(REPEATS):
        arrays = (parameters.ctypes, strain.ctypes, stress.ctypes, tangent.ctypes, strain.ctypes)
        loop(*arrays, len(strain), 0)


def fibre_evaluation():
    law = bound_law(rectangle().materials[0].law)
    loop = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * 5, *[ctypes.c_int64] * 2)(
        law.address
    )
    strain, ours, bare = (
        np.linspace(-0.003, 0.003, FIBRES),
        np.empty((2, FIBRES)),
        np.empty((2, FIBRES)),
    )
    runs = (
        partial(law_loop, loop, law.parameters, strain, *ours),
        partial(bare_loop, 30.0, 500.0, strain, *bare),
    )
    for run in runs:
        run()
    np.testing.assert_allclose(ours, bare, atol=1e-9)
    times = side_by_side(*runs)
    yield Row(
        "the loop of parabola-rectangle",
        "a bare loop",
        times,
        0,
        f"{times[0] / FIBRES / REPEATS * 1e9:.2f} ns a fibre; {vector_loops()}",
    )


INSPECT = """
import re, sys, fibersec
from fibersec.laws.compiled import bound_law
for path in sys.argv[1:]:
    for material in fibersec.load_case(path).materials.values():
        code = bound_law(material.law).keep_alive.inspect_llvm()
        print(type(material.law).__name__, bool(re.search(r"f(mul|add) .*<[0-9]+ x double>", code)))
"""


def vector_loops():
    """Which laws' loops use vector arithmetic. Code read from the cache cannot be inspected."""
    names = ("rectangle", "confined-column", "uhpc-beam", "rectangle-cyclic")
    command = [sys.executable, "-c", INSPECT, *(REFERENCE / f"{name}.toml" for name in names)]
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        lines = subprocess.run(command, env=environment, check=True, capture_output=True, text=True)
    found = dict(line.split() for line in lines.stdout.splitlines())
    return "vector: " + ", ".join(
        f"{law} {'yes' if v == 'True' else 'no'}" for law, v in found.items()
    )
