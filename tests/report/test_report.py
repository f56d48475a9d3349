"""What people read: the summary, the reports, and Jupyter."""

import hashlib
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pint
import pytest
from pytest import approx

import fibersec
from fibersec.export import formatting, units
from fibersec.export.file_names import file_names
from support import EXAMPLES, SPECIMENS, beam

BEAM = (EXAMPLES / "rpc-beam.toml").read_text(encoding="utf-8").partition("[[analyses]]")[0]
HOSTILE = "<script>alert(1)</script> & 梁 {{ 7*7 }} [red]"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += f" {data}"

    def is_inert_and_whole(self):
        return "script" not in self.tags and all(
            a.startswith(("data:", "#")) for a in self.addresses
        )


@pytest.fixture
def case(tmp_path):
    def write(*methods, text=BEAM):
        analyses = "".join(f'[[analyses]]\nmethod = "{method}"\n' for method in methods)
        (tmp_path / "case.toml").write_text(text + analyses, encoding="utf-8")
        return "case.toml"

    return write


def test_a_report_holds_what_a_checker_needs(case, cli, tmp_path):
    text = re.sub("title = .*", f'title = "{HOSTILE}"', BEAM).replace('"rpc"', f'"{HOSTILE}"')
    text = text.replace("materials.rpc", f'materials."{HOSTILE}"')
    done = cli("run", case("wang2018", "aashto-uhpc", text=text), "--report", "a.html")
    page = Page(tmp_path / "a.html")
    assert done.returncode == 2
    assert page.is_inert_and_whole()
    assert (page.tags.count("svg"), page.tags.count("circle"), page.tags.count("img")) == (1, 6, 4)
    for part in (
        *(f"{HOSTILE}: wang-rpc", "fc 117.2 MPa", "shear_span 450 mm", "effective_depth 199 mm"),
        *("steel_strain_limit 0.01", "wang2018 313.6 1.37", "web_thrust 290.5 kN"),
        *("RPC is assumed to crack", "doi 10.7511", "fibersec 0.", "does not replace a code check"),
        "No answer: missing input: ft_cr",
        hashlib.sha256((tmp_path / "case.toml").read_bytes()).hexdigest(),
    ):
        assert part in page.text


def test_us_units(case, cli, tmp_path):
    done = cli("run", case("wang2018"), "--units", "us", "--report", "a.html", "--verbose")
    summary, page = " ".join(done.stdout.split()), Page(tmp_path / "a.html").text
    for text in (summary, page):
        assert "shear_capacity 70.51 kip" in text
        assert "applied_moment 104.1 kip ft" in text
        assert "test 96.9" in text
        assert " kN" not in text
    assert "fc 16.9984 ksi" in page
    values = json.loads(cli("run", "case.toml", "--units", "us", "--json").stdout)["results"][0]
    assert values["values"]["shear_capacity"] == approx(313.6e3, rel=1e-3)


def test_pictures_follow_the_units():
    result = fibersec.analyse(beam(), "moment-curvature", steps=4)
    chart, _, stress = result._figure(-1, "us").axes
    assert chart.get_ylabel() == "moment (kip ft)"
    assert chart.lines[0].get_ydata()[-1] == approx(result.curves["moment"][-1] / 1.355818e6)
    assert (stress.get_ylabel(), stress.dataLim.height) == ("y (in)", approx(500 / 25.4))
    assert stress.child_axes[0].get_xlim()[0] == approx(-30 / 6.894757)


def test_every_factor_agrees_with_pint():
    registry = pint.UnitRegistry()
    for table in units._SHOWN.values():
        for unit, (shown, factor) in table.items():
            assert registry.Quantity(1.0, unit).to(shown).magnitude == approx(factor, rel=1e-9)


def test_only_round_off_reads_zero():
    values = {"n": 6e-10, "small": 0.5, "ixy": 2e-5, "ix": 3e9, "chance": 1e-12, "k": 1e-9}
    known = {"n": "N", "small": "N", "ixy": "mm^4", "ix": "mm^4", "k": "1/mm"}
    shown = [number for _, number, _ in formatting.value_rows(values, known)]
    assert shown == ["0", "0.0005", "0", "3e+09", "1e-12", "0.001"]
    assert formatting.quantity((-3e-14, 25.4), "mm", "us") == ("[0, 1]", "in")


def test_the_summary_wraps_warnings_and_shows_a_refusal(case, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "70")
    done = cli("run", case("wang2018", "aashto-uhpc", "aci318-19", "aci318-19"))
    warnings = re.findall(r"^  [!-] .*(?:\n {4}.*)*", done.stdout, re.MULTILINE)
    assert "\n" in warnings[0]
    assert max(len(line) for warning in warnings for line in warning.split("\n")) <= 70
    table = " ".join(done.stdout.partition("Shear capacity")[2].split())
    assert "aashto-uhpc no answer: missing input: ft_cr" in table
    assert "aci318-19-3" in table


def test_a_terminal_obeys_no_users_text(case, cli):
    text = BEAM.replace("Reactive", r"\u001b[2J[red]").replace("hrb400", r"\u001b]0;x")
    text = text.replace(r"materials.\u001b]0;x", r'materials."\u001b]0;x"')
    shown = cli("run", case("moment-curvature", text=text)).stdout
    refused = cli("run", case("wang2018", text=text.replace("fy = 441.0", "fy = -1"))).stderr
    assert r"\x1b[2J[red]" in shown
    assert r"\x1b]0;x" in refused
    assert "\x1b" not in shown + refused


def test_file_names_stay_apart_and_inside_the_folder():
    names = ["../a", "a.b", "A_b", "con", "梁"]
    assert list(file_names(names)) == ["___a", "a_b", "A_b_", "con_", "梁"]


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("moment-curvature.csv", ["--out", "."], "would overwrite"),
        ("curve.html", ["--report", "sub/../curve.html"], "would overwrite"),
        ("curve.csv", ["--report", "case.toml"], "would overwrite"),
        ("curve.csv", ["--report", "notes.txt"], "must end in .html"),
    ],
)
def test_output_never_replaces_an_input(name, arguments, message, case, cli, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / name).write_text("strain,stress\n-0.003,-90\n0,0\n")
    case("moment-curvature", text=f'{BEAM}[materials.own]\nlaw = "measured"\nfile = "{name}"\n')
    before = {path: path.is_file() and path.read_bytes() for path in tmp_path.iterdir()}
    done = cli("run", "case.toml", *arguments)
    assert (done.returncode, message in done.stderr) == (2, True)
    assert {path: path.is_file() and path.read_bytes() for path in tmp_path.iterdir()} == before


def test_sections_and_results_show_themselves():
    concrete = fibersec.Material.of("parabola-rectangle", f"{HOSTILE}\x1b", fc=30)
    section = beam(concrete)
    words = [text.strip() for text in ElementTree.fromstring(section._repr_svg_()).itertext()]
    assert words == ["300 mm", "500 mm", HOSTILE, "steel", "reference point"]
    shown = fibersec.analyse(section, "ultimate-moment")._repr_html_()
    assert "kN m" in shown and "<img" in shown and "<script" not in shown


def test_the_report_of_a_table(cli, tmp_path):
    header, *rows = (SPECIMENS / "wang2018.csv").read_text(encoding="utf-8").splitlines()[:4]
    rows[0] = HOSTILE + rows[0]
    (tmp_path / "t.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    methods = ("--method", "aci318-19", "--method", "aashto-uhpc")
    done = cli("table", "t.csv", *methods, "--by", "fc", "--report", "t.html")
    page = Page(tmp_path / "t.html")
    assert page.is_inert_and_whole()
    assert "img" in page.tags
    statistics = re.search(r"aci318-19 +3 .*", done.stdout)[0]
    for part in (" ".join(statistics.split()), HOSTILE, "No answer:", "fc_mpa", "design false"):
        assert part in page.text
    for clash in (["--report", "t.csv"], ["--report", "a.html", "--out", "a.html"]):
        assert cli("table", "t.csv", *methods, *clash).returncode == 2
