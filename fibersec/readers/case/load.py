"""Case files: TOML, or JSON of the same shape. They hold data only, and never run code."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from annotated_types import Gt

from fibersec import plugins
from fibersec.analysis.method import Method, make_method
from fibersec.errors import InputError, located, suggest
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.grades import find_grade
from fibersec.model.material import Material
from fibersec.model.member import Member
from fibersec.model.section import Section
from fibersec.model.workload import check_workload
from fibersec.parameters.base import Parameters, build
from fibersec.parameters.size_limits import at_most
from fibersec.quantities import Force
from fibersec.readers.case.section import read_section
from fibersec.readers.case.syntax import parse
from fibersec.readers.keys import as_table, entries, take, take_name
from fibersec.readers.paths import with_paths

FORMAT = 1
_KEYS = ("$schema", "format", "title", "materials", "section", "member", "test", "analyses")


@dataclass(frozen=True)
class Case:
    """The contents of a case file: a member and its analyses."""

    member: Member
    """The section with its loading."""
    analyses: tuple[Method, ...]
    """The methods to run, with their options, in the order of the file."""
    materials: Mapping[str, Material]
    """The materials, by name."""
    title: str = ""
    """Title shown in summaries and reports."""
    tested_shear: float | None = None
    """A measured shear capacity to show beside the results. The methods do not use it."""

    @property
    def section(self) -> Section:
        """The section of the member."""
        return self.member.section


def analysis_labels(names: Sequence[str]) -> list[str]:
    """Each method's name, with the analysis's number if the method is used more than once."""
    return [f"{name}-{n}" if names.count(name) > 1 else name for n, name in enumerate(names)]


def load_case(path: str | PathLike[str]) -> Case:
    """Read the TOML or JSON case file at `path`, and return a `Case`.

    The whole file is checked, including the options of its analyses. No analysis is run.
    """
    with located(path):
        return read_case(parse(Path(path)), Path(path).parent)


def read_case(data: Mapping[str, Any], folder: Path) -> Case:
    """The files that the case names are looked for in `folder`."""
    data = dict(data)
    version = data.get("format")
    if type(version) is not int or version != FORMAT:
        found = "missing" if version is None else repr(version)
        raise InputError(f"format is {found}; this version of fibersec reads format = {FORMAT}")
    for key in data.keys() - set(_KEYS):
        raise InputError(f"unknown key {key!r}. {suggest(key, _KEYS)}")
    materials = dict(_materials(take(data, "materials"), folder))
    section = read_section(take(data, "section"), materials, folder)
    with located("member"):
        table = as_table(data.get("member", {}))
        member = build(Member, {"section": section, **table})
    with located("test"):
        tested = build(Measurement, as_table(data["test"])).shear if "test" in data else None
    analyses = []
    for place, table in entries(data, "analyses"):
        with located(place):
            name = take_name(table, "method")
            kind = plugins.load(plugins.METHODS, name, Method)  # type: ignore[type-abstract]
            analyses.append(make_method(kind, with_paths(kind, table, folder)))
            check_workload(section, analyses[-1])
    return Case(member, tuple(analyses), materials, str(data.get("title", "")), tested)


@dataclass(frozen=True)
class Measurement(Parameters):
    shear: Annotated[Force, Gt(0)]
    """The measured capacity."""


def _materials(tables: Any, folder: Path) -> Iterator[tuple[str, Material]]:
    with located("materials"):
        named = as_table(tables)
    at_most(len(named), "materials")
    for name, entry in named.items():
        with located(f"materials.{name}"):
            table = as_table(entry)
            if "grade" in table and "law" not in table:
                table["law"] = find_grade(table["grade"])[1]["law"]
            kind = plugins.load(plugins.LAWS, take_name(table, "law"), UniaxialLaw)
            if "membrane" in table:
                table["membrane"] = _membrane(table["membrane"], folder)
            material = Material.of(kind, name, **with_paths(kind, table, folder))
        yield name, material


def _membrane(choice: Any, folder: Path) -> Any:
    if not (isinstance(choice, dict) and isinstance(choice.get("law"), str)):
        return choice
    with located("membrane"):
        kind = plugins.load(plugins.LAWS, choice["law"], MembraneLaw)  # type: ignore[type-abstract]
        return with_paths(kind, choice, folder)
