"""The report of a table."""

from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from fibersec.analysis.method import Method
from fibersec.batch.comparison import LEFT_OUT, Comparison
from fibersec.batch.csv_output import Record
from fibersec.batch.select_methods import Chosen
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
) -> None:
    statistics = {column: comparison.statistics(column) for column in (None, *by)}
    records = list(islice(comparison, _MOST_ROWS))
    rows = list(islice(members, _MOST_ROWS)) if table.is_file() else []
    write_page(
        path,
        "table.html",
        [table],
        title=table.name,
        methods=[
            (label, method.citation, parameter_rows(method, "si"))
            for label, method in methods.items()
            if isinstance(method, Method)
        ],
        statistics=statistics,
        figures=comparison.plot() if any(s.count for s in statistics[None]) else {},
        records=records,
        total=sum(1 for _ in comparison),
        notes=_numbered(records),
        left_out=LEFT_OUT,
        rows=rows,
        columns=list(dict.fromkeys(k for row in rows for k, cell in row.cells.items() if cell)),
    )


def _numbered(records: Iterable[Record]) -> dict[str, int]:
    """Many rows have the same warnings, so each text is printed once and cited by number."""
    texts = dict.fromkeys(r["message"] for r in records if r["status"] == "ok" and r["message"])
    return {text: number for number, text in enumerate(texts, start=1)}
