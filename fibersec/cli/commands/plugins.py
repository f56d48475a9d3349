"""Commands about plugins."""

from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

Name = Annotated[str, Argument(help="A law, a method, a design code or a grade table.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="A parameter, in place of the example's."),
]


class Kind(Enum):
    LAW = "law"
    MEMBRANE = "membrane"
    METHOD = "method"


def list_() -> None:
    """List the installed laws, methods, design codes and grade tables."""
    from fibersec.cli.listing import list_plugins

    list_plugins()


def describe(
    name: Name,
    plot: Annotated[Path | None, Option(metavar="FILE.png", help="Draw the law here.")] = None,
    settings: Settings = None,
) -> None:
    """Show a plugin's parameters, source and tested range."""
    from fibersec.cli.batch import options_of
    from fibersec.cli.describe import describe_plugin

    describe_plugin(name, plot, options_of(settings or []))


def new(
    kind: Annotated[Kind, Argument(help="What the plugin is.")],
    name: Annotated[str, Argument(help="Of the plugin and of its folder, such as my-law.")],
) -> None:
    """Start a plugin: a package with an example, a case file and a test."""
    from fibersec.cli.scaffold import write_package

    write_package(kind.value, name)


def check(
    name: Name,
    settings: Settings = None,
    case: Annotated[
        Path | None, Option(metavar="FILE", help="Try a method on this case file's member.")
    ] = None,
) -> None:
    """Look for the usual faults in a plugin. Exit status 1 if it has any."""
    from fibersec.cli.batch import options_of
    from fibersec.cli.check import check_plugin

    if not check_plugin(name, options_of(settings or []), case):
        raise Exit(1)


COMMANDS: list[Callable[..., None]] = [list_, describe, new, check]
