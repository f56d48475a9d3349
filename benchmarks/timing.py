"""Timing two pieces of work against each other."""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    """One line of the report. Its answers have been checked before it is made."""

    work: str
    peer: str
    times: tuple[float, float]
    """Our seconds, and the peer's."""
    target: float
    """The least that the peer's time over ours should be."""
    note: str = ""
    ours: Callable[[], object] | None = None
    """Our work, which is profiled if the target is missed."""


def once(work, prepare=None):
    if prepare:
        prepare()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(ours, theirs, prepare_theirs=None, rounds=15, burst=0.02):
    """Seconds for each: the median of its quietest burst. Bursts alternate, to be fair to both."""
    times = ([], [])
    for _ in range(rounds):
        for found, work, prepare in zip(times, (ours, theirs), (None, prepare_theirs), strict=True):
            spent = [once(work, prepare)]
            while sum(spent) < burst:
                spent.append(once(work, prepare))
            found.append(statistics.median(spent))
    return tuple(map(min, times))
