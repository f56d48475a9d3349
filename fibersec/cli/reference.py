"""The reference page. `python -m fibersec.cli.reference docs/reference.md` writes it."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from fibersec import plugins
from fibersec.analysis import plugin_kinds
from fibersec.cli.description import HEADER, paragraphs, parameter_table

_OPENING = """# Reference

This page lists every built-in plugin, as `fibersec describe NAME` shows it. Units are N, mm and
MPa. A parameter without a default may be left out, unless it is marked as required.

`python -m fibersec.cli.reference docs/reference.md` writes this page from the docstrings.
"""


def reference() -> str:
    own = [entry for entry in plugin_kinds.entries() if "fibersec" in plugins.packages(*entry)]
    found = [plugin_kinds.load(*entry) for entry in own]
    blocks = []
    for kind in plugin_kinds.KINDS:
        blocks.append(f"## {kind.capitalize()}s")
        for plugin in (plugin for plugin in found if plugin.kind == kind):
            blocks += f"### {plugin.name}", *paragraphs(plugin.cls)
            if rows := parameter_table(plugin.cls):
                blocks.append("\n".join(_table(rows)))
    return _OPENING + "".join(f"\n{block}\n" for block in blocks)


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    for cells in (HEADER, ["---"] * len(HEADER), *((f"`{name}`", *rest) for name, *rest in rows)):
        yield "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), encoding="utf-8")
