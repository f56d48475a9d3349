"""The lower estimate's factor for each kind of member, from cross-validated scores."""

import math
from collections import defaultdict

import numpy as np
from scipy.stats import t as student

FRACTILE = 0.05
_ENOUGH = 20
"""Fewer tests than this do not have a 5% fractile of their own."""
_UHPC, _FIBRES = "strain-hardening concrete", "fibre concrete"


def lower_factors(scores):
    ratios = defaultdict(lambda: defaultdict(list))
    for score in scores:
        ratios[score.kind][score.specimen.table].append(score.ratio)
    # Each table of UHPC is one laboratory. No other tests with fibres compare laboratories.
    between = np.std([np.log(table).mean() for table in ratios[_UHPC].values()], ddof=1)
    factors = {}
    for kind, tables in ratios.items():
        if kind in (_UHPC, _FIBRES):
            factor = min(map(student_fractile, tables.values())) * math.exp(-between)
        else:
            samples = [*tables.values(), np.concatenate([*tables.values()])]
            factor = min(
                np.quantile(sample, FRACTILE, method="lower")
                for sample in samples
                if len(sample) >= _ENOUGH
            )
        factors[kind] = math.floor(100 * factor) / 100
    return factors, between


def student_fractile(ratios):
    """For one more test from a lognormal population, of which only this sample is known."""
    logs, count = np.log(ratios), len(ratios)
    spread = logs.std(ddof=1) * math.sqrt(1 + 1 / count)
    return math.exp(logs.mean() + student.ppf(FRACTILE, count - 1) * spread)
