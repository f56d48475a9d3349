"""Commands on many members."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fibersec.cli.commands.cases import Report, Units

DEFAULT_METHOD = "capacity"

Settings = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="OPTION=VALUE",
        help="Set an option of the methods. METHOD.OPTION=VALUE sets it for one method.",
    ),
]
Out = Annotated[Path | None, Option(metavar="FILE.csv", help="Write all results to this CSV file.")]
Plots = Annotated[Path | None, Option(metavar="DIR", help="Write plots to this folder.")]
Resume = Annotated[
    bool, Option("--resume", help="Continue an interrupted run with the same --out.")
]
Jobs = Annotated[int, Option(metavar="N", min=1, help="Number of parallel processes.")]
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
            metavar="NAME=HEADING",
            help="Read the column with this HEADING as NAME; repeat for several.",
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        Option(metavar="NAME", help="Text encoding of a CSV file, such as cp1251 or shift_jis."),
    ] = None,
    units: Annotated[Units, Option(help="Units of the summary, report and plots.")] = Units.SI,
) -> None:
    """Predict the shear capacity of each member in a table.

    If the table has test results, the predictions are compared with them.
    """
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
            help="An input to vary; repeat for several. KEY is a key of the case file, such as "
            "materials.concrete.fc. VALUES is a list (30,40,50), a range (FIRST:LAST:COUNT) or "
            "a distribution such as 'lognorm(mean=40, cov=0.15)'.",
        ),
    ],
    samples: Annotated[
        int | None, Option(metavar="N", help="Number of random samples; 1000 by default.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Random seed of the samples.")] = 0,
    method: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Run this method instead of the analyses of the case."),
    ] = None,
    settings: Settings = None,
    value: Annotated[
        list[str] | None, Option(metavar="NAME", help="A result to summarise; repeat for several.")
    ] = None,
    out: Out = None,
    plots: Plots = None,
    resume: Resume = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    units: Annotated[Units, Option(help="Units of the summary and the plots.")] = Units.SI,
) -> None:
    """Run a case over a grid or random samples of its inputs."""
    from fibersec.cli.batch import running
    from fibersec.cli.study import run_and_show

    runner = running(out, resume, jobs, scheduler)
    run_and_show(
        case, vary, samples, seed, method, settings or [], value or [], plots, runner, units.value
    )


def validate(
    method: Annotated[
        list[str] | None, Option(metavar="NAME", help="Run only this method; repeat for several.")
    ] = None,
) -> None:
    """Run each published method on the specimens of its paper."""
    from fibersec.cli.validate import run_validation

    run_validation(method or [])


COMMANDS: list[Callable[..., None]] = [table, study, validate]
