"""Write the table of constants in docs/methods/capacity.md.

python validation/sensitivity.py [FOLDER]
"""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import tables
from inventory import CONSTANTS
from markdown_table import markdown

HERE = Path(__file__).parent
PAGE = HERE.parent / "docs" / "methods" / "capacity.md"
_PER_TABLE = 10
_ROUND_OFF = 1e-6
_NUMBER = r"(\d[\d_]*(?:\.\d+)?)"

_BEAM = {"b_mm": 250, "h_mm": 500, "d_mm": 450, "a_mm": 1350, "fc_mpa": 40, "as_mm2": 3500}
_STEEL = {**_BEAM, "fy_mpa": 500}
_LINKS = {"rho_v": 0.001, "fyv_mpa": 500}
_TALL = {"b_mm": 150, "h_mm": 2000, "d_mm": 1800, "a_mm": 4500, "as_mm2": 10_000}
_UHPC = {**_STEEL, "b_mm": 100, "fc_mpa": 150}
UNTESTED = [
    {**_BEAM, "bar_type": "GFRP", "fu_mpa": 700, "es_mpa": 45_000},
    *({**_STEEL, "vf": 0.008, "fibre_type": kind} for kind in ("hooked", "crimped", "synthetic")),
    {**_UHPC, "ft_loc_mpa": 8},
    {**_UHPC, "ft_loc_mpa": 8, "rho_v": 0.01, "fyv_mpa": 500},
    {**_UHPC, "ft_loc_mpa": 2, "fc_mpa": 45},
    {**_STEEL, **_LINKS, **_TALL},
    {**_STEEL, **_LINKS, **_TALL, "fc_mpa": 70, "s_mm": 100},
]
"""Members that use the defaults and the laws which no test uses."""


def source_of(module):
    return Path(find_spec(module).origin).read_text(encoding="utf-8")


def edited(module, constant):
    """The module's source with the change, the constant's value, and the name of the change."""
    source = source_of(module)
    matches = list(re.finditer(_NUMBER.join(map(re.escape, constant.text.split("{}"))), source))
    if len(matches) != 1:
        raise LookupError(f"{constant.text!r} occurs {len(matches)} times in {module}")
    if isinstance(constant.change, tuple):
        name, text = constant.change
        return source.replace(constant.text, text), "", name
    value, (start, end) = float(matches[0][1]), matches[0].span(1)
    changed = f"{source[:start]}{value * constant.change!r}{source[end:]}"
    return changed, f"{value:g}", f"{constant.change - 1:+.0%}"


def capacities(table, module, source):
    command = [sys.executable, HERE / "edited_run.py", table, module]
    done = subprocess.run(command, input=source.encode(), stdout=subprocess.PIPE, check=True)
    return np.array(json.loads(done.stdout))


def write_sample(specimens, path):
    """Rows evenly spread through each table."""
    rows = []
    for table in (*tables.DATABASES, tables.RPC):
        own = [specimen.row.cells for specimen in specimens if specimen.table == table]
        rows += [own[i] for i in np.unique(np.linspace(0, len(own) - 1, _PER_TABLE).astype(int))]
    rows = [{**cells, "id": number} for number, cells in enumerate([*rows, *UNTESTED])]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)


def measure(sample, constants):
    """For each constant: its value, the change, and the relative change of every capacity."""
    first = constants[0][0]
    base = capacities(sample, first, source_of(first))

    def effect(entry):
        source, value, change = edited(*entry)
        return value, change, capacities(sample, entry[0], source) / base - 1.0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(effect, constants))


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:
        sample = Path(scratch) / "sample.csv"
        write_sample(tables.distinct(tables.load(folder)), sample)
        effects = measure(sample, CONSTANTS)
    lines, idle = [], []
    for (module, constant), (value, change, shifts) in zip(CONSTANTS, effects, strict=True):
        meaning, largest = constant.meaning.format(value), max(shifts, key=abs)
        if abs(largest) < _ROUND_OFF:
            idle.append(meaning)
        origin = f"{constant.origin} ({constant.source})" if constant.source else constant.origin
        file = f"`{module.rpartition('.')[2]}.py`"
        lines.append([meaning, file, origin, change, f"{shifts.mean():+z.1%}", f"{largest:+z.1%}"])
    counts = Counter(constant.origin for _, constant in CONSTANTS)
    origins = ", ".join(f"{count} {origin}" for origin, count in counts.items())
    total = f"There are {len(CONSTANTS)} constants: {origins}."
    table = markdown(["Constant", "File", "Origin", "Change", "Mean", "Maximum"], lines)
    print(table)
    if idle:
        sys.exit(f"no capacity changes with: {'; '.join(idle)}")
    page = PAGE.read_text(encoding="utf-8")
    start, end = re.search(r"\| Constant \|.*?\nThere are [^\n]*", page, re.DOTALL).span()
    PAGE.write_text(f"{page[:start]}{table}\n\n{total}{page[end:]}", encoding="utf-8")


if __name__ == "__main__":
    main(tables.data_folder())
