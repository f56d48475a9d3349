"""Columns of numbers from a table, for plugins that read files of their own."""

from collections.abc import Collection, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any

from fibersec.errors import InputError, located
from fibersec.parameters.dataframe import table_source
from fibersec.parameters.size_limits import at_most
from fibersec.readers.tables.find_header import MissingColumnError, Table, open_table
from fibersec.readers.tables.headings import Column, Layout

if TYPE_CHECKING:
    from pandas import DataFrame


def read_columns(
    path: "str | PathLike[str] | DataFrame",
    units: Mapping[str, str | None] | Sequence[Mapping[str, str | None]],
    *,
    optional: Collection[str] = (),
    labels: Collection[str] = (),
    aliases: Mapping[str, Sequence[str]] | None = None,
    encoding: str | None = None,
) -> dict[str, list[Any]]:
    """Read columns of a CSV file, an xlsx file or a DataFrame, with the rules of member tables.

    - `units` maps each column name to the unit wanted, or to None for no conversion. For example,
      `{"force_kn": "N"}` also finds the heading "Force (kip)". If `units` is a list of such
      mappings, the first one that matches the file is used.
    - `optional` names the columns of numbers that may be missing.
    - `labels` names columns of text, which may also be missing.
    - `aliases` maps a column name to other accepted names.
    - `encoding` is the text encoding of a CSV file.
    """

    def column(name: str, **how: Any) -> Column:
        return Column(name, aliases=tuple((aliases or {}).get(name, ())), **how)

    texts, missing = [column(name, is_text=True) for name in labels], []
    with located(source := table_source(path)):
        for form in [units] if isinstance(units, Mapping) else units:
            numbers = [column(n, unit=unit, required=n not in optional) for n, unit in form.items()]
            try:
                with open_table(source, Layout(numbers + texts), encoding=encoding) as table:
                    return _columns(table)
            except MissingColumnError as error:
                missing.append(str(error))
        raise InputError("; or else ".join(missing))


def _columns(table: Table) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for count, (number, cells, fault) in enumerate(table.records, 1):
        at_most(count, "rows of a curve or of loads")
        with located(f"row {number}"):
            if fault:
                raise InputError(fault)
            for heading in table.found.values():
                text = cells[heading.key]
                value = text if heading.column.is_text else heading.number(text)
                columns.setdefault(heading.column.name, []).append(value)
    if not columns:
        raise InputError("the table has no rows")
    return columns
