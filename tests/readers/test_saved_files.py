"""Tables and case files as people and their programs save them."""

import os
import pickle
import re
import tracemalloc
import zipfile

import openpyxl
import pytest
from pytest import approx

import fibersec
from fibersec import InputError, Material, load_case, load_table
from fibersec.readers.tables.member_table import read_rows
from support import REFERENCE

HEADER = "id,b_mm,h_mm,d_mm,as_mm2,fy_mpa,fc_mpa,ec_mpa,vf,compression_kn,v_test_kn"
CLEAN = f"{HEADER}\n试件梁,200,500,450,1500.5,500,30.5,41000,0.02,,210.5\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
CASE = (REFERENCE / "rectangle.toml").read_text()


@pytest.fixture
def table(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "in.csv").write_bytes(text.encode(encoding))
        return load_table(tmp_path / "in.csv")[0]

    return read


@pytest.fixture
def workbook(tmp_path):
    def read(change):
        book, (header, row) = openpyxl.Workbook(), (line.split(",") for line in CLEAN.split())
        book.active.append(header)
        book.active.append([row[0], *(float(cell) if cell else None for cell in row[1:])])
        change(book, book.active)
        book.save(tmp_path / "in.xlsx")
        return load_table(tmp_path / "in.xlsx")

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CLEAN, name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "gbk")),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        (EUROPEAN, "utf-8"),
        (EUROPEAN.replace("41000", "41.000").replace("1500", "1.500"), "utf-8"),
        (EUROPEAN.replace("41000", "41\xa0000"), "utf-8"),
        ("sep=;\n" + EUROPEAN, "utf-8"),
        (CLEAN.replace("41000", '"41,000"'), "utf-8"),
        ('Series "A", 2024\n\n,,\n' + CLEAN.replace("\n", "\n \n"), "utf-8"),
        (CLEAN.upper().replace("_", " ").replace(",", " , "), "utf-8"),
        (CLEAN.replace("fc_mpa", "f'c (MPa)").replace("as_mm2", "As [mm²]"), "utf-8"),
        (CLEAN.replace(",,", ",\N{EN DASH},"), "utf-8"),
        (CLEAN.replace("v_test_kn\n", "v_test\n,mm,mm,mm,mm2,MPa,MPa,MPa,-,kN,kN\n"), "utf-8"),
    ],
)
def test_the_same_row_however_it_is_saved(table, text, encoding):
    row, clean = table(text, encoding), table(CLEAN)
    assert (row.cells, row.notes, row.member) == (clean.cells, (), clean.member)
    assert (row.id, row.tested_shear, row.member.concrete.fc) == ("试件梁", 210_500, 30.5)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Größe", "cp1252"),
        ("Träger é", "cp1252"),
        ("Ø12", "cp1252"),
        ("梁1", "gbk"),
        ("柱A", "gbk"),
        ("卉姑蒋雌", "gbk"),
    ],
)
def test_a_code_page_is_told_and_reported(table, caplog, name, encoding):
    assert table(CLEAN.replace("试件梁", name), encoding).id == name
    assert "is not UTF-8" in caplog.text


def test_units_in_headings_and_cells(table):
    row = table(
        "b_in,h (ft),d,as_in2,fy_ksi,fc_psi,rho_v_pct,fyv_mpa,compression_kip,v_test_kip\n"
        "12,2,21.5 in,3,60,4000,0.25,60 ksi,100,50\n"
    )
    found = row.member
    assert (found.web_width, found.height) == approx((304.8, 609.6))
    assert found.tension_steel[:2] == approx((1935.48, 546.1))
    assert (found.concrete.fc, found.stirrup_yield) == approx((27.579029, 413.68544))
    assert (found.stirrup_ratio, found.axial_force) == approx((0.0025, -444_822.16))
    assert row.tested_shear == approx(222_411.08)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("b_mm", "b_kn"), "column b_kn: 'kn' has the wrong dimension"),
        (CLEAN.replace("b_mm", "bb_mm"), "missing column b_mm; is 'bb_mm' meant"),
        (CLEAN.replace("b_mm", "b"), "in.csv, row 2: b: 200 has no unit"),
        (CLEAN.replace("ec_mpa", "fc_psi"), "'fc_mpa' appears twice"),
        (CLEAN.replace("30.5", "4000"), "row 2: fc_mpa = 4000 MPa is implausibly large; did you m"),
        (CLEAN.replace("30.5", "30 kN"), "row 2: fc_mpa: 'kN' has the wrong dimension"),
        (CLEAN.replace(",,", ",900000,"), "head the column compression_n"),
        (CLEAN.replace("试件梁", '"a'), "line 2 is not valid CSV"),
        (CLEAN.replace("试件梁", "Total"), "sums up other rows"),
        (CLEAN.split()[1] + "\n" + CLEAN, "row 1 holds numbers, but lies above the header"),
        (CLEAN.replace("\n", "\nid,in,mm,mm\n", 1), "'b_mm' has the unit 'in' below it"),
        (CLEAN.replace("\n", "\n,mm,mm,mm,,,,,ppt\n", 1), "'ppt' below 'vf' is not known"),
        (f"{HEADER}\nA,200,500,450,1500,500,30,5,,,,\nB,1,1,1,1,1,1,,,,", "more cells"),
        ("b_mm;h_mm;d_mm;as_mm2;fy_mpa;fc_mpa\n200;500;450;1.500;500;30", "write 1500, or 1.5000"),
    ],
)
def test_what_cannot_be_known_is_asked(table, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        table(text).member  # noqa: B018


@pytest.mark.parametrize("heading", ["compresion_kn", "axial_kn", "N (kN)", "compression_tons"])
def test_a_near_miss_is_pointed_out(table, caplog, heading):
    (note,) = table(CLEAN.replace("compression_kn", heading)).notes
    assert note.startswith(f"the column {heading!r} is not read; did you mean 'compression_kn'")
    assert note in caplog.text


def test_other_columns_are_carried_as_they_are(table):
    row = table(CLEAN.replace("id,", "Bars (mm),b,id,").replace("试", "2T16,x,试"))
    assert (row.cells["Bars (mm)"], row.cells["b"], row.notes) == ("2T16", "x", ())


@pytest.mark.parametrize(
    ("heading", "value", "form"),
    [("vf", 0.02, "0.0%"), ("vf (%)", 0.02, "0%"), ("vf", 2, '0"%"'), ("vf_pct", 2, "0")],
)
def test_percentages_in_a_workbook(workbook, heading, value, form):
    def change(book, sheet):
        sheet["I1"], sheet["I2"], sheet["I2"].number_format = heading, value, form

    assert workbook(change)[0].member.concrete.vf == 0.02


def test_the_sheet_with_the_table_is_found(workbook, table):
    (row,) = workbook(lambda book, sheet: book.create_sheet("Notes", 0).append(["read me"]))
    assert row.member == table(CLEAN).member
    with pytest.raises(InputError, match="'Sheet' and 'Sheet Copy' each hold a table"):
        workbook(lambda book, sheet: book.copy_worksheet(sheet))


def test_a_formula_without_its_value_is_not_an_empty_cell(workbook):
    (row,) = workbook(lambda book, sheet: sheet.cell(2, 10, "=2*150"))
    with pytest.raises(InputError, match=r"compression_kn: the formula =2\*150 has no saved"):
        row.member  # noqa: B018


def test_a_value_merged_over_rows_holds_for_each(workbook):
    def change(book, sheet):
        for _ in range(3):
            sheet.append([cell.value for cell in sheet[2]])
        sheet["J2"] = 300
        sheet.merge_cells("J2:J4")

    assert [row.member.axial_force for row in workbook(change)] == [-3e5, -3e5, -3e5, 0]


@pytest.mark.parametrize("folder", ["/xl/worksheets", "worksheets", "../xl/worksheets"])
def test_merged_cells_are_those_of_the_tables_own_sheet(workbook, tmp_path, folder):
    def change(book, sheet):
        for _ in range(2):
            sheet.append([cell.value for cell in sheet[2]])
        sheet.title, sheet["J2"] = "梁 & <columns>", 300
        sheet.merge_cells("J2:J3")
        book.create_sheet("Notes", 0).merge_cells("J2:J4")

    workbook(change)
    # Excel writes relative links, and a sheet that is moved may keep the name of its file.
    names = {"xl/worksheets/sheet1.xml": "sheet2.xml", "xl/worksheets/sheet2.xml": "sheet1.xml"}
    with (
        zipfile.ZipFile(tmp_path / "in.xlsx") as old,
        zipfile.ZipFile(tmp_path / "moved.xlsx", "w") as new,
    ):
        for part in old.namelist():
            data = old.read(part)
            if part == "xl/_rels/workbook.xml.rels":
                for before, after in names.items():
                    data = data.replace(f'"/{before}"'.encode(), f"'{folder}/{after}'".encode())
            new.writestr(f"xl/worksheets/{names[part]}" if part in names else part, data)
    rows = load_table(tmp_path / "moved.xlsx")
    assert [row.member.axial_force for row in rows] == [-3e5, -3e5, 0]


def test_a_workbook_that_unzips_without_end_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "in.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(20_000_000))
    with pytest.raises(InputError, match="too many bytes unzipped"):
        load_table(tmp_path / "in.xlsx")


def test_rows_stream_and_pickle_lightly(tmp_path, table):
    def peak(count):
        (tmp_path / "long.csv").write_text(f"{HEADER}\n" + f"{'x' * 500},1,2\n" * count)
        tracemalloc.start()
        assert sum(1 for _ in read_rows(tmp_path / "long.csv")) == count
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(15_000) < 1.2 * peak(5_000)
    row = table(CLEAN)
    assert row.member == pickle.loads(sent := pickle.dumps(row)).member
    assert len(sent) < 500


def test_curves_and_loads_are_read_in_the_same_way(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text("Cylinder 3\nStrain (%);Stress [ksi]\n0;0\n-0,2;-5\n", encoding="utf-16")
    assert Material.of("measured", file=path).law.stress(-0.002) == approx(-34.473786)
    path.write_text("Axial force (kip)\tmoment_x_kip_ft\n-1\t2\n")
    columns = fibersec.read_columns(path, {"axial_force_kn": "N", "moment_x_knm": "N mm"})
    assert columns == {"axial_force_kn": [approx(-4448.2216)], "moment_x_knm": [approx(2711635.9)]}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_a_case_file_in_any_encoding(tmp_path, encoding):
    text = re.sub("title = .*", "", CASE).replace("format = 1", 'format = 1\ntitle = "试验梁"')
    (tmp_path / "case.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    case = load_case(tmp_path / "case.toml")
    assert (case.title, case.member) == ("试验梁", load_case(REFERENCE / "rectangle.toml").member)


def test_mixed_encodings_are_refused(tmp_path):
    (tmp_path / "case.toml").write_bytes("# Größe über\n".encode() + "# é\n".encode("cp1252"))
    with pytest.raises(InputError, match="line 2 is not text"):
        load_case(tmp_path / "case.toml")


@pytest.mark.parametrize(
    ("typed", "mend"),
    [
        ("fc = 4 ksi", "in quotes"),
        ("fc = 30,5", "with a point"),
        ("fc\xa0= 30", "no-break space"),
        ("fc = 30\nfc = 31", "each key once"),
        ("FC = 30", "Did you mean 'fc'?"),
    ],
)
def test_slips_in_a_case_file_come_with_their_mend(tmp_path, typed, mend):
    (tmp_path / "case.toml").write_text(CASE.replace("fc = 30.0", typed), encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(mend)):
        load_case(tmp_path / "case.toml")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_case_file_refers_only_to_regular_files(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "case.toml").write_text(f'{CASE}\n[materials.m]\nlaw = "measured"\nfile = "pipe"')
    with pytest.raises(InputError, match="file: 'pipe' is not a regular file"):
        load_case(tmp_path / "case.toml")
