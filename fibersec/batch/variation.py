"""How one input varies: over a list of values, or by a distribution. Text is never run as code."""

import math
import re
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from fibersec.errors import InputError, suggest
from fibersec.units.convert import is_everyday
from fibersec.units.parse_numbers import split_number

MOST_RUNS = 10**8

_MOMENTS = ("mean", "std", "cov")
_SIZES = ("mean", "std", "loc", "scale")
_FORMS = "write 30,40,50 or 30:50:5 or lognorm(mean=40, cov=0.15)"


def variation_of(given: Any) -> tuple[Any, str]:
    """A list of values or a distribution with the method `ppf`, and any unit that they share."""
    unit = ""
    if isinstance(given, str):
        given, unit = _parse(given.strip())
    if hasattr(given, "ppf"):
        return given, unit
    if not isinstance(given, Iterable) or isinstance(given, Mapping):
        raise InputError(f"should be a list of values or a distribution (got {given!r})")
    values = [v.tolist() if isinstance(v, np.generic | np.ndarray) else v for v in given]
    if not values:
        raise InputError("has no values")
    return (values, unit) if unit else _without_unit(values)


def _without_unit(values: list[Any]) -> tuple[list[Any], str]:
    """The numbers and their unit if all are quantities in one unit, or else the values as given."""
    try:
        parts = [split_number(value) for value in values if isinstance(value, str)]
    except InputError:
        return values, ""
    units = {unit for _, unit in parts}
    if len(parts) < len(values) or len(units) != 1 or not is_everyday(unit := units.pop()):
        return values, ""
    return [value_of(number) if number.isdigit() else float(number) for number, _ in parts], unit


def value_of(text: str) -> Any:
    """As in TOML, but a word needs no quotes."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def _parse(text: str) -> tuple[Any, str]:
    if call := re.fullmatch(r"(\w+)\s*\((.*)\)", text):
        pairs = [part.partition("=") for part in call[2].split(",") if part.strip()]
        parameters = {key.strip(): value_of(value) for key, _, value in pairs}
        sizes = [key for key in parameters if key in _SIZES]
        numbers, unit = _without_unit([parameters[key] for key in sizes])
        if len(parameters) < len(pairs):
            raise InputError("a parameter is given twice")
        return _distribution(call[1], parameters | dict(zip(sizes, numbers, strict=True))), unit
    if isinstance(values := value_of(f"[{text}]"), list) and ":" not in text:
        return values[0] if len(values) == 1 and isinstance(values[0], list) else values, ""
    if ":" in text:
        *ends, count = map(value_of, text.split(":"))
        ends, unit = _without_unit(ends)
        return _even_steps([*ends, count]), unit
    values = [value_of(part) for part in text.split(",")]
    if "" in values or re.search(r"[()\[\]]", text):
        raise InputError(_FORMS)
    return values, ""


def _even_steps(parts: list[Any]) -> list[float]:
    if not (len(parts) == 3 and all(map(_is_number, parts)) and type(parts[2]) is int):
        raise InputError(
            "write FIRST:LAST:COUNT, as in 30:50:5, with one unit on both ends or none"
        )
    if not 2 <= parts[2] <= MOST_RUNS:
        raise InputError(f"the COUNT of FIRST:LAST:COUNT should be from 2 to {MOST_RUNS:,}")
    return [float(f"{value:.14g}") for value in np.linspace(*parts)]


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _distribution(name: str, parameters: dict[str, Any]) -> Any:
    from scipy import stats

    kinds = (stats.rv_continuous, stats.rv_discrete)
    families = {key: value for key, value in vars(stats).items() if isinstance(value, kinds)}
    if name not in families:
        raise InputError(f"scipy.stats has no distribution {name!r}. {suggest(name, families)}")
    if not all(map(_is_number, parameters.values())):
        raise InputError(
            "give each parameter a name and a number, as in norm(mean=40, std=5); "
            f"{', '.join(_SIZES)} may share one unit"
        )
    family: Any = families[name]
    shapes = re.findall(r"\w+", family.shapes or "")
    known = [*shapes, "loc", *(["scale", *_MOMENTS] if hasattr(family, "pdf") else [])]
    for key in parameters.keys() - known:
        raise InputError(f"{name} has no parameter {key!r}. {suggest(key, known)}")
    moments = {key: parameters.pop(key) for key in _MOMENTS if key in parameters}
    if moments:
        mean, std = _mean_and_std(moments, parameters)
        if name == "lognorm" and not parameters:
            if mean <= 0:
                raise InputError("the mean of lognorm should be positive")
            spread = 1 + (std / mean) ** 2
            return family(s=math.sqrt(math.log(spread)), scale=mean / math.sqrt(spread))
    if missing := [shape for shape in shapes if shape not in parameters]:
        raise InputError(f"{name} needs its shape parameter {', '.join(missing)}")
    if moments:
        scale = std / family.std(**parameters)
        parameters |= {"loc": mean - scale * family.mean(**parameters), "scale": scale}
    return family(**parameters)


def _mean_and_std(moments: dict[str, float], others: dict[str, float]) -> tuple[float, float]:
    if "mean" not in moments or len(moments) != 2 or others.keys() & {"loc", "scale"}:
        raise InputError("give mean with one of std and cov, or else loc and scale")
    std = moments["std"] if "std" in moments else moments["cov"] * abs(moments["mean"])
    if std <= 0:
        raise InputError("the standard deviation should be positive")
    return moments["mean"], std
