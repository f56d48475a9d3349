"""The results of a case, as people read them."""

from collections.abc import Sequence

from fibersec.analysis.result import Result
from fibersec.cli.terminal import say, show_table
from fibersec.export.charts import readable
from fibersec.readers.case import Case


def show_summary(case: Case, results: Sequence[Result]) -> None:
    if not results:
        return
    x, y = (round(value, 6) + 0.0 for value in case.section.origin)
    say(f"{case.title or 'Section'} (reference point {x:.6g}, {y:.6g} mm)")
    for result in results:
        say()
        say(result.method)
        rows = [
            (name, *quantity(v, result.units.get(name, ""))) for name, v in result.values.items()
        ]
        show_table(("", "", ""), rows, right=[1])
        for warning in result.warnings:
            say(f"  warning: {warning}")
    _compare(case.tested_shear, [r for r in results if "shear_capacity" in r.values])


def quantity(value: object, unit: str) -> tuple[str, str]:
    if not isinstance(value, float):
        return str(value), ""
    unit, factor = readable(unit)
    value *= factor
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e7 else f"{value + 0.0:.4g}", unit


def _compare(tested: float | None, results: Sequence[Result]) -> None:
    if len(results) + bool(tested) < 2:
        return
    rows = []
    for result in results:
        capacity = result.values["shear_capacity"]
        ratio = f"{tested / capacity:.2f}" if tested and capacity else ""
        rows.append((result.method, f"{capacity / 1e3:.1f}", result.values.get("mode", ""), ratio))
    if tested:
        rows.append(("test", f"{tested / 1e3:.1f}", "", ""))
    say()
    say("Shear capacity")
    show_table(("", "V (kN)", "mode", "test/predicted" if tested else ""), rows, right=[1, 3])
