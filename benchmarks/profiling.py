"""Where fibersec's time goes. Sampling, unlike tracing, does not slow down the Python in it."""

import random
import signal
import time
from collections import Counter

from fibersec.jit.functions import Kernel

INTERVAL, SECONDS, LEAST_SHARE = 5e-5, 3.0, 0.03


def part_of(frame):
    """The kernel, or else the innermost of our packages, that a frame works for."""
    while frame:
        if frame.f_code is Kernel.__call__.__code__:
            return f"kernel {frame.f_locals['self'].py_func.__name__}"
        package = frame.f_globals.get("__package__") or ""
        if package.startswith("fibersec"):
            return package
        frame = frame.f_back
    return None


def profile(work):
    """The larger shares of the time that `work` spends in fibersec, in one line."""
    samples, start = Counter(), time.perf_counter()

    def sample(_, frame):
        # Signals wait for the end of a kernel, so a sample counts for all the time since the last.
        samples[part_of(frame)] += time.perf_counter() - start - samples.total()
        signal.setitimer(signal.ITIMER_REAL, random.uniform(0.5, 1.5) * INTERVAL)

    signal.signal(signal.SIGALRM, sample)
    signal.setitimer(signal.ITIMER_REAL, INTERVAL)
    while time.perf_counter() - start < SECONDS:
        work()
    signal.signal(signal.SIGALRM, signal.SIG_IGN)
    del samples[None]
    shares = [(part, spent / samples.total()) for part, spent in samples.most_common()]
    return ", ".join(f"{part} {share:.0%}" for part, share in shares if share >= LEAST_SHARE)
