"""The `fibersec` program."""

import atexit
import gc
import sys
from typing import Annotated, NoReturn

import typer
from typer import Option

from fibersec.cli.commands import batches, cases, plugins
from fibersec.cli.terminal import plain
from fibersec.errors import FibersecError, NoSolutionError, explain, plugin_line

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
    Exit status: 0 success, 1 an analysis has no solution, 2 invalid input, 3 an internal error.
    """


for command in (*cases.COMMANDS, *batches.COMMANDS, *plugins.COMMANDS):
    app.command(command.__name__.rstrip("_"))(command)


def main() -> None:
    atexit.register(gc.freeze)  # collecting numba's objects would take a tenth of a short run
    for stream in (sys.stdout, sys.stderr):
        # A console that cannot show a name must not stop the run.
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    try:
        app(prog_name="fibersec")
    except FibersecError as error:
        _stop(str(error), 1 if isinstance(error, NoSolutionError) else 2)
    except Exception as error:
        if isinstance(error, OSError | MemoryError) or plugin_line(error):
            _stop(explain(error), 2)
        sys.excepthook(type(error), error, error.__traceback__)  # for the report of the fault
        _stop(explain(error), 3)


def _stop(message: str, status: int) -> NoReturn:
    print(*map(plain, f"error: {message}".split("\n")), sep="\n", file=sys.stderr)
    sys.exit(status)
