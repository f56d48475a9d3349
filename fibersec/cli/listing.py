"""`fibersec list`."""

from fibersec import plugins
from fibersec.analysis import plugin_kinds
from fibersec.cli.terminal import say, show_table
from fibersec.errors import PluginError
from fibersec.parameters.introspection import class_doc


def list_plugins() -> None:
    titles = {kind: f"{kind.capitalize()}s" for kind in plugin_kinds.KINDS}
    rows: dict[str, list[tuple[str, str, str]]] = {t: [] for t in (*titles.values(), "Broken")}
    for group, name in plugin_kinds.entries():
        try:
            plugin = plugin_kinds.load(group, name)
            title, summary = titles[plugin.kind], "".join(class_doc(plugin.cls)[:1])
        except PluginError as error:
            title, summary = "Broken", str(error)
        rows[title].append((name, ", ".join(plugins.packages(group, name)), summary))
    for title, found in rows.items():
        if found:
            say(title)
            show_table(("", "", ""), found)
