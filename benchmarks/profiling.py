"""Where fibersec's time goes. Sampling, unlike tracing, does not slow down the Python in it."""

import signal
import time
from collections import Counter

from fibersec.jit.functions import Kernel

INTERVAL, SECONDS, LEAST_SHARE = 3e-4, 3.0, 0.03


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
    samples = Counter()
    signal.signal(signal.SIGALRM, lambda _, frame: samples.update([part_of(frame)]))
    signal.setitimer(signal.ITIMER_REAL, INTERVAL, INTERVAL)
    start = time.perf_counter()
    while time.perf_counter() - start < SECONDS:
        work()
    signal.setitimer(signal.ITIMER_REAL, 0)
    del samples[None]
    shares = [(part, count / samples.total()) for part, count in samples.most_common()]
    return ", ".join(f"{part} {share:.0%}" for part, share in shares if share >= LEAST_SHARE)
