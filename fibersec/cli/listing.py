"""`fibersec list`."""

from fibersec import plugins
from fibersec.analysis.method import Method
from fibersec.cli.terminal import say, show_table
from fibersec.errors import PluginError
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import UniaxialLaw

_KINDS = {"Laws": UniaxialLaw, "Membrane laws": MembraneLaw, "Methods": Method}


def list_plugins() -> None:
    rows: dict[str, list[tuple[str, str, str]]] = {title: [] for title in (*_KINDS, "Broken")}
    for group in (plugins.LAWS, plugins.METHODS):
        for name in plugins.names(group):
            title, summary = _classify(group, name)
            rows[title].append((name, ", ".join(plugins.packages(group, name)), summary))
    for title, found in rows.items():
        if found:
            say(title)
            show_table(("", "", ""), found)


def _classify(group: str, name: str) -> tuple[str, str]:
    try:
        plugin = plugins.load(group, name, object)
    except PluginError as error:
        return "Broken", str(error)
    for title, base in _KINDS.items():
        if issubclass(plugin, base) and (base is Method) == (group == plugins.METHODS):
            return title, (plugin.__doc__ or "").strip().partition("\n")[0]
    return "Broken", f"{plugin.__name__} is not of a kind that belongs in {group}"
