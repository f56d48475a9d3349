"""The installed plugins by kind, and an example of each."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from fibersec import plugins
from fibersec.analysis.design_code import DesignCode
from fibersec.analysis.method import Method
from fibersec.errors import InputError, PluginError, suggest
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.grades import GradeTable
from fibersec.parameters.base import build, fields_of, is_required

_GROUPS: dict[str, dict[str, type]] = {
    plugins.LAWS: {"law": UniaxialLaw, "membrane law": MembraneLaw},
    plugins.METHODS: {"method": Method},
    plugins.CODES: {"design code": DesignCode},
    plugins.GRADES: {"grade table": GradeTable},
}
KINDS = {kind: base for kinds in _GROUPS.values() for kind, base in kinds.items()}
_TYPICAL = {
    "fc": 40.0,
    "fcu": 50.0,
    "ft_cr": 3.0,
    "ft_split": 3.5,
    "modulus": 33_000.0,
    "fr1": 4.0,
    "fr3": 3.5,
    "fy": 500.0,
    "fu": 600.0,
}


class Plugin(NamedTuple):
    name: str
    kind: str
    cls: Any
    package: str


def entries() -> Iterator[tuple[str, str]]:
    """The group and name of everything that is registered, whether or not it loads."""
    return ((group, name) for group in _GROUPS for name in plugins.names(group))


def load(group: str, name: str) -> Plugin:
    cls = plugins.load(group, name, object)
    for kind, base in _GROUPS[group].items():
        if issubclass(cls, base):
            return Plugin(name, kind, cls, plugins.packages(group, name)[0])
    raise PluginError(f"{cls.__name__} is not of a kind that belongs in {group}")


def find(name: str, keys: Mapping[str, Any] = {}) -> list[Plugin]:
    """Plugins of several kinds may share a name; parameters that only one takes choose that one."""
    found = [load(*entry) for entry in entries() if entry[1] == name]
    if not found:
        known = {other for _, other in entries()}
        raise PluginError(f"no law or method {name!r} is installed. {suggest(name, known)}")
    return [plugin for plugin in found if keys.keys() <= fields_of(plugin.cls).keys()] or found


def example_of(cls: Any, given: Mapping[str, Any]) -> Any:
    """An instance with what is given, then the class's `example`, then typical strengths."""
    required = [name for name, field in fields_of(cls).items() if is_required(field)]
    typical = {name: _TYPICAL[name] for name in required if name in _TYPICAL}
    values = {**typical, **cls.example, **given}
    if missing := [name for name in required if name not in values]:
        raise InputError(
            f"{cls.__name__} has no example value of {', '.join(missing)}: give one, or declare "
            f'it in the class as example = {{"{missing[0]}": ...}}'
        )
    return build(cls, values)
