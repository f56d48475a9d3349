"""How long the program takes to start, beside the import of numba alone."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from bending import REFERENCE
from timing import Row, once, side_by_side

RUN = ("-m", "fibersec", "run", str(REFERENCE / "rectangle.toml"), "--json")


def python(*arguments, **environment):
    command, environment = [sys.executable, *arguments], {**os.environ, **environment}
    subprocess.run(command, env=environment, check=True, capture_output=True)


def start_up():
    peer, yardstick = "import numba", partial(python, "-c", "import numba")
    for work, arguments, most in (
        ("--help", ("-m", "fibersec", "--help"), 1),
        ("warm run", RUN, 4),
    ):
        python(*arguments)
        times = side_by_side(partial(python, *arguments), yardstick, rounds=5)
        yield Row(f"fibersec {work}", peer, times, 1 / most)
    with tempfile.TemporaryDirectory() as cache:
        first = once(partial(python, *RUN, NUMBA_CACHE_DIR=cache))
        compiled = sum(name.endswith(".nbc") for _, _, names in os.walk(cache) for name in names)
    yield Row("fibersec first run", peer, (first, times[1]), 1 / 60, f"{compiled} functions cached")
