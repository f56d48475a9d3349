"""Checks against limits, their verdict, and the tables that show them."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from fibersec._types import Frozen
from fibersec.errors import InputError, NoSolutionError
from fibersec.export.formatting import quantity, without_round_off
from fibersec.export.units import System, readable

Verdict = Literal["pass", "fail", "not checked"]
_OWN_COLUMNS = ("name", "utilisation", "verdict", "note")


@dataclass(frozen=True)
class Check:
    """The comparison of one demand, such as a load combination, with its limit."""

    name: str
    """Name of the check, such as the name of the load combination."""
    utilisation: float | None
    """Demand / limit. It is infinite for a failure without a ratio, and None without a limit."""
    values: Mapping[str, float | bool | str] = field(default_factory=dict)
    """Values to list with the check, such as the forces, in the units of the method."""
    note: str = ""
    """The governing limit, or the reason why the check fails."""

    def __post_init__(self) -> None:
        used = None if self.utilisation is None else float(self.utilisation)
        if used is not None and not used >= 0.0:
            raise NoSolutionError(f"the utilisation of {self.name!r} came out as {used}")
        values = {k: v.item() if hasattr(v, "item") else v for k, v in self.values.items()}
        for name, value in values.items():
            if name in _OWN_COLUMNS:
                raise InputError(f"a value of a check cannot be called {name!r}")
            if isinstance(value, float) and not math.isfinite(value):
                raise NoSolutionError(f"{name} of {self.name!r} came out as {value}")
        vars(self).update(utilisation=used, values=Frozen(values))

    @property
    def verdict(self) -> Verdict:
        """It is "pass" for a utilisation up to 1, "fail" above 1, and "not checked" for None."""
        if self.utilisation is None:
            return "not checked"
        return "pass" if self.utilisation <= 1.0 else "fail"

    def to_dict(self) -> dict[str, Any]:
        """Return a dictionary for `json.dumps`. An infinite utilisation becomes None."""
        used = None if self.utilisation == math.inf else self.utilisation
        ending = {"utilisation": used, "verdict": self.verdict, "note": self.note}
        return {"name": self.name, **self.values, **ending}


def verdict_of(checks: Sequence[Check]) -> Verdict:
    """One failure is a failure of all. A pass needs every check to pass."""
    found = {check.verdict for check in checks}
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "not checked"


def verdict_line(checks: Sequence[Check]) -> str:
    """The reason for the verdict, as a sentence."""
    counts: Counter[str] = Counter(check.verdict for check in checks)
    parts = [
        f"{counts[verdict]} of {len(checks)} {words[counts[verdict] > 1]}"
        for verdict, words in (
            ("fail", ("fails", "fail")),
            ("pass", ("passes", "pass")),
            ("not checked", ("has no limit to meet", "have no limit to meet")),
        )
        if counts[verdict]
    ]
    line = ", ".join(parts)
    worst = max(checks, key=lambda check: -1.0 if check.utilisation is None else check.utilisation)
    if worst.utilisation is None:
        return f"{line}."
    used = shown_utilisation(worst)
    return f"{line}. Governing: {worst.name}{f', with a utilisation of {used}' if used else ''}."


def shown_utilisation(check: Check) -> str:
    """A failure never reads 1.000."""
    used = check.utilisation
    if used is None or used == math.inf:
        return ""
    return f"{max(used, 1.001) if used > 1.0 else used:.3f}"


def names_in(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """In the order of the fullest row, since a check that fails may lack some values."""
    return list(dict.fromkeys(name for row in sorted(rows, key=len, reverse=True) for name in row))


def check_table(
    checks: Sequence[Check], units: Mapping[str, str], system: System
) -> tuple[list[str], list[list[str]]]:
    """The header and the rows. They end with the utilisation, the verdict and the note."""
    names = names_in([check.values for check in checks])
    shown = {name: readable(units.get(name, ""), system)[0] for name in names}
    header = [f"{name} ({unit})" if unit else name for name, unit in shown.items()]
    rows = []
    for check in checks:
        values = without_round_off(check.values, units)
        cells = [quantity(values.get(name, ""), units.get(name, ""), system)[0] for name in names]
        rows.append([check.name, *cells, shown_utilisation(check), check.verdict, check.note])
    has_notes = any(check.note for check in checks)
    return ["name", *header, "utilisation", "verdict", "note" * has_notes], rows
