"""`fibersec describe`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fibersec.analysis import plugin_kinds
from fibersec.batch.attempt import caught
from fibersec.cli.description import HEADER, paragraphs, parameter_table, settings_of
from fibersec.cli.terminal import say, say_wrapped, show_table
from fibersec.errors import FibersecError, InputError


def describe_plugin(name: str, plot: Path | None, given: Mapping[str, Any]) -> None:
    found = plugin_kinds.find(name)
    laws = [plugin for plugin in found if plugin.kind.endswith("law")]
    if plot is not None and not laws:
        raise InputError(f"{name} is a {found[0].kind}, and --plot draws laws")
    if given and plot is None:
        raise InputError("--set gives the parameters for --plot; add --plot FILE.png")
    for plugin in found:
        say(f"{name}: a {plugin.kind} of the package {plugin.package}")
        for paragraph in paragraphs(plugin.cls):
            say_wrapped(paragraph, "  ")
        say()
        if rows := parameter_table(plugin.cls):
            show_table(HEADER, rows)
            say()
    if plot is not None:
        _plot(name, plugin_kinds.example_of(laws[0].cls, given), plot)


def _plot(name: str, law: Any, path: Path) -> None:
    from fibersec.export.plots.laws import draw_law
    from fibersec.export.plots.result import save_figure

    title = f"{name}: {settings_of(law)}".removesuffix(": ")
    figure = caught(lambda: draw_law(law, title))
    if isinstance(figure, FibersecError):
        raise figure
    save_figure(figure, path)
    say(f"{path} shows {title}")
