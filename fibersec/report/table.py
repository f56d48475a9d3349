"""The report of a table."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path

from fibersec.analysis.method import Method
from fibersec.batch.comparison import LEFT_OUT, Comparison
from fibersec.batch.select_methods import Chosen
from fibersec.export.units import NOTES, System, readable
from fibersec.export.warning_kinds import Notice, split
from fibersec.readers.tables.member_table import Row
from fibersec.report.inputs import parameter_rows
from fibersec.report.page import write_page

_MOST_ROWS = 5000


def write_table_report(
    path: Path,
    table: Path,
    members: Iterable[Row],
    comparison: Comparison,
    methods: Chosen,
    by: Sequence[str],
    system: System,
) -> None:
    statistics = {
        column and comparison._heading(column, system): comparison.statistics(column, system)
        for column in (None, *by)
    }
    counts = comparison._warning_counts()
    doubts, assumptions = split(counts.notices())
    labels = _labels(doubts, assumptions)
    unit, factor = readable("N", system)
    records = list(islice(comparison, _MOST_ROWS))
    rows = list(islice(members, _MOST_ROWS)) if table.is_file() else []
    write_page(
        path,
        "table.html",
        [table],
        title=table.name,
        methods=[
            (label, method.citation, parameter_rows(method, system))
            for label, method in methods.items()
            if isinstance(method, Method)
        ],
        statistics=statistics,
        figures=comparison.plot(units=system) if any(s.count for s in statistics[None]) else {},
        records=records,
        total=sum(1 for _ in comparison),
        doubts=doubts,
        assumptions=assumptions,
        labels=labels,
        cited=[
            _citations([counts.listed_as(*warning) for warning in own], labels)
            for own in islice(comparison._warnings(), _MOST_ROWS)
        ],
        unit=unit,
        per_kn=1e3 * factor,
        note=NOTES[system],
        left_out=LEFT_OUT,
        rows=rows,
        columns=list(dict.fromkeys(k for row in rows for k, cell in row.cells.items() if cell)),
    )


def _labels(doubts: Sequence[Notice], assumptions: Sequence[Notice]) -> dict[str, str]:
    """Many rows have the same warnings, so each text is printed once and cited by a label."""
    return {
        notice.text: f"{letter}{number}"
        for letter, notices in (("D", doubts), ("A", assumptions))
        for number, notice in enumerate(notices, start=1)
    }


def _citations(
    warnings: Sequence[tuple[str, list[str]]], labels: Mapping[str, str]
) -> list[tuple[str, list[str]]]:
    """A row's labels, doubts first and in order, each with the row's own numbers."""
    cited = [(labels[text], numbers) for text, numbers in warnings]
    return sorted(cited, key=lambda own: (own[0][0] != "D", int(own[0][1:])))
