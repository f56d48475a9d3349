"""A law's stress against its strain. Importing this loads matplotlib."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fibersec._types import Floats
from fibersec.export.charts import Chart
from fibersec.export.plots.curves import draw_chart
from fibersec.export.plots.labels import plain
from fibersec.export.plots.result import page
from fibersec.export.units import System
from fibersec.laws.membrane import Crack, MembraneLaw
from fibersec.laws.uniaxial import HistoryLaw, UniaxialLaw
from fibersec.model.material import INSIDE_LIMIT

_UNLIMITED = 0.01
_CRACK = Crack(math.sqrt(0.5), math.sqrt(0.5), 200.0, 2.0, 2.0, 300.0)
_STRETCHES = (0.002, 0.01)
_AMPLITUDES = (0.15, 0.3, 0.5, 0.75, 1.0)
"""Of the cycles, as shares of the largest."""
_DUCTILITY = 8.0
"""The largest cycle over the yield strain. Larger loops would hide the elastic slope."""
_ONE_SIDED, _OPENING = 0.3, 0.15
"""A law whose tensile strength is below the first share of its compressive strength is concrete.
Its cycles go only the second share as far into tension, which would else fill half the plot."""


def draw_law(law: UniaxialLaw | MembraneLaw, title: str, system: System = "si") -> Figure:
    """Compression beside tension, each to its own scale, as far as the limits.

    A law with history has its loops under cycles of growing strain below these.
    """
    sides = _membrane(law) if isinstance(law, MembraneLaw) else _uniaxial(law)
    heights = [2.9, 3.8] if isinstance(law, HistoryLaw) else [2.9]
    with page((8.0, sum(heights))) as figure:
        figure.suptitle(plain(title), fontsize="medium", wrap=True)
        grid = figure.add_gridspec(len(heights), 2, height_ratios=heights)
        places = [figure.add_subplot(grid[0, side]) for side in (0, 1)]
        if isinstance(law, HistoryLaw):
            places.append(figure.add_subplot(grid[1, :]))
            places[-1].set_title("cycles of growing strain", fontsize="medium")
            sides.append((Chart("strain", "stress"), *cycles(law)))
        for axes, (chart, strain, stress) in zip(places, sides, strict=True):
            curves = {"strain": strain, "stress": stress}
            draw_chart(axes, chart, curves, {"stress": "MPa"}, None, system)
            axes.locator_params(axis="x", nbins=4 if axes in places[:2] else 8)
    return figure


def _strains(sign: int, limit: float) -> Floats:
    """Closer together near zero, where concrete cracks."""
    end = limit * INSIDE_LIMIT if math.isfinite(limit) else _UNLIMITED
    return sign * end * np.linspace(0.0, 1.0, 600) ** 2


def _uniaxial(law: Any) -> list[tuple[Chart, Floats, Floats]]:
    """A law with history is shown on first loading."""
    history = (law.initial_history,) if isinstance(law, HistoryLaw) else ()
    limits, sides = law.limits, []
    for sign, events in ((-1, ("yielding", "crushing")), (1, ("cracking", "yielding", "rupture"))):
        named = {name: sign * getattr(limits, name) * INSIDE_LIMIT for name in events}
        strains = _strains(sign, getattr(limits, events[-1]))
        marks = {
            name: (strain, law.stress(strain, *history))
            for name, strain in named.items()
            if abs(strain) <= abs(strains[-1])
        }
        stresses = np.array([law.stress(strain, *history) for strain in strains.tolist()])
        sides.append((Chart("strain", "stress", marks), strains, stresses))
    return sides


def cycles(law: HistoryLaw) -> tuple[Floats, Floats]:
    """The strains and stresses of cycles that start in compression, and stay within the limits."""
    limits = law.limits
    reach = _DUCTILITY * limits.yielding
    if not math.isfinite(reach):
        reach = _UNLIMITED
    push, pull = (min(reach, INSIDE_LIMIT * limit) for limit in (limits.crushing, limits.rupture))
    tension, compression = (
        max(abs(law.stress(strain, law.initial_history)) for strain in _strains(*side).tolist())
        for side in ((1, pull), (-1, push))
    )
    if tension < _ONE_SIDED * compression:
        pull = min(pull, _OPENING * push)
    turns = [0.0, *(share * end for share in _AMPLITUDES for end in (-push, pull)), 0.0]
    strains = np.concatenate([np.linspace(*leg, 200, endpoint=False) for leg in pairwise(turns)])
    history, stresses = law.initial_history, []
    for strain in strains.tolist():
        stresses.append(law.stress(strain, history))
        history = law.remember(strain, history)
    return strains, np.array(stresses)


def _membrane(law: MembraneLaw) -> list[tuple[Chart, Floats, Floats]]:
    shortening, stretch = _strains(-1, law.limits.crushing), _strains(1, math.inf)

    def strut(across: float) -> Floats:
        return np.array([law.stresses(across, e, _CRACK)[1] for e in shortening.tolist()])

    softened = {f"{across:g} across": (shortening, strut(across)) for across in _STRETCHES}
    tension = np.array([law.stresses(strain, 0.0, _CRACK)[0] for strain in stretch.tolist()])
    return [
        (Chart("strain", "stress", {}, softened), shortening, strut(0.0)),
        (Chart("strain", "stress"), stretch, tension),
    ]
