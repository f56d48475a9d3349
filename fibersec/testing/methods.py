"""The checks of a method. Each yields the faults that it finds."""

import math
from collections.abc import Callable

from fibersec.analysis.method import Method, analyse
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError
from fibersec.export.formatting import without_round_off
from fibersec.model.member import Member
from fibersec.testing import members
from fibersec.testing.curves import Faults

_SHIFT = 1234.5, -2345.6


class MethodChecks:
    FIRST = ("answers",)
    THEN = ("result", "history", "origin", "order")

    def __init__(self, method: Method, member: Member | None) -> None:
        self.method = method
        self._members = {"the member": member} if member else members.samples()
        self._results: dict[str, Result] = {}

    def answers(self) -> Faults:
        """It may refuse a member, but only with an error that is meant for the user."""
        refusals = []
        for name, member in self._members.items():
            try:
                self._results[name] = analyse(member, self.method)
            except FibersecError as error:
                refusals.append(f"{name}: {error}")
        if not self._results:
            yield f"give it a member that it can treat, for it refuses {'; '.join(refusals)}"

    def result(self) -> Faults:
        for name, result in self._results.items():
            capacity, mode = (result.values.get(key) for key in ("shear_capacity", "mode"))
            if self.method.predicts_shear and not (capacity and capacity > 0 and mode):
                yield (
                    f"on {name}, shear_capacity is {capacity} and mode is {mode}: give a positive "
                    "capacity and a mode, or set predicts_shear = False"
                )
            for key, value in result.values.items():
                if not isinstance(value, float | int | str):
                    yield f"the value {key} must be a number or text (got {value!r})"
            for chart in result.charts:
                if chart.style != "hidden" and not {chart.x, chart.y} <= result.curves.keys():
                    yield f"there are no curves for the chart of {chart.y} against {chart.x}"
            if result.fields is not None:
                result.fields[result.main_step]  # computed only now, and checked as it is made

    def history(self) -> Faults:
        return self._changes("when it is run again", lambda member: member)

    def origin(self) -> Faults:
        how = "when the section is moved; measure from member.top or section.origin"
        return self._changes(how, lambda member: members.moved(member, *_SHIFT), _SHIFT)

    def order(self) -> Faults:
        return self._changes("when the bars and regions are listed backwards", members.reordered)

    def _changes(
        self, how: str, change: Callable[[Member], Member], shifts: tuple[float, ...] = ()
    ) -> Faults:
        """A length may change by one of `shifts`, as a coordinate does."""
        for name, result in self._results.items():
            other = analyse(change(self._members[name]), self.method)
            old, new = (without_round_off(r.values, r.units) for r in (result, other))
            for key in {**old, **new}:
                before, after = old.get(key), new.get(key)
                if isinstance(before, float) and isinstance(after, float):
                    allowed = (0.0, *shifts) if result.units.get(key) == "mm" else (0.0,)
                    if any(
                        math.isclose(before, after - s, rel_tol=1e-4, abs_tol=1e-9 * abs(s))
                        for s in allowed
                    ):
                        continue
                if before != after:
                    yield f"on {name}, {key} changes from {before} to {after} {how}"
