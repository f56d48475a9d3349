"""Making a stress-strain curve of the rows that a testing machine recorded."""

import numpy as np

from fibersec import Floats, InputError

# These are shares of the peak stress.
_NO_LOAD = 0.02
"""Within the zero error and the noise of a load cell."""
_STRAIGHT = (0.1, 0.3)
"""Above the seating of the grips or platens, and below cracking or yield."""
_LATEST_START = 0.5
"""A record that starts higher does not show its initial slope."""
_UNLOADING = 0.05
"""More than noise changes the stress from one row to the next."""
_REVERSAL = 0.1
"""More than the rebound after fracture."""
_QUIET = 0.001
"""Noise below this is left in."""

# These are shares of the elastic strain, which is the peak stress over the initial modulus.
_LEAST_OFFSET = 0.015
"""The curvature of a parabola alone makes the line miss the origin by 0.01."""
_JITTER = 0.1
"""A longer step back is not the noise of a gauge."""

_ROWS_FOR_NOISE = 50
"""With fewer rows, corners cannot be told from noise."""
_NOISE_BAND = 5.0
"""Standard deviations. Noise passes this less than once in a million rows."""
_MOST_MOVED = 200
"""More corners than this lie so close that moving them is not worth its time."""


def clean(strains: Floats, stresses: Floats) -> tuple[Floats, Floats, list[str]]:
    """Points in rising order through the origin, and what was done to get them."""
    top = np.abs(stresses).argmax()
    sign, peak = np.sign(stresses[top]), abs(stresses[top])
    x, y = sign * strains, sign * stresses / peak
    if x[top] <= 0.0:
        raise InputError("each stress must have the sign of its strain; compression is negative")
    if x[0] > (x.min() + x.max()) / 2 and x[-1] < x[0]:
        x, y = x[::-1], y[::-1]
    done: list[str] = []
    start = int(np.argmax((x >= 0.0) & (y >= 0.0)))
    if np.any((x[:start] < 0.0) & (y[:start] < -_NO_LOAD)):
        # Tension and compression in one table share their origin, so neither may be shifted.
        weaker = -y[:start].min()
        low_x, low_y = _branch(-x[:start][::-1], -y[:start][::-1] / weaker, done, shift=False)
        x, y = _branch(x[start:], y[start:], done, shift=False)
        x, y = np.append(-low_x[:0:-1], x), np.append(-weaker * low_y[:0:-1], y)
    else:
        x, y = _branch(x, y, done, shift=True)
    order = slice(None, None, int(sign))
    return sign * x[order] + 0.0, sign * peak * y[order] + 0.0, done


def _branch(x: Floats, y: Floats, done: list[str], *, shift: bool) -> tuple[Floats, Floats]:
    """One test in the order of time, with positive strains and a peak stress of 1."""
    loaded = np.flatnonzero(y >= _STRAIGHT[0])
    if not len(loaded):
        raise InputError("the stress changes sign before zero strain; give only the envelope")
    first, end = loaded[0], np.flatnonzero(y > _NO_LOAD)[-1] + 1
    if y[first:end].min() < -_REVERSAL:
        raise InputError("the stress reverses, as in a cyclic test; give only the envelope")
    offset, elastic = _initial_line(x, y, first) if shift else (0.0, x[first] / y[first])
    if offset:
        done.append(
            f"the strains were shifted by {abs(offset):.3g}, so that the initial slope passes "
            "through zero (the stresses were not shifted)"
        )
    if np.any(x[:first]) or np.any(y[:first]) or not first:
        done.append(f"the start, up to {y[first]:.0%} of the peak, is a straight line from zero")
    if end < len(y):
        done.append(f"{_rows(len(y) - end)} without load at the end left out")
    x, y = _envelope(x[first:end], y[first:end], elastic, done)
    noise = _noise((x - offset) / elastic, y)
    x, y, counts = _in_order(x - offset, y, done)
    if not x[0] > 0.0:
        raise InputError("the curve must pass through zero stress at zero strain")
    x, y = np.append(0.0, x), np.append(0.0, y)
    if noise > _QUIET:
        x, y = _smoothed(x, y, np.append(counts.sum(), counts), elastic, noise)
        done.append(f"noise of about {noise:.1%} of the peak was smoothed")
    return x, np.maximum(y, 0.0)


def _initial_line(x: Floats, y: Floats, first: int) -> tuple[float, float]:
    """The strain at which the initial slope meets zero stress, and the elastic strain."""
    if y[0] > _LATEST_START:
        raise InputError(
            "the curve must pass through zero stress at zero strain, and this one starts at "
            f"{y[0]:.0%} of its peak, which is too late to extend it back"
        )
    above = int(np.argmax(y > _STRAIGHT[1]))
    rows = slice(first, above)
    if above <= first or np.ptp(y[rows]) < _STRAIGHT[0] / 2:  # too few rows on the straight part
        rows = slice(max(first - 1, 0), max(above, int(np.argmax(y > y[0] + _NO_LOAD))) + 1)
        rows = slice(rows.start, first + 1) if first else rows
    spread = y[rows] - y[rows].mean()
    elastic = float(spread @ x[rows] / (spread @ spread)) if spread.any() else 0.0
    if not elastic > 0.0:
        raise InputError("the strain does not rise with the stress at the start of the record")
    offset = float(x[rows].mean() - elastic * y[rows].mean())
    if abs(y[0]) <= _NO_LOAD:
        # A curve that bends early would put its origin before the start of the test.
        offset = max(offset, float(x[:first].min()) - _NO_LOAD * elastic * bool(y[0]))
    return offset if abs(offset) > _LEAST_OFFSET * elastic else 0.0, elastic


def _envelope(x: Floats, y: Floats, elastic: float, done: list[str]) -> tuple[Floats, Floats]:
    """Without unloading and reloading."""
    furthest = np.maximum.accumulate(x)
    is_new = np.append(True, x[1:] > furthest[:-1])
    rise = y - y[np.maximum.accumulate(np.where(is_new, np.arange(len(x)), 0))]
    is_behind = furthest - x > _JITTER * elastic
    if np.any(lost := is_behind & (rise > _UNLOADING)):
        raise InputError(
            f"the strain turns back at {furthest[lost][0]:g} while the stress rises, as when a "
            "gauge slips or is taken off; delete the faulty rows"
        )
    if np.any(unloaded := is_behind | (rise < -_UNLOADING)):
        done.append(f"{_rows(unloaded.sum())} of unloading or reloading left out")
    return x[~unloaded], y[~unloaded]


def _in_order(x: Floats, y: Floats, done: list[str]) -> tuple[Floats, Floats, Floats]:
    """Rows that repeat or step back are averaged. Leaving them out would bias the strains."""
    from scipy.optimize import isotonic_regression

    strains, point, counts = np.unique(
        isotonic_regression(x).x, return_inverse=True, return_counts=True
    )
    if merged := len(x) - len(strains):
        done.append(f"{_rows(merged)} with repeated or backward strain averaged")
    return strains, np.bincount(point, y) / counts, counts.astype(float)


def _noise(x: Floats, y: Floats) -> float:
    """The standard deviation of the noise, in stress or else across the initial slope."""
    if len(y) < _ROWS_FOR_NOISE:
        return 0.0
    # For white noise, the median size of a second difference is 0.6745 sqrt(6) deviations.
    return float(np.hypot(*(np.median(np.abs(np.diff(z, 2))) for z in (x, y))) / 1.652)


def _smoothed(
    x: Floats, y: Floats, counts: Floats, elastic: float, noise: float
) -> tuple[Floats, Floats]:
    """The corners that stand out of the noise, with stresses fitted by least squares."""
    import shapely
    from scipy.interpolate import make_lsq_spline
    from scipy.optimize import minimize_scalar

    def fit(corners: list[int]) -> tuple[Floats, float]:
        rows = slice(corners[0], corners[-1] + 1)
        knots = np.pad(x[corners], 1, "edge")
        lines = make_lsq_spline(x[rows], y[rows], knots, k=1, w=np.sqrt(counts[rows]))
        return lines.c, float(counts[rows] @ (lines(x[rows]) - y[rows]) ** 2)

    def misfit(row: float, before: int, after: int) -> float:
        return fit([before, round(row), after])[1]

    line = shapely.linestrings(x / elastic, y, np.arange(len(x)))  # z is the number of the row
    simple = shapely.simplify(line, _NOISE_BAND * noise, preserve_topology=False)
    corners = shapely.get_coordinates(simple, include_z=True)[:, 2].astype(int).tolist()
    # The rows that were picked are those with the most noise, so each corner is moved to fit best.
    for i in [*range(1, len(corners) - 1)] * 2 if len(corners) <= _MOST_MOVED else ():
        ends = corners[i - 1], corners[i + 1]
        best = minimize_scalar(
            misfit, bounds=(ends[0] + 1, ends[1] - 1), args=ends, options={"xatol": 0.5}
        )
        if best.fun < misfit(corners[i], *ends):
            corners[i] = round(best.x)
    return x[corners], np.append(0.0, fit(corners)[0][1:])


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count} rows"
