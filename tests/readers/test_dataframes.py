"""A DataFrame gives what the same table in a file gives."""

import pickle
import sys

import pytest

import fibersec as fs
from fibersec_materials.measured import Measured
from support import SPECIMENS, beam

pd = pytest.importorskip("pandas", reason="pandas is optional")
TABLE = SPECIMENS / "wang2018.csv"


@pytest.mark.parametrize("options", [{}, {"index_col": "id"}, {"dtype_backend": "numpy_nullable"}])
def test_member_table(options):
    rows, expected = fs.load_table(pd.read_csv(TABLE, **options)), fs.load_table(TABLE)
    assert [(row.id, row.member) for row in rows] == [(row.id, row.member) for row in expected]


def test_comparison_both_ways(tmp_path):
    frame = pd.read_csv(TABLE).rename(columns={"fc_mpa": "Mine"})
    out = tmp_path / "out.csv"
    found = fs.compare(frame, "aci318-19", columns={"fc_mpa": "Mine"}, out=out).to_pandas()
    assert list(found["v_kn"]) == [record["v_kn"] for record in fs.compare(TABLE, "aci318-19")]
    assert list(found.columns) == list(pd.read_csv(out).columns)
    assert found["v_test_kn"].tolist() == frame["v_test_kn"].tolist()


def test_faults_name_the_row():
    frame = pd.read_csv(TABLE)
    frame.loc[1, "b_mm"] = -1
    with pytest.raises(fs.InputError, match="DataFrame, row 2"):
        _ = fs.load_table(frame)[1].member
    with pytest.raises(fs.InputError, match="DataFrame: missing column"):
        fs.load_table(pd.DataFrame())


@pytest.mark.parametrize("key", ["loads", "loads_file"])
def test_loads_with_a_row_of_units_and_names_in_the_index(key):
    columns = pd.MultiIndex.from_tuples([("axial_force", "kN"), ("moment_x", "kN m")])
    frame = pd.DataFrame([[-100, 50], [-100, 200]], ["light", "heavy"], columns)
    frame["moment_y", "kN m"] = 0.0
    options = {"angles": 4, "points": 5}
    values = fs.analyse(beam(), "interaction-surface", **{key: frame}, **options).values
    expected = fs.analyse(beam(), "interaction-surface", loads=[(-1e5, 2e8, 0)], **options).values
    assert values["governing_load"] == "heavy"
    assert values["utilisation"] == pytest.approx(expected["utilisation"])


def test_measured_record_is_copied():
    frame = pd.DataFrame({"Strain (%)": [0.0, 0.25, 5.0], "stress": [0, 500, 600]})
    law = Measured(frame, mirror=True)
    before = Measured(frame, mirror=True)
    frame.loc[1, "stress"] = 400
    assert law.stress(-0.00125) == pytest.approx(-250)
    assert pickle.loads(pickle.dumps(law)) == before != Measured(frame, mirror=True)
    assert repr(law) != repr(Measured(frame, mirror=True))
    assert fs.analyse(beam(steel=fs.Material(law)), "ultimate-moment").values["moment"] > 0


def test_results():
    result = fs.analyse(beam(), "moment-curvature", steps=5)
    frame = result.to_pandas()
    assert frame["moment"].tolist() == result.curves["moment"].tolist()
    assert frame.attrs["units"]["moment"] == "N mm" and frame.attrs["values"] == result.values
    frame.loc[0, "moment"] = 1.0  # the result's own arrays are read-only
    single = fs.analyse(beam(), "ultimate-moment")
    assert single.to_pandas().to_dict("records") == [dict(single.values)]


def test_study(tmp_path):
    (case := tmp_path / "case.toml").write_text(
        'format = 1\nmaterials.wood = { law = "elastic", modulus = 1e4 }\n'
        'section.regions = [{ material = "wood", shape = "rectangle", width = 10, height = 20 }]\n'
    )
    frame = fs.study(case, {"materials.wood.modulus": [1e4, 2e4]}, "properties").to_pandas()
    assert frame["materials.wood.modulus"].tolist() == [1e4, 2e4]
    assert frame["status"].tolist() == ["ok", "ok"]


def test_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert fs.load_table(TABLE)
    with pytest.raises(fs.InputError, match="pip install pandas"):
        fs.analyse(beam(), "properties").to_pandas()
