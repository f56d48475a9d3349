"""`fibersec list`."""

from fibersec import plugins
from fibersec.analysis.method import Method
from fibersec.cli.terminal import say, show_table
from fibersec.errors import PluginError
from fibersec.laws.uniaxial import UniaxialLaw


def list_plugins() -> None:
    kinds: list[tuple[str, str, type]] = [
        ("Laws", plugins.LAWS, UniaxialLaw),
        ("Methods", plugins.METHODS, Method),
    ]
    for title, group, base in kinds:
        say(title)
        rows = [
            (name, ", ".join(plugins.packages(group, name)), _summary(group, name, base))
            for name in plugins.names(group)
        ]
        show_table(("", "", ""), rows)


def _summary(group: str, name: str, base: type) -> str:
    try:
        return (plugins.load(group, name, base).__doc__ or "").strip().partition("\n")[0]
    except PluginError as error:
        return f"BROKEN: {error}"
