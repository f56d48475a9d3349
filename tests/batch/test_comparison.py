"""Methods side by side: `fibersec table`, `compare` and `fibersec validate`."""

import csv
import re
import statistics
from dataclasses import dataclass

import pytest
from pytest import approx

import fibersec
from batch_support import beams, read, write
from fibersec.batch.groups import Groups
from fibersec.cli.commands.batches import DEFAULT_METHOD
from support import SPECIMENS


@dataclass(frozen=True)
class Fixed(fibersec.Method):
    shear: float = 1e5

    def run(self, member):
        return fibersec.Result({"shear_capacity": self.shear, "mode": "shear"})


@pytest.fixture
def table(tmp_path):
    return write(tmp_path / "in.csv", beams(20))


def test_all_methods_go_on_past_a_broken_one_and_one_that_needs_options(python, install, tmp_path):
    source = """
        import dataclasses, sys, fibersec

        @dataclasses.dataclass(frozen=True)
        class Needy(fibersec.Method):
            knob: float
            def run(self, member): ...

        @dataclasses.dataclass(frozen=True)
        class Quits(fibersec.Method):
            def run(self, member): sys.exit("gone")
    """
    install("odd", source, methods={"needy": "Needy", "quits": "Quits"})
    install("broken", "raise RuntimeError('no licence')", methods={"broken": "Nothing"})
    write(tmp_path / "in.csv", beams(1))
    done = python("-m", "fibersec", "table", "in.csv", "--method", "all", "--out", "out.csv")
    assert done.returncode == 0, done.stderr
    rows = {row["method"]: row for row in read(tmp_path / "out.csv")}
    for name, cause in {"needy": "missing knob", "quits": "gone", "broken": "no licence"}.items():
        assert rows[name]["status"] == "error"
        assert cause in rows[name]["message"] and cause in done.stdout
    assert rows["aci318-19"]["status"] == rows["layered-shear"]["status"] == "ok"
    assert "moment-curvature" not in rows
    assert (tmp_path / "out.csv").read_bytes().startswith(b"id,")


def test_the_default_method(cli, tmp_path):
    cli("table", write(tmp_path / "in.csv", beams(1)), "--out", "out.csv")
    assert [(row["method"], row["status"]) for row in read("out.csv")] == [(DEFAULT_METHOD, "ok")]


def test_an_option_that_only_some_methods_have_is_pointed_out(cli, table):
    done = cli("table", table, "--method=aci318-19", "--method=kang2012", "--set=design=true")
    assert "--set design applies only to aci318-19" in done.stdout


def test_labels_and_options(table):
    methods = {"a": Fixed, "b": Fixed(), "c": Fixed(5e4)}
    records = fibersec.compare(table, methods, options={"b.shear": 2e5}).records
    found = [(r["id"], r["method"], r["v_kn"], r["ratio"]) for r in records[:4]]
    assert found == [
        *[("B0", "a", 100, 1), ("B0", "b", 200, 0.5), ("B0", "c", 50, 2), ("B1", "a", 100, 1.01)]
    ]
    with pytest.raises(fibersec.InputError, match="two methods are called 'Fixed'"):
        fibersec.compare(table, [Fixed(1.0), Fixed(2.0)])


def test_rows_give_the_same_as_their_file(table):
    rows = fibersec.load_table(table)
    assert fibersec.compare(rows, Fixed).records == fibersec.compare(table, Fixed).records


def test_statistics_by_group_leave_out_errors_and_marked_rows(tmp_path):
    rows = [{**row, "lab": "AB"[i % 2], "left_out": ""} for i, row in enumerate(beams(20))]
    rows[0]["b_mm"], rows[2]["left_out"], rows[4]["v_test_kn"] = -1, "slipped", ""
    comparison = fibersec.compare(write(tmp_path / "in.csv", rows), Fixed)
    a, b = comparison.statistics("lab")
    ratios = [row["v_test_kn"] / 100 for row in rows[6::2]]
    assert (a.group, a.count, a.errors, b.group, b.count, b.errors) == ("A", 7, 1, "B", 10, 0)
    assert a.mean == approx(statistics.mean(ratios))
    assert a.cov == approx(statistics.stdev(ratios) / a.mean)
    assert a.fractile == approx(statistics.quantiles(ratios, n=20, method="inclusive")[0])
    assert [scatter.count for scatter in comparison.statistics()] == [17]
    assert [s.group for s in comparison.statistics("effective_depth")] == ["450", "(not given)"]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["10", "9", "9.0", "", "x"], ["9", "10", "(not given)", "x"]),
        (
            [0] * 50 + list(range(1, 11)),
            ["0", "under 3", "3 to under 5", "5 to under 7", "7 to under 9", "9 and over"],
        ),
        ([1001] * 99 + list(range(1002, 1012)), ["under 1002", "1002 and over"]),
    ],
)
def test_bins(cells, names):
    groups = Groups(cells)
    assert [name for _, name in sorted({groups.of(cell) for cell in cells})] == names


def test_plots_show_the_records(table, tmp_path):
    comparison = fibersec.compare(table, "aci318-19")
    figures = comparison.plot()
    tested, predicted = figures["predicted-tested"].axes[0].lines[-1].get_data()
    assert tested == approx([float(r["v_test_kn"]) for r in comparison])
    assert predicted == approx([r["v_kn"] for r in comparison])
    strength, ratio = figures["ratio-fc"].axes[0].lines[-1].get_data()
    assert (strength, ratio) == (approx(range(20, 40)), approx(tested / predicted))
    assert figures["ratio-span_ratio"].axes[0].lines[-1].get_xdata() == approx(1500 / 450)


def test_groups_and_plots_from_the_command_line(cli, table, tmp_path):
    done = cli("table", table, "--method=aci318-19", "--by=fc_mpa", "--plots=plots")
    assert re.search(r"24 to under 28 +4 ", done.stdout)
    assert len(list((tmp_path / "plots").glob("*.png"))) == 7


def test_a_spreadsheet_reads_names_and_runs_nothing(tmp_path):
    names = ["梁一", "=1+1", "@SUM(A1)", "-x", "+inf", "-1.5e3"]
    rows = [{**row, "id": name, "=note": ""} for row, name in zip(beams(), names, strict=False)]
    out = tmp_path / "out.csv"
    fibersec.compare(write(tmp_path / "in.csv", rows), Fixed, out=out)
    assert out.read_bytes().startswith(b"\xef\xbb\xbfid,")
    assert [r["id"] for r in read(out)] == ["梁一", "'=1+1", "'@SUM(A1)", "'-x", "'+inf", "-1.5e3"]
    assert "'=note" in read(out)[0]
    fibersec.compare(write(tmp_path / "in.csv", rows[1:]), Fixed, out=out)
    assert csv.DictReader(out.read_text("utf-8").splitlines()).fieldnames[0] == "id"


def test_input_columns_never_replace_results(tmp_path):
    rows = [{**beams(1)[0], "status": "old", "input_status": "older"}]
    (record,) = fibersec.compare(write(tmp_path / "in.csv", rows), Fixed)
    found = record["status"], record["input_input_status"], record["input_status"]
    assert found == ("ok", "old", "older")


def test_the_readers_warnings_reach_the_output(tmp_path, caplog):
    (record,) = fibersec.compare(write(tmp_path / "in.csv", [{**beams(1)[0], "rho_vv": 1}]), Fixed)
    assert record["message"].count("'rho_vv' is not read") == 1
    assert caplog.text.count("'rho_vv' is not read") == 1


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("--by=fc_mp", "Did you mean 'fc_mpa'"),
        ("--out=link.csv", "would overwrite"),
        ("--out=out.xlsx", "is a CSV file"),
        ("--out=in.csv/out.csv", "cannot write"),
        ("--plots=in.csv", "not a folder"),
        ("--resume", "needs the --out"),
        ("--scheduler=", "needs an address"),
    ],
)
def test_bad_requests_write_nothing(cli, table, tmp_path, argument, message):
    (tmp_path / "link.csv").hardlink_to(table)
    before = table.read_bytes()
    done = cli("table", table, "--method=aci318-19", argument)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert (table.read_bytes(), len(list(tmp_path.iterdir()))) == (before, 2)


@pytest.mark.slow
def test_validation_of_every_paper(cli):
    done = cli("validate")
    assert done.returncode == 0
    parts = {part.partition(":")[0]: part for part in done.stdout.split("\n\n")}
    assert {"wang2018", "deng2015", "cao-rankine", "cao-strut-tie", "frcc-strips"} <= parts.keys()
    assert {"wang2018-layered", "deng2015-layered"} <= parts.keys()
    assert re.search(r"L-0 +365.0 +300.\d +356.0", parts["wang2018"])
    assert "no tests" in parts["frcc-element"] and "tested" not in parts["frcc-element"]


def test_validation_of_one_paper(cli):
    cao = cli("validate", "--method", "cao-plastic").stdout
    assert "LZ1 is left out of the statistics" in cao
    rows = [row for row in read(SPECIMENS / "cao.csv") if row["id"] != "LZ1"]
    means = [
        statistics.mean(float(row["v_test_kn"]) / float(row[column]) for row in rows)
        for column in ("v_trial_plastic_kn", "v_paper_plastic_kn")
    ]
    shown = re.search(r"mean +\S+ +(\S+) +(\S+)", cao).groups()
    assert [*map(float, shown)] == approx(means, abs=0.002)


def test_validation_of_a_method_without_specimens(cli):
    done = cli("validate", "--method", "aci318-19")
    assert done.returncode == 2
    assert "no specimens" in done.stderr
