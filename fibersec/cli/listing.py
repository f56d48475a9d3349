"""`fibersec list`."""

from fibersec import catalogue, plugins
from fibersec.cli.terminal import say, show_table
from fibersec.errors import PluginError
from fibersec.metadata import class_doc


def list_plugins() -> None:
    titles = {kind: f"{kind.capitalize()}s" for kind in catalogue.KINDS}
    rows: dict[str, list[tuple[str, str, str]]] = {t: [] for t in (*titles.values(), "Broken")}
    for group, name in catalogue.entries():
        try:
            plugin = catalogue.load(group, name)
            title, summary = titles[plugin.kind], "".join(class_doc(plugin.cls)[:1])
        except PluginError as error:
            title, summary = "Broken", str(error)
        rows[title].append((name, ", ".join(plugins.packages(group, name)), summary))
    for title, found in rows.items():
        if found:
            say(title)
            show_table(("", "", ""), found)
