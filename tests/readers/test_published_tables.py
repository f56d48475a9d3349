"""Member tables as databases publish them, and load tables as analysis programs export them."""

import re
from math import sqrt
from pathlib import Path

import pytest
from pytest import approx

import fibersec
from fibersec import InputError, analyse, load_table
from fibersec_methods.common.load_table import read_loads
from support import beam

FILES = Path(__file__).with_name("published")
PLAIN = {"b_mm": 300, "h_mm": 500, "d_mm": 450, "a_mm": 1350, "as_mm2": 1350, "fy_mpa": 500}
PLAIN |= {"fc_mpa": 30, "v_test_kn": 120}
TOP = {"as_top_mm2": 540, "d_top_mm": 40}
STIRRUPS = {"rho_v": 0.002, "fyv_mpa": 400}


@pytest.fixture
def row(tmp_path):
    def read(cells, **options):
        cells = {key: cell for key, cell in (PLAIN | cells).items() if cell is not None}
        text = "\n".join(",".join(map(str, line)) for line in (cells, cells.values()))
        (tmp_path / "in.csv").write_text(text, encoding=options.get("encoding", "utf-8"))
        return load_table(tmp_path / "in.csv", **options)[0]

    return read


def inputs(row):
    return row.member.section, row.member.shear_span, row.tested_shear


@pytest.mark.parametrize(("name", "top"), [("ratio-table", 0), ("primed-heading", 700)])
def test_ratios_and_primes_give_the_capacity_by_hand(name, top):
    member = load_table(FILES / f"{name}.csv")[0].member
    by_hand = 0.66 * (1500 / 135_000) ** (1 / 3) * sqrt(30) * 135_000 * sqrt(2 / 2.8)
    result = analyse(member, "aci318-19")
    assert result.values["shear_capacity"] == approx(by_hand, rel=1e-3)
    assert (member.shear_span, member.compression_steel.area) == (1350, top)
    assert "tension steel alone" in " ".join(result.warnings)
    assert ("taken as h_mm - d_mm" in " ".join(result.warnings)) == bool(top)


@pytest.mark.parametrize(
    ("name", "heading", "cell"),
    [
        ("b_mm", "bw (cm)", 30),
        ("d_mm", "h\N{SUBSCRIPT ZERO}/mm", 450),
        ("v_test_kn", "V_exp [N]", 120_000),
        *(("a_mm", heading, 3) for heading in ("a/d", "a / h0", "M/(Vd)", "a/d (-)")),
        *(("as_mm2", heading, 1) for heading in ("rho_l (%)", "\u03c1 %", "\u03c1l_pct")),
        ("as_mm2", "rho_l", 0.01),
        ("as_mm2", "rho_l", "1%"),
        ("as_top_mm2", "\u03c1' (%)", 0.4),
        ("as_top_mm2", "As_prime_mm2", 540),
        ("rho_v", "\u03c1sv (%)", 0.2),
        ("fyv_mpa", "fyt (MPa)", 400),
        ("b_mm", "'b_mm'", 300),
    ],
)
def test_the_usual_names(row, name, heading, cell):
    found = row(TOP | STIRRUPS | {name: None, heading: cell})
    assert (inputs(found), found.notes) == (inputs(row(TOP | STIRRUPS)), ())


@pytest.mark.parametrize("prime", "'`\xb4\u02b9\u02bc\u2018\u2019\u2032\uff07")
def test_a_prime_is_compression_steel_but_not_another_concrete(row, prime):
    cells = {f"A{prime}s (mm2)": 540, f"d{prime} (mm)": 40, f"fy{prime} (MPa)": 300}
    member = row(cells | {"fc_mpa": None, f"f{prime}c (MPa)": 35}).member
    assert [(b.area, b.at[0][1], b.material.fy) for b in member.section.bars] == [
        (1350, 50, 500),
        (540, 460, 300),
    ]
    assert member.concrete.fc == 35


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"as_mm2": None, "As' (mm2)": 700}, "missing column as_mm2"),
        ({"fy_mpa": None, "f'y (MPa)": 500}, "missing column fy_mpa"),
        ({"as_mm2": None, "rho_l": 1.1}, "head the column rho_l_pct"),
        ({"as_mm2": None, "rho_w (%)": 1}, "is 'rho_w (%)' meant to be"),
        ({"as_mm2": None, "rho_total": 0.02}, "the tension steel alone"),
        ({"as_mm2": None, "rho_l": 0.01, "shape": "C"}, "more than one meaning"),
        (TOP | {"as_mm2": None, "rho_l": 0.01, "hogging": "yes"}, "more than one meaning"),
        ({"a_mm": None, "a/d": 1350}, "a length belongs under a_mm"),
        ({"b_mm": None, "bw_mm": 300, "width_mm": 900}, "missing column b_mm; is 'bw_mm'"),
        ({"b_mm": None, "bw": 300}, "300 has no unit"),
        ({"as_top_mm2": 900, "hogging": "yes"}, "missing d_top_mm"),
    ],
)
def test_what_could_mean_two_things_is_refused(row, cells, message):
    with pytest.raises(InputError, match=re.escape(message)):
        row(cells).member  # noqa: B018


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        ({"as_mm2": None, "rho_l (%)": 0.01}, "is it a fraction"),
        ({"rho_v (%)": 0.002, "fyv_mpa": 400}, "is it a fraction"),
        ({"as_mm2": None, "rho_l": 0.01, "compression_kn": 500}, "all the steel over b h"),
        ({"a/d": 2}, "a_mm = 1350 is used, although a_d times d_mm is 900"),
        ({"a_mm": "", "a/d": 2}, "a_mm is empty"),
        ({"rho_l (%)": 2}, "as_mm2 = 1350 is used"),
        ({"bw (mm)": 100}, "'bw (mm)' is not read, because 'b_mm' is b_mm"),
        ({"a_mm": None, "\u03bb": 3}, "did you mean 'a_d'"),
        ({"a_mm": None, "a' (mm)": 40}, "is not read"),
        ({"v_test_kn": None, "Vexp (MPa)": 1.2}, "did you mean 'v_test_kn'"),
    ],
)
def test_doubts_are_reported(row, cells, warning):
    found = row(cells)
    assert warning in " ".join((*found.notes, *found.member.assumptions))


def test_columns_beside_the_standard_ones_change_nothing(row):
    more = {"rho_l": 1.0, "a/d": "about 3"}
    found = row(more)
    assert (found.member, found.notes) == (row({}).member, ())
    assert list(found.cells) == [*PLAIN, *more]


def test_a_span_ratio_in_hogging_is_over_the_top_steels_depth(row):
    assert row(TOP | {"a_mm": None, "a/d": 3, "hogging": 1}).member.shear_span == 3 * 460


@pytest.mark.parametrize(
    ("cells", "columns"),
    [
        ({"fc_mpa": None, "Strength": 30}, {"fc_mpa": "strength"}),
        ({"fc_mpa": None, "Strength": 0.03}, {"fc_gpa": "Strength"}),
        ({"fc_mpa": None, "Strength (kN/m²)": 30_000}, {"fc_mpa": "Strength (kN/m2)"}),
        ({"b_mm": 900, "bw (cm)": 30}, {"b_mm": "bw (cm)"}),
        ({"as_mm2": 99, "rho_w (%)": 1}, {"rho_l": "rho_w (%)"}),
        ({"as_mm2": None, "p": 1}, {"rho_l_pct": "p"}),
        ({"d_mm": 500, "h_mm": 450}, {"h_mm": "d_mm", "d_mm": "h_mm"}),
        ({"Vf (kN)": 20}, {"vf": ""}),
    ],
)
def test_any_heading_can_be_named(row, cells, columns):
    assert inputs(row(cells, columns=columns)) == inputs(row({}))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"fc_mpaa": "X (psi)"}}, "Did you mean 'fc_mpa'"),
        ({"columns": {"fc_mpa": "Y"}}, "no column is headed 'Y'"),
        ({"columns": {"vf": "Y"}}, "no column is headed 'Y'"),
        ({"columns": {"fc_ksi": "X (psi)"}}, "it is in psi"),
        ({"columns": {"b_mm": "X (psi)"}}, "wrong dimension"),
        ({"columns": {"fc_mpa": "X (psi)", "fy_mpa": "X (psi)"}}, "named twice"),
    ],
)
def test_bad_names(row, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        row({"X (psi)": 4000}, **options)


def test_a_named_heading_keeps_the_unit_below_it(tmp_path):
    text = "b,h,d,As,fy,Strength\nmm,mm,mm,mm2,MPa,{}\n300,500,450,1350,500,4000"
    (path := tmp_path / "in.csv").write_text(text.format("psi"))
    assert load_table(path, columns={"fc_mpa": "Strength"})[0].member.concrete.fc == approx(
        27.57903
    )
    path.write_text(text.format("tsi"))
    with pytest.raises(InputError, match="'tsi' below 'Strength' is not known"):
        load_table(path, columns={"fc_mpa": "Strength"})


@pytest.mark.parametrize(("name", "encoding"), [("Балка", "cp1251"), ("試験体", "shift_jis")])
def test_a_stated_encoding(row, tmp_path, caplog, name, encoding):
    assert (row({"id": name}, encoding=encoding).id, caplog.text) == (name, "")
    for wrong, message in {
        "utf-8": "line 2 is not",
        "utf-16": "is not",
        "hex": "not known",
    }.items():
        with pytest.raises(InputError, match=message):
            load_table(tmp_path / "in.csv", encoding=wrong)


def test_the_command_lists_its_columns(row, cli, tmp_path):
    columns = {"fc_mpa": "Прочность"}
    cells = {"fc_mpa": None, "Прочность": 30, "Year": 1962, "a/d": 2}
    row(cells, columns=columns, encoding="cp1251")
    flags = "--method=aci318-19 --column=fc_mpa=Прочность --encoding=cp1251 --report=r.html"
    said = cli("table", "in.csv", *flags.split()).stdout
    assert "v_test_kn, Прочность as fc_mpa" in said and "Columns ignored: Year, a/d." in said
    assert "! [1 row: row 2] a_mm = 1350 is used" in said and (tmp_path / "r.html").exists()
    (record,) = fibersec.compare("in.csv", "aci318-19", columns=columns, encoding="cp1251").records
    assert record["v_kn"] == approx(0.66 * 0.01 ** (1 / 3) * sqrt(30 * 2 / 2.8) * 135, rel=1e-3)


ETABS = """TABLE:  Element Forces - Columns
Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3
,,,,,,m,{f},{f},{f},{m},{m},{m}
Story1,C1,7,1.2D+1.6L,Combination,,0,-900,1,2,3,-40,200
Story1,C2,8,Env,Combination,Max,3,10,1,2,3,0,50
"""
SAP = """TABLE:  Element Forces - Frames
Frame,Station,OutputCase,CaseType,StepType,StepNum,P,M2,M3,FrameElem
Text,m,Text,Text,Text,Unitless,{f},{m},{m},Text
1,0,1.2D+1.6L,Combination,,,-900,-40,200,1-1
2,3,Env,Combination,Max,,10,0,50,2-1
"""


@pytest.mark.parametrize("text", [ETABS, SAP], ids=["ETABS", "SAP2000"])
@pytest.mark.parametrize(
    ("force", "moment", "newtons", "arm"),
    [
        ("KN", "KN-m", 1e3, 1e3),
        ("N", "N-mm", 1, 1),
        ("Kip", "Kip-in", 4448.2216, 25.4),
        ("lb", "lb-ft", 4.4482216, 304.8),
        ("Tonf", "Tonf-m", 9806.65, 1e3),
        ("Kgf", "Kgf-cm", 9.80665, 10),
    ],
)
def test_exported_loads(tmp_path, text, force, moment, newtons, arm):
    (tmp_path / "in.csv").write_text(text.format(f=force, m=moment))
    loads, notes = read_loads(tmp_path / "in.csv")
    assert [load.name for load in loads] == ["1.2D+1.6L", "Env"]
    assert loads[0].forces == approx((-900 * newtons, 200 * newtons * arm, -40 * newtons * arm))
    for note, words in zip(notes, ("M3 is moment_x", "2 members", "envelopes"), strict=True):
        assert words in note


def test_exported_loads_are_checked_with_their_names_and_axes(tmp_path):
    (path := tmp_path / "in.csv").write_text(ETABS.format(f="kN", m="kN-m"))
    read, typed = (
        analyse(beam(), "interaction-surface", angles=4, points=5, **loads)
        for loads in ({"loads_file": path}, {"loads": [(-9e5, 200e6, -40e6), (1e4, 50e6, 0)]})
    )
    assert read.curves["utilisation"] == approx(typed.curves["utilisation"])
    assert read.values["governing_load"] == "1.2D+1.6L (Story Story1, Column C1, Station 0)"
    assert "P is positive in tension" in " ".join(read.warnings)


def test_the_sign_of_p_is_never_taken_in_silence(tmp_path):
    def read(text):
        (tmp_path / "in.csv").write_text(text)
        return read_loads(tmp_path / "in.csv")

    assert "no value of P is compressive" in read("P (kN),M2 (kN-m),M3 (kN-m)\n900,1,2")[1][1]
    assert read("compression (kN),M2 (kN-m),M3 (kN-m)\n900,1,2")[0][0].forces == (-9e5, 2e6, 1e6)
    both = read("P,M2,M3,axial_force_n,moment_x_nmm,moment_y_nmm\nx,,,1,2,3")
    assert both == ([("1", (1, 2, 3), "")], [])
    with pytest.raises(InputError, match="exactly one column"):
        read("P (kN),moment_x_knm,moment_y_knm\n900,1,2")
    with pytest.raises(InputError, match="900 has no unit"):
        read("P,M2,M3\n900,1,2")


def test_an_ambiguous_ratio_is_given_both_meanings(row):
    notes = " ".join(row({"rho_w": 0.01}).notes)
    assert "the stirrups alone (for the tension steel, use 'rho_l')" in notes


@pytest.mark.parametrize(("diameter", "count", "doubts"), [(25, 24, 1), (None, 24, 0), (16, 10, 0)])
def test_a_ring_that_is_not_the_true_one_is_stated(row, diameter, count, doubts):
    member = row({"shape": "C", "b_mm": 500, "as_mm2": 1963, "bar_dia_mm": diameter}).member
    result = analyse(member, "properties")
    assert member.section.bar_count == count
    assert ("over 24 equal bars" in " ".join(result.warnings)) == (count == 24)
    assert len(result.doubts) == doubts


def test_steel_top_bars_over_frp_are_stated(row):
    frp = {"bar_type": "GFRP", "fy_mpa": None, "fu_mpa": 900, "es_mpa": 50_000, "fy_top_mpa": 400}
    assert "the top bars are steel" in " ".join(row(TOP | frp).member.assumptions)
