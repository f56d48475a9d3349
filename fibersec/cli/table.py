"""`fibersec table`."""

import csv
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fibersec.batch.predictions import Record, choose_methods, predict
from fibersec.batch.statistics import scatter
from fibersec.cli.terminal import progress, say, show_table
from fibersec.errors import InputError
from fibersec.export.atomic import replacing
from fibersec.readers.table import load_table

_SHOWN_ERRORS = 5


def run_table(path: Path, names: Sequence[str], settings: Sequence[str], out: Path | None) -> None:
    methods = choose_methods(names, dict(map(_setting, settings)))
    if out is not None and out.exists() and path.exists() and out.samefile(path):
        raise InputError(f"the output would overwrite {path}")
    rows = load_table(path)
    records = [record for row in progress(rows, "Members") for record in predict(row, methods)]
    if out is None:
        _show_rows(records)
    else:
        with replacing(out) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(records[0]))
            writer.writeheader()
            writer.writerows(records)
    _show_statistics(records)
    errors = [f"{r['id']} ({r['method']}): {r['message']}" for r in records if r["status"] != "ok"]
    if len(errors) == len(records):
        raise InputError(f"{path}: no row could be analysed. {errors[0]}")
    for error in errors[:_SHOWN_ERRORS]:
        say(f"error in {error}")
    if len(errors) > _SHOWN_ERRORS:
        say(f"... and {len(errors) - _SHOWN_ERRORS} more errors")


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set {text}: write OPTION=VALUE")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


def _number(value: Any, form: str) -> str:
    return format(value, form) if isinstance(value, float) else ""


def _show_rows(records: Sequence[Record]) -> None:
    rows = [
        (r["id"], r["method"], _number(r["v_kn"], ".1f"), r["mode"], _number(r["ratio"], ".2f"))
        for r in records
    ]
    show_table(("id", "method", "V (kN)", "mode", "test/predicted"), rows, right=[2, 4])
    say()


def _show_statistics(records: Sequence[Record]) -> None:
    rows = []
    for method in dict.fromkeys(record["method"] for record in records):
        own = [record for record in records if record["method"] == method]
        ratios = [record["ratio"] for record in own if record["ratio"]]
        count, mean, cov, fractile = scatter(ratios) if ratios else (0, None, None, None)
        figures = (_number(mean, ".3f"), _number(cov, ".1%"), _number(fractile, ".3f"))
        errors = sum(record["status"] != "ok" for record in own)
        warned = sum(record["status"] == "ok" and bool(record["message"]) for record in own)
        rows.append((method, str(count), *figures, str(warned), str(errors)))
    say("test/predicted")
    header = ("method", "count", "mean", "CoV", "5% fractile", "warned", "errors")
    show_table(header, rows, right=range(1, 7))
