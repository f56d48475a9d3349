"""Naming one input of a case file, as in `section.regions[0].height`."""

import re
from typing import Any

from fibersec.errors import InputError, suggest

Steps = tuple[str | int, ...]

_STEP = r'"([^"]+)"|\[(\d+)\]|([^.\[\]"]+)'
_NAME = r'(?:"[^"]+"|[^.\[\]"]+)(?:\[\d+\])*'


def steps_of(key: str) -> Steps:
    if not re.fullmatch(rf"{_NAME}(?:\.{_NAME})*", key):
        raise InputError("write a key such as materials.concrete.fc or section.bars[0].area")
    return tuple(int(index) if index else a or b for a, index, b in re.findall(_STEP, key))


def with_value(data: Any, steps: Steps, value: Any) -> Any:
    """A copy of `data` with one input changed. A last key, and `[member]`, may be new."""
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if isinstance(data, list):
        if not (isinstance(step, int) and step < len(data)):
            raise InputError(f"found {step!r} for a place in a list of {len(data)}; count from [0]")
        return [*data[:step], with_value(data[step], rest, value), *data[step + 1 :]]
    if not isinstance(data, dict) or isinstance(step, int):
        kind = "list" if isinstance(step, int) else "table"
        raise InputError(f"what comes before {step!r} is not a {kind}")
    if rest and step not in data and step != "member":
        raise InputError(f"the case has no {step!r} there. {suggest(step, data)}")
    return {**data, step: with_value(data.get(step, {}), rest, value)}
