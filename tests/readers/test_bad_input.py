"""Whatever a file holds, its reader answers quickly, with a result or an InputError.

FUZZ_ROUNDS sets how many damaged files of each kind are tried.
"""

import io
import json
import os
import random
import time
import tomllib
import zipfile
from contextlib import contextmanager, suppress

import openpyxl
import pytest

from fibersec import InputError, Material, analyse, load_case, load_table
from fibersec.parameters.size_limits import CEILINGS
from fibersec_methods.common.load_table import read_loads
from support import EXAMPLES, REFERENCE, ROOT, SPECIMENS, beam

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
CASE = (REFERENCE / "rectangle.toml").read_text()
CASES = [path.read_text() for path in sorted(EXAMPLES.glob("*.toml"))]
LINES = (SPECIMENS / "wang2018.csv").read_text().splitlines()[:3]
AT = "at = [[50, 450], [250, 450]]"
SCRAPS = [*(bytes([byte]) for byte in b"\0\t\n\r \"'%,-./09;=[\\]e{}\xa0\xff"), "梁".encode()]
NUMBERS = [0, -1, 0.5, 3, 1e-320, 1e-30, 1e6, 10**6, 1e30, -1e308, 10**400, float("nan")]
TEXTS = ["", "-", "1,234", "2 %", "1e308 ft", "1 degC", "1 dB", "1 m^-4/", "\0", "T", "C", "=A1"]
ODDITIES = [*NUMBERS, *TEXTS, True, None, [], {}, [[]], [1, 2], [[0, 0]], {"law": []}, "concrete"]


@contextmanager
def quickly():
    start = time.process_time()
    yield
    assert time.process_time() - start < 5


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("#" * 10_000_001, "bytes in a case file"),
        ("a = " + "[" * 5000, "levels of nesting"),
        ('{"a": ' + "[" * 40 + "]" * 40 + "}", "levels of nesting"),
        ("a" + ".a" * 100_000 + " = 1", "levels of nesting"),
        (CASE.replace(AT, "ring = {radius = 100, count = 900_000}"), "bars"),
        (
            CASE + '[[section.regions]]\nmaterial="steel"\nshape="circle"\ndiameter=9\n' * 600,
            "vert",
        ),
        (CASE + '[[analyses]]\nmethod="interaction-surface"\nangles=3600\npoints=9000', "states"),
        (
            CASE.replace("bars_displace = false", "layers = 1_000_000")
            + '[[analyses]]\nmethod = "moment-curvature"\nsteps = 1_000_000',
            "fibres times states",
        ),
    ],
    ids=lambda value: value[-20:],
)
def test_too_much_is_refused_quickly(tmp_path, text, what):
    (tmp_path / "case.toml").write_text(text)
    with quickly(), pytest.raises(InputError, match=f"too many {what}"):
        load_case(tmp_path / "case.toml")


def test_the_same_limits_hold_in_python():
    with quickly(), pytest.raises(InputError, match="too many fibres times states"):
        analyse(beam(layers=30_000), "moment-curvature", steps=1_000_000)


def test_a_heap_of_bars_is_refused_quickly(tmp_path):
    heap = "row = {start = [50, 450], end = [51, 450], count = 19_000}"
    (tmp_path / "case.toml").write_text(CASE.replace(AT, heap))
    with quickly(), pytest.raises(InputError, match="overlap"):
        load_case(tmp_path / "case.toml")


def test_every_limit_is_stated():
    page = (ROOT / "docs" / "input.md").read_text(encoding="utf-8").lower()
    assert not [what for what, most in CEILINGS.items() if f"| {what} | {most:,} |" not in page]


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        data = data[:at] + chance.choice(SCRAPS) + data[at + chance.choice((0, 0, 1, 1, 9, 200)) :]
    return data


def damaged_case(chance):
    return damaged(chance.choice(CASES).encode(chance.choice(["utf-8"] * 5 + ["utf-16"])), chance)


def odd_case(chance):
    def places(node):
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    case = tomllib.loads(chance.choice(CASES))
    for node, key in chance.sample(list(places(case)), chance.randint(1, 2)):
        node[key] = chance.choice(ODDITIES)
    return json.dumps(case).encode()


def damaged_table(chance):
    return damaged("\n".join(LINES).replace(",", chance.choice(",;\t")).encode(), chance)


def odd_table(chance):
    rows = [line.split(",") for line in LINES]
    for _ in range(chance.randint(1, 4)):
        row = chance.choice(rows)
        row[chance.randrange(len(row))] = str(chance.choice(NUMBERS + TEXTS))
    return "\n".join(map(";".join, rows)).encode()


def damaged_workbook(chance):
    book = openpyxl.Workbook()
    for line in LINES:
        book.active.append([float(c) if c[:1].isdigit() else c for c in line.split(",")])
    book.save(whole := io.BytesIO())
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        victim = chance.choice([*source.namelist(), *["xl/worksheets/sheet1.xml"] * 9])
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, damaged(part, chance) if name == victim else part)
    return out.getvalue() if chance.random() < 0.8 else damaged(out.getvalue(), chance)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "make", [damaged_case, odd_case, damaged_table, odd_table, damaged_workbook]
)
def test_fuzz(tmp_path, make):
    path = tmp_path / "input"
    for seed in range(ROUNDS // 5 if make is damaged_workbook else ROUNDS):
        path.write_bytes(make(random.Random(seed)))
        with quickly(), suppress(InputError):
            if make in (damaged_case, odd_case):
                load_case(path)
                continue
            for row in load_table(path):
                with suppress(InputError):
                    assert row.member and (row.tested_shear or 1) > 0


def read_database(path):
    for row in load_table(path, columns={"fc_mpa": "Strength"}, encoding="latin-1"):
        assert row.member and (row.tested_shear or 1) > 0


def read_record(path):
    law = Material.of("measured", file=path, area=200).law
    assert law.stress(0.0) == pytest.approx(0, abs=1e-9 * max(map(abs, law.curve.stresses)))
    assert all(isinstance(warning, str) for warning in law.warnings)


NOISE = random.Random(0)
PUBLISHED = {
    read_database: "bw,h,h0,a/d,rho_l,As',d',fy,fy',Strength,Vexp,hogging\n"
    "mm,mm,mm,-,%,mm2,mm,MPa,MPa,MPa,kN,\n300,500,450,3,1.1,700,50,500,400,30,120,no",
    read_loads: "TABLE: Forces\nFrame,OutputCase,StepType,P,M2,M3\nText,Text,Text,KN,KN-m,KN-m\n"
    "1,ULS,Max,-900,40,200\n2,ULS,Min,-90,4,20",
    read_record: "Strain,Load\n(%),(kN)\n"
    + "\n".join(
        f"{0.1 + i / 80 + NOISE.gauss(0, 0.004):.4f},{min(5 * i, 100) + NOISE.gauss(0, 0.5):.2f}"
        for i in range(70)
    ),
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("read", PUBLISHED)
def test_fuzz_published_tables(tmp_path, read):
    (path := tmp_path / "input").write_text(PUBLISHED[read])
    read(path)
    for seed in range(ROUNDS):
        chance, rows = random.Random(seed), [r.split(",") for r in PUBLISHED[read].split("\n")]
        for _ in range(chance.randint(0, 3)):
            row = chance.choice(rows)
            row[chance.randrange(len(row))] = str(chance.choice(NUMBERS + TEXTS))
        data = "\n".join(map(",".join, rows[: chance.choice((4, 5, 9, 99, 99))])).encode()
        path.write_bytes(damaged(data, chance) if seed % 2 else data)
        with quickly(), suppress(InputError):
            read(path)


@pytest.mark.parametrize("read", [read_loads, read_record])
def test_too_many_loads_or_readings_are_refused(tmp_path, monkeypatch, read):
    monkeypatch.setitem(CEILINGS, "rows of a curve or of loads", 1)
    (tmp_path / "input").write_text(PUBLISHED[read])
    with pytest.raises(InputError, match="too many rows of a curve or of loads"):
        read(tmp_path / "input")
