"""Timing two pieces of work against each other."""

import statistics
import time


def once(work, prepare=None):
    if prepare:
        prepare()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(ours, theirs, prepare_theirs=None, rounds=15, burst=0.02):
    """Median seconds of each. Short bursts alternate, so both meet the same machine."""
    times = ([], [])
    for _ in range(rounds):
        for found, work, prepare in zip(times, (ours, theirs), (None, prepare_theirs), strict=True):
            spent = [once(work, prepare)]
            while sum(spent) < burst:
                spent.append(once(work, prepare))
            found.append(statistics.median(spent))
    return tuple(map(statistics.median, times))
