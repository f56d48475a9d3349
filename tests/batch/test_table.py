"""`fibersec table` and the member table."""

import statistics

import openpyxl
import pytest
from pytest import approx

import fibersec
from batch_support import BEAM, read, write
from support import SPECIMENS, slow

WANG = SPECIMENS / "wang2018.csv"


def member(tmp_path, **cells):
    return fibersec.load_table(write(tmp_path / "row.csv", [{**BEAM, **cells}]))[0].member


@pytest.mark.parametrize(
    ("settings", "column"),
    [slow((), "v_trial_kn"), (("--set", "bars=elastic"), "v_trial_elastic_bars_kn")],
)
def test_wangs_beams(cli, settings, column):
    done = cli("table", WANG, "--method", "wang2018", *settings, "--out", "out.csv")
    rows = read("out.csv")
    assert [row["id"] for row in rows] == [row["id"] for row in read(WANG)]
    for row in rows:
        assert (row["method"], row["status"]) == ("wang2018", "ok")
        assert float(row["v_kn"]) == approx(float(row[column]), rel=0.02)
    ratios = [float(row["v_test_kn"]) / float(row["v_kn"]) for row in rows]
    assert [float(row["ratio"]) for row in rows] == approx(ratios)
    mean = statistics.mean(ratios)
    assert f"{mean:.3f}" in done.stdout
    assert f"{statistics.stdev(ratios) / mean:.1%}" in done.stdout


def test_a_bad_row_stops_no_other(cli, tmp_path):
    good = read(WANG)[0]
    rows = [{**good, "b_mm": "-1"}, {**good, "ft_split_mpa": ""}, {**good, "v_test_kn": "x"}, good]
    done = cli("table", write(tmp_path / "in.csv", rows), "--method", "wang2018", "--out", "o.csv")
    assert done.returncode == 0
    found = read("o.csv")
    assert [row["status"] for row in found] == ["error", "error", "error", "ok"]
    for row, cause in zip(found, ["b_mm", "ft_split", "v_test_kn"], strict=False):
        assert cause in row["message"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--method", "wang"], "Did you mean 'wang2018'"),
        (["--method", "wang2018", "--set", "bar=elastic"], "Did you mean 'bars'"),
        (["--method", "wang2018", "--set", "bars=rigid"], "'yielding' or 'elastic'"),
        (["--method", "moment-curvature"], "predicts no shear capacity"),
        (["--method", "wang2018", "--out", "in.csv"], "would overwrite"),
    ],
)
def test_bad_requests(cli, tmp_path, arguments, message):
    done = cli("table", write(tmp_path / "in.csv", read(WANG)), *arguments)
    assert done.returncode == 2
    assert message in done.stderr


def test_a_workbook_gives_the_same_members(tmp_path):
    book, rows = openpyxl.Workbook(), read(WANG)
    book.active.append(list(rows[0]))
    for row in rows:
        book.active.append([float(v) if v[:1].isdigit() else v or None for v in row.values()])
    book.save(tmp_path / "wang.xlsx")
    ours, original = fibersec.load_table(tmp_path / "wang.xlsx"), fibersec.load_table(WANG)
    assert [row.member for row in ours] == [row.member for row in original]


def test_no_method_can_see_the_test_result(tmp_path):
    secret = {"id": "A", "source": "B", "v_test_kn": 1, "failure": "shear", "v_other_kn": 2}
    assert member(tmp_path, **secret) == member(tmp_path)


def test_a_row_becomes_the_member_it_describes(tmp_path):
    cells = {"shape": "I", "bf_mm": 500, "hf_mm": 100, "compression_kn": 300, "a_mm": 900}
    steel = {"as_top_mm2": 400, "d_top_mm": 40, "as_side_mm2": 600, "rho_v": 0.003, "fyv_mpa": 400}
    found = member(tmp_path, **cells, **steel)
    assert (found.shape, found.web_width, found.gross_area) == ("I", approx(200), approx(160_000))
    assert found.tension_steel[:2] == approx((1500, 450))
    assert found.compression_steel[:2] == approx((400, 40))
    assert found.web_steel[:2] == approx((600, 245))
    assert (found.axial_force, found.span_ratio) == approx((-3e5, 2))
    assert (found.stirrup_ratio, found.stirrup_yield) == approx((0.003, 400))


def test_a_circle_has_its_lowest_bar_at_the_given_depth(tmp_path):
    found = member(tmp_path, shape="C", b_mm=500, as_mm2=3770, bar_dia_mm=20)
    (bars,) = found.section.bars
    assert (len(bars.at), min(y for _, y in bars.at)) == (12, approx(50))
    assert found.tension_steel.area == approx(3770 / 2)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"d_mm": 520}, "d_mm"),
        ({"fc_mpa": "nan"}, "fc_mpa: should be a finite"),
        ({"fc_mpa": ""}, "missing fc_mpa"),
        ({"rho_v": 0.01}, "missing fyv_mpa"),
        ({"shape": "T"}, "missing bf_mm"),
        ({"bf_mm": 600, "hf_mm": 80}, "write T or I"),
        ({"as_mm2": 50_000}, "does not fit"),
    ],
)
def test_bad_cells(tmp_path, cells, message):
    with pytest.raises(fibersec.InputError, match=message):
        member(tmp_path, **cells)


def test_a_mistaken_unit_and_a_mistaken_column_show_on_the_terminal(cli, tmp_path):
    header = "id,b_mm,h_mm,d_mm,as_mm2,fy_mpa,fc_mpa,a_mm,fyv_mpa,rho_v,tension_kn"
    rows = [f"{name},300,500,450,1500,500,30,1500,500,{v},50" for name, v in ("A.", "B0")]
    (tmp_path / "t.csv").write_text("\n".join([header, *rows]).replace(",.,", ",0.2,"))
    done = cli("table", "t.csv", "--method", "aci318-19", "--out", "out.csv")
    assert "! [1 row: A] stirrups: ratio = 0.2 is implausibly large" in done.stdout
    assert done.stdout.count("implausibly") == 1
    assert "! [2 rows: A, B] the column 'tension_kn' is not read" in done.stdout
    assert "compression is positive" in (tmp_path / "out.csv").read_text()
