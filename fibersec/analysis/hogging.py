"""Hogging: a method gets the member upside down, and its result is turned back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fibersec.analysis.result import Result
from fibersec.errors import FibersecError, add_to_message
from fibersec.export.charts import Chart
from fibersec.export.checks import Check
from fibersec.fields.frames import Fields, Frame
from fibersec.model.member import Member

Run = Callable[[Member], Result]

_SIGNED = ("moment_x", "curvature_x")
"""A result whose name ends in one of these is positive in sagging."""
_VECTOR = np.array([1.0, -1.0, 1.0])
_TENSOR = np.outer(_VECTOR, _VECTOR)
_SIGNS = {
    (2,): _VECTOR[:2],
    (3,): _VECTOR,
    (6,): np.array([1.0, 1.0, 1.0, -1.0, -1.0, 1.0]),
    (9,): _TENSOR.ravel(),
    (3, 3): _TENSOR,
}
"""What reversing y does to the components in one row of an array, by the row's shape."""
_TURNED = "the member is hogging, so this refers to the section turned upside down"
_IGNORED = (
    "hogging = true is ignored, because this method does not use it; to bend the section in "
    "hogging, give moment_angle = 180, or a negative moment_x where the method takes moments"
)


def run_upside_down(run: Run, member: Member) -> Result:
    try:
        result = run(member.upside_down())
    except FibersecError as error:
        add_to_message(error, [_TURNED])
        raise
    fields, twice_middle = result.fields, member.bottom + member.top
    return replace(
        result,
        values={name: _signed(name, value) for name, value in result.values.items()},
        curves={name: _signed(name, curve) for name, curve in result.curves.items()},
        charts=[_chart(chart) for chart in result.charts],
        checks=[_check(check) for check in result.checks],
        fields=fields and replace(fields, frame=partial(_frame, fields, twice_middle)),
        reference_point=member.section.origin,
    )


def run_ignoring_hogging(run: Run, member: Member) -> Result:
    result = run(replace(member, hogging=False))
    return replace(result, warnings=[_IGNORED, *result.warnings])


def _signed(name: str, value: Any) -> Any:
    is_signed = name.endswith(_SIGNED) and not isinstance(value, str)
    return np.subtract(0.0, value) if is_signed else value


def _check(check: Check) -> Check:
    return replace(check, values={name: _signed(name, v) for name, v in check.values.items()})


def _chart(chart: Chart) -> Chart:
    def turned(pairs: Mapping[str, Any]) -> dict[str, Any]:
        return {name: (_signed(chart.x, x), _signed(chart.y, y)) for name, (x, y) in pairs.items()}

    checks = [(_signed(chart.x, x), _signed(chart.y, y), _check(c)) for x, y, c in chart.checks]
    return chart._replace(marks=turned(chart.marks), lines=turned(chart.lines), checks=checks)


def _frame(fields: Fields, twice_middle: float, step: int) -> Frame:
    frame = fields[step]
    return replace(
        frame,
        points=frame.points * _VECTOR + (0.0, twice_middle, 0.0),
        cells=[_rewound(cell, frame.solid) for cell in frame.cells],
        arrays=_arrays(frame.arrays),
        point_arrays=_arrays(frame.point_arrays),
    )


def _rewound(cell: Sequence[int], solid: bool) -> list[int]:
    """A mirror turns a cell inside out. A solid lists one end face, and then the other."""
    points = list(cell)
    half = len(points) // 2 if solid else 0
    return points[:half][::-1] + points[half:][::-1]


def _arrays(arrays: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: array * _SIGNS[row]
        if (row := np.shape(array)[1:]) in _SIGNS
        else _signed(name, array)
        for name, array in arrays.items()
    }
