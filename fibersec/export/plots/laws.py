"""A law's stress against its strain. Importing this loads matplotlib."""

import math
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

_UNLIMITED = 0.01
_INSIDE = 1 - 1e-13  # a law may drop to zero at its limit
_CRACK = Crack(math.sqrt(0.5), math.sqrt(0.5), 200.0, 2.0, 2.0, 300.0)
_STRETCHES = (0.002, 0.01)


def draw_law(law: UniaxialLaw | MembraneLaw, title: str, system: System = "si") -> Figure:
    """Compression beside tension, each to its own scale, as far as the limits."""
    sides = _membrane(law) if isinstance(law, MembraneLaw) else _uniaxial(law)
    with page((8.0, 2.9)) as figure:
        figure.suptitle(plain(title), fontsize="medium")
        for axes, (chart, strain, stress) in zip(figure.subplots(1, 2), sides, strict=True):
            curves = {"strain": strain, "stress": stress}
            draw_chart(axes, chart, curves, {"stress": "MPa"}, None, system)
            axes.locator_params(axis="x", nbins=4)
    return figure


def _strains(sign: int, limit: float) -> Floats:
    """Closer together near zero, where concrete cracks."""
    end = limit * _INSIDE if math.isfinite(limit) else _UNLIMITED
    return sign * end * np.linspace(0.0, 1.0, 600) ** 2


def _uniaxial(law: Any) -> list[tuple[Chart, Floats, Floats]]:
    """A law with history is shown on first loading."""
    history = (law.initial_history,) if isinstance(law, HistoryLaw) else ()
    limits, sides = law.limits, []
    for sign, events in ((-1, ("yielding", "crushing")), (1, ("cracking", "yielding", "rupture"))):
        named = {name: sign * getattr(limits, name) * _INSIDE for name in events}
        strains = _strains(sign, getattr(limits, events[-1]))
        marks = {
            name: (strain, law.stress(strain, *history))
            for name, strain in named.items()
            if abs(strain) <= abs(strains[-1])
        }
        stresses = np.array([law.stress(strain, *history) for strain in strains.tolist()])
        sides.append((Chart("strain", "stress", marks), strains, stresses))
    return sides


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
