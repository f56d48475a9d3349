"""Following a response under displacement control, through its peaks and snaps.

A system supplies `advance`, which finds the stable state a given distance further along. This
module chooses the distances. docs/methods/layered-solver.md explains the method.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from fibersec._types import Floats
from fibersec.jit.records import Record, Records

System = TypeVar("System")

# How a path ends. A system numbers its own limits from FIRST_LIMIT.
NO_EQUILIBRIUM, SOFTENING, LARGE_STRAIN, ARRIVED, FIRST_LIMIT = range(5)
ENDINGS = ("no equilibrium", "softening", "large strain", "arrived")

FIRST_TRAVEL = 1e-4
"""Steps are a share of the travel plus this, which is about the strain at cracking."""
FIRST_SIZE = 0.25
"""Of a usual step. The first has no slope before it, by which a hidden peak could be noticed."""
LONGEST_LEAP = 0.5
"""Of the travel: the longest stretch without equilibrium that the path may leap over."""
LEAP_GROWTH = 4.0
"""Each attempt to leap is this many times longer than the last."""
SNAP = 0.95
"""A step that passes a limit and keeps less than this share of the load has snapped past it. No
state lies at the limit, so it is not searched for."""
AT_LIMIT = 0.998
"""A path has reached a strain limit at this share of it."""
LEAST_CUT, MOST_CUT = 0.9, 0.1
"""The step towards a limit is shortened to between these shares, so the search always ends."""
LARGEST_TRAVEL = 0.05
"""A shear strain of 5% is past the failure of any concrete member."""
RECOVERY_TRAVEL = 0.003
"""A fall before this may be cracking, from which the steel has yet to take the load back."""
SPENT_TRAVEL, SPENT_LOAD = 0.012, 0.85
"""By this travel the steel has yielded, and cannot recover from this share of the peak. Earlier,
the path ends at a share that is less in proportion."""
PLATEAU = 1e-5
"""Loads that differ by less than this share are equal, within the tolerance of equilibrium."""
NEAR_PEAK = 0.9
"""A path that is lost above this share of its peak might have gone on to a higher one."""
MOST_PASSES = 8
"""Each pass halves a doubtful step at least once, so this many reach the finest. Two are usual."""


class PathPoint(Record):
    travel: float
    """The controlled deformation, as a strain."""
    load: float
    usage: float


class Precision(NamedTuple):
    finest_step: float = 0.003
    """Of the travel. The load cannot rise by a larger share than the travel does."""
    peak_tolerance: float = 0.002
    """A step is divided if the load inside it may be above the known peak by over this share."""


FINE = Precision()


class Outcome(NamedTuple):
    load: float
    """NaN if no equilibrium was found; minus infinity if the system collapsed past a limit."""
    usage: float
    """The strain over the nearest limit, which is 1 at the limit."""
    limit: int
    """Which limit that is; or ARRIVED if the system stopped short, at the load that it wanted.
    A state beyond a limit is dropped, unless the limit is SOFTENING: that state shows the fall."""


Advance = Callable[[System, int, float, bool], Outcome]
"""`advance(system, index, increment, may_snap)` goes on from the stored state `index`, and stores
the next. Without `may_snap` it may give up early, because a shorter step will follow."""


def room_for(step: float) -> int:
    """Ten times the points of a usual path."""
    return int(10 * (math.log(LARGEST_TRAVEL / FIRST_TRAVEL) / step + 30))


def follower(
    advance: Advance[System], precision: Precision = FINE
) -> Callable[[System, Records[PathPoint], float], tuple[int, int]]:
    """The path-following function of a kind of system. It may be compiled, or run as it is."""
    finest_step, tolerance = precision

    def exceeds(load: float, other: float) -> bool:
        return load > other + tolerance * abs(other)

    def first_doubtful_step(
        points: Records[PathPoint], count: int, peak: float
    ) -> tuple[int, float]:
        """The index and the share of the first step that may hide a higher peak, or -1."""
        for index in range(count - 1):
            increment = points[index + 1].travel - points[index].travel
            share = increment / (points[index].travel + FIRST_TRAVEL)
            if share > finest_step and exceeds(_highest_load(points, index, increment), peak):
                return index, share
        return -1, 0.0

    def march(
        system: System,
        points: Records[PathPoint],
        step: float,
        index: int,
        share: float,
        known_peak: float,
    ) -> tuple[int, int]:
        """From the point `index` to the end, first with a step of `share` times the travel.

        Steps that may hide a load above `known_peak` are divided.
        """
        peak, is_leaping, was_cut = _largest_load(points, index + 1), False, False
        while index + 1 < len(points):
            last = points[index]
            increment = min(share * (last.travel + FIRST_TRAVEL), LARGEST_TRAVEL - last.travel)
            may_shorten = share > finest_step and not is_leaping
            highest = _highest_load(points, index, increment)
            may_hide_peak = may_shorten and exceeds(highest, max(known_peak, peak))
            load, usage, limit = advance(system, index, increment, not may_hide_peak)
            if math.isnan(load):
                is_leaping, was_cut = not may_shorten, True
                share *= LEAP_GROWTH if is_leaping else 0.5
                if share > LONGEST_LEAP:
                    return index + 1, NO_EQUILIBRIUM
                continue
            is_rising = load > (last.load + highest) / 2
            if may_hide_peak and not is_rising and limit != ARRIVED:
                share, was_cut = share / 2.0, True
                continue
            if usage > 1.0 and load > SNAP * last.load:
                if not may_shorten:
                    return index + 1, limit
                short = ((1.0 + AT_LIMIT) / 2 - last.usage) / (usage - last.usage)
                share *= min(max(short, MOST_CUT), LEAST_CUT)
                continue
            index, peak = index + 1, max(peak, load if usage <= 1.0 else peak)
            point = points[index]
            point.travel, point.load, point.usage = last.travel + increment, load, usage
            if limit == ARRIVED or usage >= AT_LIMIT:
                return index + 1, limit
            if _is_spent(point, peak):
                return index + 1, SOFTENING
            if point.travel >= (1.0 - PLATEAU) * LARGEST_TRAVEL:
                return index + 1, LARGE_STRAIN
            # After a step was halved, the same step again would end where the whole one did.
            may_rise = exceeds(_highest_load(points, index, increment), max(known_peak, peak))
            share = min(share * (2.0 if not may_rise else 0.5 if was_cut else 1.0), step)
            is_leaping, was_cut = False, was_cut and may_rise and share > finest_step
        return index + 1, NO_EQUILIBRIUM

    def follow(system: System, points: Records[PathPoint], step: float) -> tuple[int, int]:
        """Fill `points` after the first. Returns their number, and how the path ends."""
        count, ending, index, share, peak = 1, NO_EQUILIBRIUM, 0, FIRST_SIZE * step, math.inf
        for _ in range(MOST_PASSES):
            count, ending = march(system, points, step, index, share, peak)
            peak = _largest_load(points, count)
            index, share = first_doubtful_step(points, count, peak)
            if ending == ARRIVED or index < 0:
                break
            share /= 2.0
        last = points[count - 1]
        is_shown = last.usage <= 1.0 or (ending == SOFTENING and last.load > -math.inf)
        return count if is_shown else count - 1, ending

    return follow


def _largest_load(points: Records[PathPoint], count: int) -> float:
    peak = 0.0
    for index in range(count):
        if points[index].usage <= 1.0:
            peak = max(peak, points[index].load)
    return peak


def _highest_load(points: Records[PathPoint], index: int, increment: float) -> float:
    """A bound on the load within a step, since a response gets softer as it goes."""
    before, last = points[max(index - 1, 0)], points[index]
    slope = (last.load - before.load) / (last.travel - before.travel) if index else 0.0
    return last.load + max(slope, 0.0) * increment


def _is_spent(point: PathPoint, peak: float) -> bool:
    share = SPENT_LOAD * min(point.travel / SPENT_TRAVEL, 1.0)
    return point.travel > RECOVERY_TRAVEL and point.load < share * peak


def first_peak(loads: Floats) -> int:
    """The step at which the largest load, or its plateau, is first reached."""
    largest = loads.max()
    return int(np.argmax(loads >= largest - PLATEAU * abs(largest)))


def early_end_warnings(loads: Floats, end_reason: str, may_rise: bool = True) -> list[str]:
    """For a response that may have ended before its peak.

    Without `may_rise`, a load that has started to fall is known not to rise again.
    """
    is_lost = end_reason == "no equilibrium"
    if first_peak(loads) == len(loads) - 1 and (is_lost or end_reason == "large strain"):
        where = "at"
    elif is_lost and may_rise and loads[-1] >= NEAR_PEAK * max(loads):
        where = "near"
    else:
        return []
    return [f"the response ends {where} its largest load ({end_reason}), so the peak may be higher"]
