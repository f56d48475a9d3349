"""The warnings of many rows or runs, each once, with a count."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from fibersec.export.warning_kinds import Notice, is_doubt

_NUMBER = re.compile(r"(?<![\w.\[])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?")
"""Digits in a name, such as fr1 or bars[0], are not a number."""
_MOST_NAMED = 5

INPUT = ""
"""In place of a method, for a warning about the input itself."""


@dataclass
class _Count:
    text: str
    """As the first row has it."""
    count: int = 0
    names: list[str] = field(default_factory=list)
    varies: bool = False


class WarningCounts:
    """A method's warnings that differ only in their numbers count as one."""

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._counts: dict[tuple[str, str], _Count] = {}

    def add(self, name: str, method: str, warnings: Iterable[str]) -> None:
        """Those of one method on the row or run called `name`."""
        seen = set()
        for text in warnings:
            key = method, _without_numbers(text)
            own = self._counts.get(key) or self._counts.setdefault(key, _Count(text))
            own.varies |= text != own.text
            if key not in seen:
                seen.add(key)
                own.count += 1
                own.names += [name] * (own.count <= _MOST_NAMED)

    def by_method(self) -> dict[str, int]:
        return {f"{method}: {own.text}": own.count for (method, _), own in self._counts.items()}

    def notices(self) -> list[Notice]:
        """Those about the input come first, and then those that most rows have."""
        scopes: dict[str, dict[str, list[str]]] = {}
        ordered = sorted(self._counts.items(), key=lambda at: (at[0][0] != INPUT, -at[1].count))
        for (method, _), own in ordered:
            scopes.setdefault(own.text, {}).setdefault(self._rows(own), []).append(method)
        return [
            Notice(text, "; ".join(_scope(methods, rows) for rows, methods in own.items()))
            for text, own in scopes.items()
        ]

    def listed_as(self, method: str, text: str) -> tuple[str, list[str]]:
        """The text of the notice that stands for a warning, and the numbers that differ from it."""
        listed = self._counts[method, _without_numbers(text)].text
        pairs = zip(_NUMBER.findall(text), _NUMBER.findall(listed), strict=True)
        return listed, [own for own, other in pairs if own != other]

    def _rows(self, own: _Count) -> str:
        words = f"{own.count} {self._noun}{'s' * (own.count > 1)}"
        if is_doubt(own.text):
            words += f": {', '.join(own.names)}{', ...' * (own.count > _MOST_NAMED)}"
        return words + " (numbers vary)" * own.varies


def _scope(methods: list[str], rows: str) -> str:
    return ", ".join(filter(None, (*methods, rows)))


@lru_cache(maxsize=1024)
def _without_numbers(text: str) -> str:
    return _NUMBER.sub("\0", text)
