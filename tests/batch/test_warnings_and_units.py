"""Warnings and US units in `table`, `study` and `validate`."""

import re
from pathlib import Path

import pytest
from pytest import approx

import fibersec as fs
from batch_support import BEAM, read, write
from fibersec.batch.warning_counts import WarningCounts
from support import EXAMPLES

KIP, INCH, KSI = 4.4482216, 25.4, 6.8947573
"""In kN, mm and MPa."""
TABLE = ("table", "in.csv", "--method=aci318-19", "--method=ec2-2004")
STUDY = ("study", EXAMPLES / "rpc-beam.toml", "--method=aci318-19")
SPANS = "--vary=member.shear_span=300,350,600"


@pytest.fixture
def table(tmp_path):
    """B and C are short spans."""
    spans = {"A": 1500, "B": 450, "C": 675}
    rows = [{"id": name, **BEAM, "a_mm": a, "v_test_kn": 100} for name, a in spans.items()]
    return write(tmp_path / "in.csv", rows)


def said(done):
    assert done.returncode == 0, done.stderr
    return " ".join(done.stdout.split())


def test_a_table_gives_each_warning_once_with_its_rows(cli, table):
    before, doubts = said(cli(*TABLE, "--out=out.csv")).split("DOUBTS")
    assert "[aci318-19, ec2-2004, 2 rows: B, C (numbers vary)] short span (a/d = 1)" in doubts
    assert (before + doubts).count("short span") == 1
    assert before.count("Note: flexure is not checked") == 1 and "Note:" not in doubts
    assert "[aci318-19, ec2-2004, 3 rows] " in before
    rows = read("out.csv")
    assert " ".join(rows[0]).startswith("id method v_kn mode ratio status message b_mm")
    assert "Note: flexure is not checked; short span (a/d = 1.5)" in rows[4]["message"]


def test_warned_counts_any_warning_and_doubted_only_doubts(table):
    (scatter,) = fs.compare(table, "aci318-19").statistics()
    assert (scatter.warned, scatter.doubted, scatter.errors) == (3, 2, 0)


def test_a_doubt_about_the_input_comes_first_and_once(cli, tmp_path, caplog):
    row = {"id": "A", **BEAM, "a_mm": 450, "es_mpa": 45_000, "rho_vv": 0.002}
    write(tmp_path / "in.csv", [row])
    text = said(cli(*TABLE))
    assert text.count("far below the modulus") == text.count("is not read") == 1
    assert text.index("DOUBTS") < text.index("far below") < text.index("short span")
    assert not caplog.text


def test_a_tables_report_cites_each_warning_with_the_rows_own_numbers(cli, table):
    said(cli(*TABLE[:3], "--report=a.html"))
    page = Path("a.html").read_text(encoding="utf-8")
    assert page.count("short span") == page.count("flexure is not checked") == 1
    assert re.search(r'id="D1">D1</strong> short span \(a/d = 1\)', page)
    rows = {name: re.search(rf"<tr><td>{name}</td>.*?</tr>", page, re.DOTALL)[0] for name in "ABC"}
    assert ["#D1" in row for row in rows.values()] == [False, True, True]
    assert "D1</a>&nbsp;(1.5)" in rows["C"] and "(1.5)" not in rows["B"]


def test_names_with_digits_and_other_methods_stay_apart():
    counts = WarningCounts("row")
    counts.add("A", "one", ["fr1 is 2", "fr3 is 2", "bars[0] is 1", "bars[1] is 1", "at most 90"])
    counts.add("A", "two", ["at most 100"])
    counts.add("B", "one", ["fr1 is 2.5e-3", "fr1 is -4"])
    notices = dict(counts.notices())
    assert len(notices) == 6
    assert notices["fr1 is 2"] == "one, 2 rows: A, B (numbers vary)"
    assert notices["at most 100"] == "two, 1 row: A"


def test_a_study_gives_each_warning_once_with_its_runs(cli):
    before, doubts = said(cli(*STUDY, SPANS)).split("DOUBTS")
    assert "[aci318-19, 2 runs: #1, #2 (numbers vary)] short span" in doubts
    assert before.count("the fibres are ignored") == 1 and "Note:" not in doubts


def test_validate_sets_the_doubts_apart(cli):
    before, doubts = said(cli("validate", "--method=wang2018")).split("DOUBTS")
    assert doubts.count("RPC is assumed to crack") == 1 and "12 rows" in doubts
    assert "as the table says" in before


def test_a_table_in_us_units(cli, table):
    said(cli(*TABLE, "--out=si.csv"))
    said(cli(*TABLE, "--out=us.csv", "--units=us"))
    assert read("us.csv") == read("si.csv")
    text = said(cli(*TABLE, "--units=us", "--by=fc", "--by=d_mm", "--report=a.html"))
    kips = f"{float(read('si.csv')[0]['v_kn']) / KIP:.1f}"
    assert "V (kip)" in text and f"A aci318-19 {kips} shear" in text and "kN" not in text
    assert "by fc (ksi)" in text and f"aci318-19 {30 / KSI:.5g} 3" in text
    assert "aci318-19 450 3" in text  # an input column stays as the file has it
    page = Path("a.html").read_text(encoding="utf-8")
    assert "V (kip)" in page and f">{kips}<" in page and "fc (ksi)" in page and "(kN)" not in page


def test_a_tables_plots_in_us_units(table):
    comparison = fs.compare(table, "aci318-19")
    figures = comparison.plot(units="us")
    (axes,) = figures["predicted-tested"].axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("tested (kip)", "predicted (kip)")
    assert axes.lines[-1].get_xydata()[0] == approx(
        [100 / KIP, comparison.records[0]["v_kn"] / KIP]
    )
    for name, unit, value in (("effective_depth", "(in)", 450 / INCH), ("fc", "(ksi)", 30 / KSI)):
        (axes,) = figures[f"ratio-{name}"].axes
        assert axes.get_xlabel().endswith(unit) and axes.lines[-1].get_xdata()[0] == approx(value)
    with pytest.raises(fs.InputError, match="units should be one of"):
        comparison.plot(units="imperial")


def test_a_study_in_us_units(cli):
    said(cli(*STUDY, SPANS, "--units=us", "--out=out.csv"))
    newtons = float(read("out.csv")[0]["shear_capacity"])
    study = fs.study(STUDY[1], {"member.shear_span": [300]}, "aci318-19")
    assert study.records[0]["shear_capacity"] == approx(newtons)
    text, kips = said(cli(*STUDY, SPANS, "--units=us")), newtons / 1e3 / KIP
    assert f"aci318-19 300 {kips:.4g} kip" in text and f"kip 3 0 {kips:.4g}" in text
    (axes,) = study.plot(units="us")["aci318-19-shear_capacity"].axes
    assert axes.get_ylabel().endswith("(kip)") and axes.lines[0].get_ydata()[0] == approx(kips)


@pytest.mark.parametrize(
    ("command", "picture"),
    [(TABLE[:3], "predicted-tested.png"), ((*STUDY, SPANS), "aci318-19-shear_capacity.png")],
)
def test_the_commands_pass_the_units_to_their_plots(cli, table, command, picture):
    for units in ("si", "us"):
        said(cli(*command, f"--units={units}", f"--plots={units}"))
    assert Path("si", picture).read_bytes() != Path("us", picture).read_bytes()
