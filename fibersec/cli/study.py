"""`fibersec study`."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import islice
from pathlib import Path

from fibersec.batch.runner import Runner
from fibersec.batch.sampling_plan import Design
from fibersec.batch.sensitivity import Sensitivity, Spread
from fibersec.batch.studies import Study, run_study
from fibersec.cli.batch import Failures, check_folder, options_of, pairs
from fibersec.cli.notices import show_assumptions, show_doubts
from fibersec.cli.terminal import number, say, say_wrapped, show_table
from fibersec.export.formatting import quantity, with_unit
from fibersec.export.units import NOTES, System
from fibersec.export.warning_kinds import Notice

_SHARES = (0.0, 0.05, 0.5, 0.95, 1.0)
_SHOWN_RUNS = 50
_MISSING = (
    "the statistics leave out the missing runs. If those are the weak members, the statistics are "
    "unconservative"
)


def run_and_show(
    case: Path,
    vary: Sequence[str],
    samples: int | None,
    seed: int,
    names: Sequence[str] | None,
    settings: Sequence[str],
    values: Sequence[str],
    plots: Path | None,
    running: AbstractContextManager[Runner],
    system: System = "si",
) -> None:
    design = Design(pairs("--vary", vary), samples, seed)
    check_folder(plots)
    with running as runner:
        study = run_study(case, design, names, options_of(settings), runner)
    failures = Failures()
    for record in study:
        failures.add(f"run {record['run']}", record)
    failures.report(case)
    say_wrapped(NOTES[system])
    notices = study._warning_counts().notices()
    show_assumptions(notices)
    if spreads := study.fractiles(*values, shares=_SHARES):
        if runner.out is None and not design.sampled:
            _show_runs(study, design.keys, spreads, system)
        _show_fractiles(spreads, bool(design.sampled), system)
        _show_sensitivities(study.sensitivities(*values))
    else:
        say()
        say("No result varies with these inputs.")
    if incomplete := dict.fromkeys(spread.method for spread in spreads if spread.missing):
        notices.insert(0, Notice(_MISSING, ", ".join(incomplete)))
    show_doubts(notices)
    if spreads and plots is not None:
        study.plot(plots, *values, units=system)
        say(f"Plots are in {plots}")


def _show_runs(
    study: Study, keys: Sequence[str], spreads: Sequence[Spread], system: System
) -> None:
    units = {spread.value: spread.unit for spread in spreads}
    if len(units) > 3:
        say("--out writes every run; --value NAME shows one result here")
        return
    methods = {spread.method for spread in spreads}
    records = (record for record in study if record["method"] in methods)
    rows = [
        (
            record["method"],
            *(str(record[key]) for key in keys),
            *(with_unit(record.get(name, ""), unit, system) for name, unit in units.items()),
        )
        for record in islice(records, _SHOWN_RUNS)
    ]
    say()
    show_table(header := ("method", *keys, *units), rows, right=range(1, len(header)))
    if next(records, None):
        say("... --out writes every run")


def _show_fractiles(spreads: Sequence[Spread], is_sampled: bool, system: System) -> None:
    rows = []
    for s in spreads:
        numbers = (s.mean, *map(s.fractiles.get, _SHARES))
        mean, *cuts = ("" if n is None else quantity(n, s.unit, system)[0] for n in numbers)
        unit, counts = quantity(0.0, s.unit, system)[1], (str(s.count), str(s.missing))
        point = map(str, s.point.values())
        rows.append((s.method, s.value, unit, *point, *counts, mean, number(s.cov, ".1%"), *cuts))
    say()
    say("Over the samples" if is_sampled else "Over the grid")
    header = ("method", "value", "unit", *spreads[0].point, "count", "missing", "mean", "CoV")
    header += ("min", "5%", "50%", "95%", "max")
    show_table(header, rows, right=range(3, len(header)))


def _show_sensitivities(found: Sequence[Sensitivity]) -> None:
    rows = [
        (
            s.method,
            s.value,
            s.input,
            *(number(x, "z.2f") for x in (s.rank_correlation, s.elasticity)),
        )
        for s in found
    ]
    if rows:
        say()
        say("Sensitivities (elasticity: % change of the value for 1% of the input)")
        show_table(("method", "value", "input", "rank correlation", "elasticity"), rows, [3, 4])
