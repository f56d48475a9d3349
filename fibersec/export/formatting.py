"""Values as text for people to read, without the solvers' round-off."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fibersec.export.units import System, readable

# Far below anything that matters in a structure, and above what the solvers leave.
_NEGLIGIBLE = {"N": 1e-4, "N mm": 1e-2, "mm": 1e-9, "MPa": 1e-9, "deg": 1e-9, "": 1e-15}
_PRECISION = 1e-11


def without_round_off(values: Mapping[str, Any], units: Mapping[str, str]) -> dict[str, Any]:
    """With zero for what is negligible in itself, or beside other values of its unit."""
    sizes = {name: abs(value) for name, value in values.items() if isinstance(value, float)}
    floors = dict(_NEGLIGIBLE)
    for name, size in sizes.items():
        if unit := units.get(name):
            floors[unit] = max(floors.get(unit, 0.0), _PRECISION * size)
    noise = [name for name, size in sizes.items() if size < floors[units.get(name, "")]]
    return {**values, **dict.fromkeys(noise, 0.0)}


def value_rows(
    values: Mapping[str, Any], units: Mapping[str, str], system: System = "si"
) -> list[tuple[str, str, str]]:
    """Each result's name, number and unit."""
    shown = without_round_off(values, units)
    return [(name, *quantity(v, units.get(name, ""), system)) for name, v in shown.items()]


def with_unit(value: Any, unit: str, system: System = "si", digits: int = 4) -> str:
    """Such as "250 kN"."""
    return " ".join(filter(None, quantity(value, unit, system, digits)))


def quantity(value: Any, unit: str, system: System = "si", digits: int = 4) -> tuple[str, str]:
    """Any value as text, and its unit."""
    if isinstance(value, bool):
        return str(value).lower(), ""
    if isinstance(value, Mapping):
        named = {name: quantity(part, unit, system, digits) for name, part in value.items()}
        texts = (f"{name}: {text}" for name, (text, _) in named.items())
        return ", ".join(texts), next((shown for _, shown in named.values()), "")
    if isinstance(value, tuple | list):
        parts = [quantity(part, unit, system, digits) for part in value]
        return f"[{', '.join(text for text, _ in parts)}]", parts[0][1] if parts else ""
    if isinstance(value, float) or (isinstance(value, int) and unit):
        value *= abs(value) >= _NEGLIGIBLE.get(unit, 0.0)
        unit, factor = readable(unit, system)
        value = value * factor + 0.0
        return f"{value:.0f}" if 10 ** (digits - 1) <= abs(
            value
        ) < 1e7 else f"{value:.{digits}g}", unit
    return value.name if isinstance(value, Path) else str(value), ""
