"""The laboratory tests, by table."""

import re
from importlib.resources import files

import fibersec

SPECIMENS = files("fibersec_methods") / "specimens"
DATABASES = {
    "slender beams": "rc-slender.csv",
    "deep beams": "rc-deep.csv",
    "columns": "rc-columns.csv",
    "fibre concrete": "sfrc.csv",
}
RPC, DENG = "RPC beams", "Deng's columns"


def load(folder):
    tables = {name: fibersec.load_table(folder / file) for name, file in DATABASES.items()}
    beams = [
        *fibersec.load_table(SPECIMENS / "wang2018.csv"),
        *fibersec.load_table(SPECIMENS / "cao.csv"),
    ]
    tables[RPC] = [row for row in beams if not row.cells.get("left_out")]
    tables[DENG] = fibersec.load_table(SPECIMENS / "deng2015.csv")
    return tables


def programme(table, row):
    """Tests that share a laboratory, and so must be left out together."""
    if table == RPC:
        return RPC  # the two papers report many of the same beams
    if table == "fibre concrete":
        return table + row.id[0]  # one compilation, whose series differ in their first letter
    return re.sub("[^a-z]", "", row.cells["source"].lower())[:5]  # spellings vary
