"""Commands about plugins."""

from collections.abc import Callable


def list_() -> None:
    """List the installed laws and methods."""
    from fibersec.cli.listing import list_plugins

    list_plugins()


COMMANDS: list[Callable[..., None]] = [list_]
