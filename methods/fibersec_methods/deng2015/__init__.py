"""Shear strength of steel fibre UHPC columns, after Deng, Wang and Cheng (2015)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Literal, NamedTuple

import numpy as np

from fibersec import Chart, Floats, Member, Method, NoSolutionError, Result, section_fields
from fibersec.quantities import Strain, StressOrZero
from fibersec_materials.deng_uhpsfrc import CITATION
from fibersec_methods.common.root_finding import edge
from fibersec_methods.common.strips import Strips
from fibersec_methods.common.web_element import WEB_UNITS, curves_of
from fibersec_methods.deng2015.bending import Bending
from fibersec_methods.deng2015.inputs import assumptions, check, column_of, law_of, safety_warnings
from fibersec_methods.deng2015.web import Column, Failure, Web, equation_24, failure, web_carrying

_STEPS = 25


class Step(NamedTuple):
    shear: float
    web: Web
    limit: Failure
    """How the web would fail at this step's axial strain."""


@dataclass(frozen=True)
class Deng2015(Method):
    """Shear strength of a steel fibre UHPC column: a compression field with fibre pull-out."""

    citation = CITATION
    specimens = ("fibersec_methods/specimens/deng2015.csv", "v_paper_kn")
    tested_range = {
        "span_ratio": (1.5, 2.0),
        "effective_depth": (175.0, 220.0),
        # The paper's 0.35 to 0.71 are on b h0, and these on the gross area.
        "axial_ratio": (0.306, 0.623),
        "stirrup_ratio": (0.0092, 0.022),
        "concrete.fc": (61.5, 114.8),
        "concrete.vf": (0.005, 0.015),
    }
    units = {
        **WEB_UNITS,
        **dict.fromkeys(["web_capacity", "flexural_limit", "axial_force"], "N"),
        **dict.fromkeys(["pull_out_stress", "cracking_stress"], "MPa"),
        "web_failure_angle": "deg",
        "moment_x": "N mm",
        "curvature": "1/mm",
    }
    main_values = ("shear_capacity", "mode")

    axial_strain: Literal["section", "eq24-tension", "eq24-compression"] = "section"
    """Source of the axial strain of the web: a section analysis, or eq. 24 with either sign. Eq. 24
    is for comparison only."""
    peak_strain: Strain | None = None
    """Strain at fc. By default it comes from the concrete's Deng law, or else is 0.002."""
    crack_shear: StressOrZero | None = None
    """Shear stress tci on the crack faces. By default that of a `deng-membrane` law, or else 0."""

    def run(self, member: Member) -> Result:
        check(member)
        law = law_of(member, self.peak_strain, self.crack_shear)
        column, bending = column_of(member, law), Bending(member, law.concrete)
        section = bending if self.axial_strain == "section" else None
        strain = cache(section.centre_strain if section else partial(self._by_equation_24, column))
        limit = cache(lambda shear: failure(column, strain(shear)))
        least, most = bending.least_shear, bending.flexural_limit
        if not section:
            least, most = 0.0, column.fc * column.b * column.h0

        capacity = _last_shear_carried(limit, least, most)
        last, flexure = limit(capacity), capacity == most
        if last is None or capacity == least or (flexure and not section):
            raise NoSolutionError("no state of the web is in equilibrium at its axial strain")
        values: dict[str, Any] = {
            "shear_capacity": capacity,
            "mode": "flexure" if flexure else "shear",
            "flexural_limit": bending.flexural_limit,
            "web_capacity": last.web.shear,
            "web_failure": last.mode,
            "web_failure_angle": last.web.element.quantities()["angle"],
            "pull_out_stress": column.sci,
            "cracking_stress": column.fcr,
        }
        warnings = [*self._caveats(member, capacity, bending), *assumptions(member, law)]

        steps = [
            Step(shear, web, found)
            for shear in np.linspace(least, capacity, _STEPS + 1)[1:].tolist()
            if (found := limit(shear))
            and (web := web_carrying(column, strain(shear), shear, found.web))
        ]
        rows = [_quantities(step, section) for step in steps]
        marks = {}
        if steps and steps[-1].shear == capacity:
            values |= {name: value for name, value in rows[-1].items() if name != "shear"}
            marks["flexure" if flexure else last.mode] = (rows[-1]["shear_strain"], capacity)
        else:
            warnings.append(
                "no solution for the web was found at the capacity, so the curves stop before it"
            )
        if not steps:
            return Result(values, warnings=warnings)
        strips = Strips(member)
        arrays = partial(_arrays, steps, section, strips.share(column.b, 0.0, column.h0))
        charts = [Chart("web_shear_strain", "shear", marks), Chart("shear", "web_capacity")]
        fields = section_fields(strips.fibres, len(steps), arrays)
        return Result(values, curves_of(rows), warnings, fields, charts=charts)

    def _by_equation_24(self, column: Column, shear: float) -> float:
        return equation_24(column, shear) * (1.0 if self.axial_strain == "eq24-tension" else -1.0)

    def _caveats(self, member: Member, capacity: float, bending: Bending) -> Iterator[str]:
        yield from safety_warnings(member)
        if self.axial_strain != "section":
            yield (
                "eq. 24 is for comparison with the paper only: it almost ignores the moment, and "
                f"the flexural limit of {bending.flexural_limit / 1e3:.4g} kN is "
                + ("exceeded" if capacity > bending.flexural_limit else "not applied")
            )


def _last_shear_carried(
    limit: Callable[[float], Failure | None], least: float, most: float
) -> float:
    """Raise V until the web, at the axial strain that V causes, first fails to carry it."""

    def carried(shear: float) -> bool:
        return (found := limit(shear)) is not None and found.web.shear >= shear

    inside = least
    for shear in np.linspace(least, most, _STEPS + 1)[1:].tolist():
        if not carried(shear):
            return edge(carried, inside, shear)
        inside = shear
    return most


def _quantities(step: Step, section: Bending | None) -> dict[str, float]:
    return {
        "shear": step.shear,
        "web_capacity": step.limit.web.shear,
        **step.web.element.quantities(),
        **(section.quantities(step.shear) if section else {}),
    }


def _arrays(
    steps: Sequence[Step], section: Bending | None, share: Floats, index: int
) -> dict[str, Any]:
    step = steps[index]
    return {**(section.arrays(step.shear) if section else {}), **step.web.element.arrays(share)}
