"""Finding laws and methods by entry point. Only the name asked for is imported."""

from functools import cache
from typing import TYPE_CHECKING, TypeVar

from fibersec.errors import PluginError, plugin_line, suggest

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

LAWS = "fibersec.materials"
METHODS = "fibersec.methods"
DEFAULTS = "fibersec.defaults"
CODES = "fibersec.codes"
GRADES = "fibersec.grades"
_NOUNS = {
    LAWS: "law",
    METHODS: "method",
    DEFAULTS: "set of defaults",
    CODES: "design code",
    GRADES: "grade table",
}

T = TypeVar("T")


@cache
def installed() -> dict[str, dict[str, list["EntryPoint"]]]:
    """Group, then name, then every entry point that claims the name."""
    import logging
    from importlib.metadata import distributions

    groups: dict[str, dict[str, list[EntryPoint]]] = {group: {} for group in _NOUNS}
    seen = set()
    for distribution in distributions():
        try:
            entries = [entry for entry in distribution.entry_points if entry.group in groups]
        except (TypeError, ValueError) as error:
            logging.getLogger("fibersec").warning(
                "The entry points of %s are unreadable: %s", distribution.name, error
            )
            continue
        # A package can be on the path twice; the first is the one that Python imports.
        if entries and distribution.name not in seen:
            seen.add(distribution.name)
            for entry in entries:
                groups[entry.group].setdefault(entry.name, []).append(entry)
    return groups


def names(group: str) -> list[str]:
    return sorted(installed()[group])


def packages(group: str, name: str) -> list[str]:
    """The distributions that register `name`."""
    return sorted(entry.dist.name for entry in installed()[group][name] if entry.dist)


def load(group: str, name: str, base: type[T]) -> type[T]:
    """The class registered as `name`, which must derive from `base`."""
    plugin = _import(group, name)
    if not (isinstance(plugin, type) and issubclass(plugin, base)):
        raise PluginError(f"{_title(group, name)} is not a {base.__name__}")
    return plugin


@cache
def _import(group: str, name: str) -> object:
    if name not in installed()[group]:
        installed.cache_clear()  # it may have been installed since, as happens in a notebook
    entries = installed()[group].get(name)
    if not entries:
        raise PluginError(f"unknown {_NOUNS[group]} {name!r}. {suggest(name, names(group))}")
    if len(entries) > 1:
        owners = " and ".join(packages(group, name))
        raise PluginError(f"{_NOUNS[group]} {name!r} is registered by {owners}; uninstall one")
    try:
        return entries[0].load()
    except (Exception, SystemExit) as error:
        line = plugin_line(error, entries[0].module.partition(".")[0])
        cause = f"{type(error).__name__}: {error}" + (f" ({line})" if line else "")
        raise PluginError(f"{_title(group, name)} failed to load: {cause}") from error


def _title(group: str, name: str) -> str:
    return f"{_NOUNS[group]} {name!r} of package {packages(group, name)[0]}"
