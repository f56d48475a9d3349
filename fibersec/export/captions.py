"""The line that says what a picture shows: the method, the step and the load."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fibersec._types import Floats
from fibersec.export.formatting import with_unit
from fibersec.export.units import System

_LOADS = {
    "shear": ("V", "N"),
    "moment": ("M", "N mm"),
    "moment_x": ("Mx", "N mm"),
    "moment_y": ("My", "N mm"),
    "axial_force": ("N", "N"),
    **{name: (name, "MPa") for name in ("stress_x", "stress_y", "stress_xy")},
}
"""The symbol and the usual unit of each curve or value that is a load. A panel's are stresses."""
_RESIDUAL = {"N": 1.0, "N mm": 100.0, "MPa": 1e-4}
"""A smaller load is only what a solver leaves unbalanced."""
_MINOR = 1e-4
"""So is a load that is below this share of the largest one in the same unit."""
_LONGEST_NAME = 20


def caption(
    method: str,
    values: Mapping[str, Any],
    curves: Mapping[str, Floats],
    units: Mapping[str, str],
    steps: int,
    step: int,
    system: System = "si",
) -> str:
    """Such as "layered-shear, step 12: V = 250 kN, M = 330 kN m". `steps` counts the frames."""
    loads = _acting(_histories(values, curves, steps))
    symbols = {name: _LOADS[name][0] for name in loads}
    if "moment_x" in loads and "moment_y" not in loads:
        symbols["moment_x"] = "M"
    amounts = {
        symbols[name]: with_unit(float(load[step]), units.get(name, _LOADS[name][1]), system)
        for name, load in loads.items()
    }
    said = ", ".join(f"{symbol} = {amount}" for symbol, amount in amounts.items())
    where = f"step {step}" if steps > 1 else ""
    if said and "governing_load" in values:
        where = f"load {values['governing_load']}"
    return _joined(": ", _joined(", ", method, where), said)


def one_line(text: str) -> str:
    """Users' text without line breaks and control characters."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def short_name(name: str) -> str:
    """The name of a load, to stand beside its point."""
    name = one_line(name)
    return name[:_LONGEST_NAME] + "..." * (len(name) > _LONGEST_NAME)


def _joined(separator: str, *parts: str) -> str:
    return separator.join(one_line(part) for part in parts if part)


def _histories(
    values: Mapping[str, Any], curves: Mapping[str, Floats], steps: int
) -> dict[str, Floats]:
    """Each load at every step. Of the values, only the axial force holds for a whole series."""
    constant = {"shear": values.get("shear_capacity"), **values} if steps == 1 else {}
    constant["axial_force"] = values.get("axial_force")
    found = {}
    for name in _LOADS:
        # The curves of a table of loads run over its rows, and not over the steps.
        if len(curves.get(name, ())) == steps and "governing_load" not in values:
            found[name] = curves[name]
        elif isinstance(value := constant.get(name), int | float):
            found[name] = np.full(steps, value)
    if {"moment_x", "moment_y"} & found.keys():
        found.pop("moment", None)
    return found


def _acting(loads: Mapping[str, Floats]) -> dict[str, Floats]:
    """Without residuals, and without the loads that are zero at every step."""
    floors = dict(_RESIDUAL)
    for name, load in loads.items():
        unit = _LOADS[name][1]
        floors[unit] = max(floors[unit], _MINOR * np.abs(load).max())
    clean = {n: load * (np.abs(load) >= floors[_LOADS[n][1]]) for n, load in loads.items()}
    return {name: load for name, load in clean.items() if load.any()}
