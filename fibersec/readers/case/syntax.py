"""The text of a case file, as nested tables."""

import json
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from fibersec.errors import InputError
from fibersec.parameters.size_limits import CEILINGS, at_most
from fibersec.readers.encoding import decode
from fibersec.readers.files import check_file, reading
from fibersec.readers.keys import as_table

_SIZE, _DEPTH = "bytes in a case file", "levels of nesting"
# tomllib takes time and memory as the square of the number of parts in a key.
_DEEP_KEY = re.compile(
    rf"""(?:\.[ \t]*(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*){{{CEILINGS[_DEPTH] + 1}}}"""
)
_MENDS = {
    r"^\s*```": "delete the code fence",
    r"=\s*[+-]?\d+,\d": "write decimals with a point, and thousands with no comma",
    r"=\s*([+-]?\.\d|[+-]?\d+\.\s*$)": "write a digit on each side of a decimal point",
    r"=\s*[+-]?[\d.]+([eE][+-]?\d+)?\s*[A-Za-z%]": 'put a quantity in quotes, as in "22 ksi"',
    r"=\s*(True|False)\b": "write true and false in lower case",
    r"=\s*[A-Za-z]": "put text in quotes",
    r'=\s*"[^"]*\\': "write a path with /, or put it in single quotes",
    r"^\s*\[.*[^\x00-\x7f]": 'put a name that is not plain ASCII in quotes: [materials."name"]',
}
_LOOK_ALIKE = re.compile(r"[\xa0\u2010-\u201f\u2212\u3000\ufeff\uff01-\uff5e]")


def parse(path: Path) -> dict[str, Any]:
    with reading():
        # The case itself may come down a pipe, from a program that writes it.
        if not path.is_fifo():
            check_file(path, _SIZE)
        with path.open("rb") as file:
            data = file.read(CEILINGS[_SIZE] + 1)
    at_most(len(data), _SIZE)
    text = decode(data, path)
    try:
        if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
            table = as_table(json.loads(text, object_pairs_hook=_without_repeats))
        elif _DEEP_KEY.search(text):
            raise RecursionError
        else:
            table = tomllib.loads(text)
        depth = _depth(table)
    except RecursionError:
        table, depth = {}, CEILINGS[_DEPTH] + 1
    except ValueError as error:
        raise InputError(f"not a valid case file: {error}{_mend(text, str(error))}") from error
    at_most(depth, _DEPTH)
    return table


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {key!r} is given twice")
        table[key] = value
    return table


def _depth(value: Any) -> int:
    if isinstance(value, dict):
        value = list(value.values())
    return 1 + max(map(_depth, value), default=0) if isinstance(value, list) else 0


def _mend(text: str, error: str) -> str:
    """Advice on the line that a parser's message names."""
    if not (named := re.search(r"line (\d+),? column", error)):
        return ""
    line = text.split("\n")[int(named[1]) - 1][:200].partition("#")[0]
    if "overwrite" in error or "twice" in error:
        return "; give each key once, and a list of tables as [[name]]"
    if odd := _LOOK_ALIKE.search(line):
        return f"; retype the {unicodedata.name(odd[0]).lower()} as plain ASCII"
    return next((f"; {mend}" for sign, mend in _MENDS.items() if re.search(sign, line)), "")
