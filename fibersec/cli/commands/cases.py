"""Commands on one case."""

from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Report = Annotated[
    Path | None, Option(metavar="FILE.html", help="Write an HTML report of the inputs and results.")
]


class Units(Enum):
    SI = "si"
    US = "us"


def run(
    case: Annotated[Path, Argument(help="A case file, TOML or JSON.")],
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Write curves, pictures and VTK series to this folder."),
    ] = None,
    json: Annotated[bool, Option("--json", help="Print only JSON, in N and mm.")] = False,
    report: Report = None,
    units: Annotated[Units, Option(help="Units of the summary and the report.")] = Units.SI,
    verbose: Annotated[
        bool, Option("--verbose", help="Print every value, not only the main ones.")
    ] = False,
    step: Annotated[
        int | None, Option(help="The step to show in the pictures and profiles of --out.")
    ] = None,
) -> None:
    """Run the analyses of a case file."""
    from fibersec.cli.run import run_case

    run_case(case, out, json, report, units.value, verbose, step)


def show(
    case: Annotated[Path, Argument(help="A case file, TOML or JSON.")],
    out: Annotated[
        Path | None,
        Option(
            metavar="FILE.svg",
            help="The output file; by default CASE.section.svg in the current folder.",
        ),
    ] = None,
    units: Annotated[Units, Option(help="Units of the summary and the picture.")] = Units.SI,
) -> None:
    """Draw the section of a case file, without analysing it."""
    from fibersec.cli.show import show_case

    show_case(case, out, units.value)


def view(
    series: Annotated[Path, Argument(help="A .pvd file written by `run --out`.")],
    array: Annotated[str | None, Option(metavar="NAME", help="The array to colour by.")] = None,
    step: Annotated[int | None, Option(help="The step to show first.")] = None,
    screenshot: Annotated[
        Path | None, Option(metavar="FILE.png", help="Save a picture instead of opening a window.")
    ] = None,
) -> None:
    """Show a VTK series with a step slider. Needs the extra `view`."""
    from fibersec.export.vtk import viewer

    viewer.view(series, array, step, screenshot)


def schema() -> None:
    """Print a JSON Schema of case files, for editors.

    It includes the installed plugins.
    """
    import json

    from fibersec.readers.case.schema import case_schema

    print(json.dumps(case_schema(), indent=1))


COMMANDS: list[Callable[..., None]] = [run, show, view, schema]
