"""`fibersec check`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fibersec.analysis import plugin_kinds
from fibersec.cli.description import settings_of
from fibersec.cli.terminal import say, say_wrapped
from fibersec.readers.case.load import load_case
from fibersec.testing.verdicts import verdicts


def check_plugin(name: str, given: Mapping[str, Any], case: Path | None) -> bool:
    """Whether it passes."""
    member = load_case(case).member if case else None
    passes = True
    for plugin in plugin_kinds.find(name, given):
        subject = plugin_kinds.example_of(plugin.cls, given)
        say(f"{name}, a {plugin.kind}, with {settings_of(subject) or 'its defaults'}")
        for check, fault in verdicts(subject, member):
            say_wrapped(f"FAILED: {fault}" if fault else "ok", f"  {check:<10}")
            passes &= not fault
    return passes
