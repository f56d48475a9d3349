"""The report of a case."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import shapely

from fibersec.batch.attempt import caught
from fibersec.errors import FibersecError
from fibersec.export.formatting import with_unit
from fibersec.export.plots.laws import draw_law
from fibersec.export.sketch import sketch
from fibersec.export.units import NOTES, System
from fibersec.export.warning_kinds import split
from fibersec.fields.material_names import name_among
from fibersec.readers.case.load import Case
from fibersec.report.capacities import Outcome, capacity_table, case_notices, labels
from fibersec.report.inputs import derived_rows, parameter_rows, plugin_name
from fibersec.report.page import write_page
from fibersec.report.verdicts import case_verdict, verdict_rows


def write_case_report(
    path: Path, case: Case, outcomes: Sequence[Outcome], inputs: Sequence[Path], system: System
) -> None:
    section, show = case.section, partial(with_unit, system=system, digits=6)
    materials, length = section.all_materials, partial(show, unit="mm")

    def curve(law: Any) -> Any:
        """A law that cannot be drawn must not cost the report."""
        figure = caught(lambda: draw_law(law, "", system))
        return None if isinstance(figure, FibersecError) else figure

    doubts, assumptions = split(case_notices(case, outcomes))
    write_page(
        path,
        "case.html",
        inputs,
        title=case.title or inputs[0].name,
        case=case,
        materials=materials,
        material_name=partial(name_among, materials),
        analyses=list(zip(labels(case), case.analyses, outcomes, strict=True)),
        capacities=capacity_table(case, outcomes, system),
        verdicts=verdict_rows(case, outcomes),
        case_verdict=case_verdict,
        doubts=doubts,
        assumptions=assumptions,
        without_warnings=partial(replace, warnings=()),
        drawing=sketch(section.regions, section.bars, materials, section.origin, length),
        derived=list(derived_rows(case.member, system)),
        system=system,
        note=NOTES[system],
        show=show,
        curve=curve,
        corners=_corners,
        name_of=plugin_name,
        given=lambda part, *without: parameter_rows(part, system, without, defaults=False),
        parameters=lambda instance, *without: parameter_rows(instance, system, without),
    )


def _corners(polygon: Any) -> list[list[tuple[float, ...]]]:
    """Of the outline, then of each hole."""
    rings = shapely.get_rings(shapely.get_parts(polygon))
    return [list(ring.coords)[:-1] for ring in rings]
