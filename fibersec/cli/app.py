"""The commands and their options. Each imports its work on use, so that --help is instant."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from fibersec.errors import FibersecError, NoSolutionError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"fibersec {version('fibersec')}")
        raise typer.Exit


@app.callback()
def _(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Analyse beam and column sections under axial force, bending and shear.

    Input is in N, mm and MPa, with tension positive.
    Exit status: 0 done, 1 an analysis has no solution, 2 bad input.
    """


@app.command()
def run(
    case: Annotated[Path, Argument(help="A case file, TOML or JSON.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write curves, pictures and VTK series here.")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print only JSON, in N and mm.")] = False,
) -> None:
    """Run the analyses of a case file."""
    from fibersec.cli.run import run_case

    run_case(case, out, json)


@app.command()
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


@app.command("list")
def list_() -> None:
    """List the installed laws and methods."""
    from fibersec.cli.listing import list_plugins

    list_plugins()


@app.command()
def view(
    series: Annotated[Path, Argument(help="A .pvd file written by `run --out`.")],
    array: Annotated[str | None, Option(metavar="NAME", help="The array to colour by.")] = None,
    step: Annotated[int | None, Option(help="The step to show first.")] = None,
    screenshot: Annotated[
        Path | None, Option(metavar="FILE.png", help="Save a picture instead of opening a window.")
    ] = None,
) -> None:
    """Show a VTK series with a step slider. Needs the extra `view`."""
    from fibersec.export import viewer

    viewer.view(series, array, step, screenshot)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console that cannot show a name must not stop the run.
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    try:
        app(prog_name="fibersec")
    except FibersecError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1 if isinstance(error, NoSolutionError) else 2)
