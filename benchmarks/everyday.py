"""Curves as scripts ask for them: single calls between other work, and many different sections."""

import statistics
import time
from functools import partial

import numpy as np
import peers
from bending import STEPS, rectangle
from timing import Row, once, side_by_side

import fibersec

SECTIONS, BURST = 10_000, 500
FORCES = np.linspace(-5e4, -5e5, 100).tolist()
"""Under more compression the laws differ: Concrete01 unloads on a line, not on its parabola."""


def check(result, layers, force=0.0, **shape):
    curves = result.curves
    peers.build_opensees(layers, curves["curvature"][-1], STEPS, axial_force=force, **shape)
    peer = np.array([peers.run_opensees(1) for _ in range(STEPS)])
    np.testing.assert_allclose(curves["moment_x"][1:], peer, atol=0.002 * peer.max())


def in_turn(section):
    """Each call has a new axial force, and follows OpenSees, which has filled the CPU's caches."""
    ours, theirs = [], []
    for number, force in enumerate(FORCES):
        start = time.perf_counter()
        result = fibersec.analyse(section, "moment-curvature", axial_force=force, steps=STEPS)
        ours.append(time.perf_counter() - start)
        last = result.values["ultimate_curvature"]
        peers.build_opensees(section.layers, last, STEPS, axial_force=force)
        theirs.append(once(partial(peers.run_opensees, STEPS)))
        if number % 33 == 0:
            check(result, section.layers, force)
    return statistics.median(ours), statistics.median(theirs)


def single_calls():
    for layers, target in ((100, 15), (1000, 25)):
        work = partial(in_turn, rectangle(layers=layers))
        yield Row(f"single curves in turn, {layers} layers", "OpenSees", work(), target, ours=work)


def beams(widths, layers=100):
    like = rectangle()
    concrete, steel = like.materials
    for width in widths:
        left, right = 150 - width / 2, 150 + width / 2
        region = fibersec.Region(concrete, [(left, 0), (right, 0), (right, 500), (left, 500)])
        bars = [fibersec.Bars(steel, group.at, area=group.area) for group in like.bars]
        yield fibersec.Section([region], bars, layers=layers, bars_displace=False)


def peaks(count, layers=100, threads=1):
    sections = beams(np.linspace(250.0, 450.0, count).tolist(), layers)
    results = fibersec.analyse_many(sections, "moment-curvature", threads=threads)
    return [result.values["peak_moment"] for result in results]


def many_sections():
    """Both programs build each section. OpenSees takes every tenth, in turn with our bursts."""
    widths = np.linspace(250.0, 450.0, SECTIONS).tolist()
    results = fibersec.analyse_many(beams(widths), "moment-curvature", steps=STEPS)
    ours, theirs = [], []
    for first in range(0, SECTIONS, BURST):
        start, ends = time.perf_counter(), []
        for width, result in zip(widths[first : first + BURST], results, strict=False):
            ends.append((width, result.values["ultimate_curvature"]))
        ours.append((time.perf_counter() - start) / BURST)
        start = time.perf_counter()
        for own, last in ends[::10]:
            peers.build_opensees(100, last, STEPS, width=own)
            peers.run_opensees(STEPS)
        theirs.append((time.perf_counter() - start) / len(ends[::10]))
        check(result, 100, width=width)
    times = statistics.median(ours), statistics.median(theirs)
    work = partial(peaks, BURST)
    yield Row(f"each of {SECTIONS:,} sections, built", "OpenSees", times, 12, ours=work)


def threads():
    for layers, count in ((100, 200), (10_000, 40)):
        one, two = (partial(peaks, count, layers, threads) for threads in (1, 2))
        assert two() == one()
        times = side_by_side(two, one, rounds=5)
        yield Row(f"{count} sections, {layers} layers, 2 threads", "1 thread", times, 1.7, ours=one)
