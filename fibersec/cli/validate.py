"""`fibersec validate`."""

from collections.abc import Sequence

from fibersec.analysis.method import make_method
from fibersec.batch.comparison import LEFT_OUT, compare
from fibersec.batch.csv_output import Record
from fibersec.batch.specimens import load_specimens, methods_with_specimens
from fibersec.batch.statistics import moments
from fibersec.cli.notices import show_assumptions, show_doubts
from fibersec.cli.table import show_omissions
from fibersec.cli.terminal import number, say, show_table
from fibersec.errors import FibersecError, InputError, located

_QUOTIENTS = (("calculated", "published"), ("tested", "calculated"), ("tested", "published"))


def run_validation(names: Sequence[str]) -> None:
    failures = []
    for name, broken in (dict.fromkeys(names) or methods_with_specimens()).items():
        if broken:
            say(f"skipped: {broken}")
            continue
        try:
            with located(name):
                _validate(name)
        except FibersecError as error:
            failures.append(str(error))
    if failures:
        raise InputError("\n".join(failures))


def _validate(name: str) -> None:
    method = make_method(name, {})
    rows, published = load_specimens(method)
    comparison = compare(rows, {name: method})
    records = comparison.records
    capacities = [_capacities(record, published) for record in records]
    kinds = [k for k in ("published", "calculated", "tested") if any(k in c for c in capacities)]
    quotients = [pair for pair in _QUOTIENTS if {*pair} <= {*kinds}]

    def ratios(own: dict[str, float]) -> list[float | None]:
        return [own[a] / own[b] if a in own and b in own else None for a, b in quotients]

    lines = [
        (
            record["id"],
            *(number(own.get(kind), ".1f") for kind in kinds),
            *(number(ratio, ".2f") for ratio in ratios(own)),
            record["mode"],
        )
        for record, own in zip(records, capacities, strict=True)
    ]
    counted = [ratios(c) for r, c in zip(records, capacities, strict=True) if not r.get(LEFT_OUT)]
    figures = [moments([r for r in column if r]) for column in zip(*counted, strict=True)]
    for index, (title, form) in enumerate((("mean", ".3f"), ("CoV", ".1%"))):
        lines.append((title, *[""] * len(kinds), *(number(f[index], form) for f in figures), ""))

    say(f"{name}: {method.citation}")
    header = ("id", *(f"{kind} (kN)" for kind in kinds), *map(" / ".join, quotients), "mode")
    show_table(header, lines, right=range(1, len(header) - 1))
    if "tested" not in kinds:
        say("There are no tests: these figures say nothing about accuracy.")
    show_omissions(comparison, "its specimens")
    notices = comparison._warning_counts().notices()
    show_assumptions(notices)
    show_doubts(notices)
    say()


def _capacities(record: Record, published: str) -> dict[str, float]:
    columns = {"published": published, "calculated": "v_kn", "tested": "v_test_kn"}
    try:
        found = {kind: float(record[name]) for kind, name in columns.items() if record.get(name)}
    except ValueError as error:
        raise InputError(f"{record['id']}: {error}") from error
    # The table may give its tests in another unit.
    return found | {"tested": record["ratio"] * record["v_kn"]} if record["ratio"] else found
