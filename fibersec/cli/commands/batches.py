"""Commands on many members."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def table(
    file: Annotated[Path, Argument(help="A member table, CSV or xlsx.")],
    method: Annotated[list[str], Option(metavar="NAME", help="A method; repeat for several.")],
    settings: Annotated[
        list[str] | None,
        Option("--set", metavar="OPTION=VALUE", help="An option; METHOD.OPTION sets it for one."),
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE.csv", help="Write every row here.")] = None,
) -> None:
    """Predict each member of a table, and compare with the tests."""
    from fibersec.cli.table import run_table

    run_table(file, method, settings or [], out)


COMMANDS: list[Callable[..., None]] = [table]
