"""Commands on many members."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fibersec.cli.commands.cases import Report, Units

DEFAULT_METHOD = "capacity"

Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="OPTION=VALUE", help="An option; METHOD.OPTION sets it for one."),
]
Out = Annotated[Path | None, Option(metavar="FILE.csv", help="Write every row here.")]
Plots = Annotated[Path | None, Option(metavar="DIR", help="Write plots here.")]
Resume = Annotated[bool, Option("--resume", help="Finish a run that was stopped.")]
Jobs = Annotated[int, Option(metavar="N", min=1, help="Use so many processes.")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Use a Dask cluster. Needs the extra `cluster`.")
]


def table(
    file: Annotated[Path, Argument(help="A member table, CSV or xlsx.")],
    method: Annotated[
        list[str], Option(metavar="NAME", help="A method, or `all`; repeat for several.")
    ] = [DEFAULT_METHOD],  # noqa: B006
    settings: Settings = None,
    by: Annotated[
        list[str] | None, Option(metavar="COLUMN", help="Also give statistics by this column.")
    ] = None,
    out: Out = None,
    plots: Plots = None,
    report: Report = None,
    resume: Resume = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    column: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=HEADING", help="Read this heading as that column; repeat for several."
        ),
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="Of a CSV file, such as cp1251 or shift_jis.")
    ] = None,
    units: Annotated[Units, Option(help="Of the summary, the report and the plots.")] = Units.SI,
) -> None:
    """Predict each member of a table, and compare with the tests."""
    from fibersec.cli.batch import running
    from fibersec.cli.table import run_table

    runner = running(out, resume, jobs, scheduler)
    reading = column or [], encoding
    run_table(file, method, settings or [], by or [], plots, report, runner, *reading, units.value)


def study(
    case: Annotated[Path, Argument(help="A case file, TOML or JSON.")],
    vary: Annotated[
        list[str],
        Option(
            metavar="KEY=VALUES",
            help="An input such as materials.concrete.fc, and 30,40,50 or FIRST:LAST:COUNT or "
            "a distribution such as 'lognorm(mean=40, cov=0.15)'; repeat for several.",
        ),
    ],
    samples: Annotated[
        int | None, Option(metavar="N", help="Of the distributions; 1000 by default.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Of the Latin hypercube.")] = 0,
    method: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Run this in place of the case's analyses and their options."),
    ] = None,
    settings: Settings = None,
    value: Annotated[
        list[str] | None, Option(metavar="NAME", help="A result to sum up; repeat for several.")
    ] = None,
    out: Out = None,
    plots: Plots = None,
    resume: Resume = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    units: Annotated[Units, Option(help="Of the summary and the plots.")] = Units.SI,
) -> None:
    """Run a case over a grid of inputs, or over samples of them."""
    from fibersec.cli.batch import running
    from fibersec.cli.study import run_and_show

    runner = running(out, resume, jobs, scheduler)
    run_and_show(
        case, vary, samples, seed, method, settings or [], value or [], plots, runner, units.value
    )


def validate(
    method: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this method; repeat for several.")
    ] = None,
) -> None:
    """Run each paper's method on that paper's specimens."""
    from fibersec.cli.validate import run_validation

    run_validation(method or [])


COMMANDS: list[Callable[..., None]] = [table, study, validate]
