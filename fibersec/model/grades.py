"""Named materials. The tables are plugins."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from fibersec import plugins
from fibersec.errors import InputError, PluginError, suggest
from fibersec.parameters.base import Parameters


@dataclass(frozen=True)
class GradeTable(Parameters):
    """The material grades of one family of standards. Subclass it, and fill in `grades`."""

    citation: ClassVar[str] = ""
    """The standards that define the grades."""
    example: ClassVar[Mapping[str, Any]] = {}
    """Parameters with which `fibersec check` tests the table."""
    grades: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    """For each grade, a `law` and its parameters, with characteristic or specified strengths."""


def find_grade(name: Any) -> tuple[str, Mapping[str, Any]]:
    """The grade's name as its table spells it, and its entry. Case and spaces are ignored."""
    if not isinstance(name, str):
        raise InputError(f"grade: should be a name in quotes (got {name!r})")
    tables, faults = {}, []
    for title in plugins.names(plugins.GRADES):
        try:
            tables[title] = plugins.load(plugins.GRADES, title, GradeTable).grades
        except PluginError as error:  # it must not take the other tables with it
            faults.append(f" The {error}")
    wanted = _folded(name)
    found = {title: own for title in tables for own in tables[title] if _folded(own) == wanted}
    if not found:
        known = [own for table in tables.values() for own in table]
        raise InputError(f"unknown grade {name!r}. {suggest(name, known)}{''.join(faults)}")
    if len(found) > 1:
        raise PluginError(f"grade {name!r} is in the tables {' and '.join(found)}; uninstall one")
    ((title, own),) = found.items()
    return own, tables[title][own]


def _folded(name: str) -> str:
    return name.replace(" ", "").casefold()
