"""Commands about plugins."""

from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

Name = Annotated[str, Argument(help="Name of a law, method, design code or grade table.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="Set a parameter, instead of its example value."),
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
    plot: Annotated[
        Path | None, Option(metavar="FILE.png", help="Plot the law to this file.")
    ] = None,
    settings: Settings = None,
) -> None:
    """Show a plugin's parameters, source and tested range."""
    from fibersec.cli.batch import options_of
    from fibersec.cli.describe import describe_plugin

    describe_plugin(name, plot, options_of(settings or []))


def new(
    kind: Annotated[Kind, Argument(help="The kind of plugin.")],
    name: Annotated[str, Argument(help="Name of the plugin and its folder, such as my-law.")],
) -> None:
    """Create a plugin package with an example, a case and a test."""
    from fibersec.cli.scaffold import write_package

    write_package(kind.value, name)


def check(
    name: Name,
    settings: Settings = None,
    case: Annotated[
        Path | None, Option(metavar="FILE", help="Test a method on the member of this case file.")
    ] = None,
) -> None:
    """Test a plugin for common faults. The exit status is 1 if any is found."""
    from fibersec.cli.batch import options_of
    from fibersec.cli.check import check_plugin

    if not check_plugin(name, options_of(settings or []), case):
        raise Exit(1)


COMMANDS: list[Callable[..., None]] = [list_, describe, new, check]
