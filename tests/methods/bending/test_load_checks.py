"""Tables of loads give a verdict in the same way in every method, and in every output."""

import csv
import json
import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Bars, Check, Material, Rectangle, Region, Result, Section, analyse, row
from fibersec.cli.run import run_case
from support import EXAMPLES, STEEL

LIMITS = {
    "interaction": {"points": 5},
    "interaction-surface": {"angles": 4, "points": 5},
    "stress-state": {"tension_limits": {"steel": 400}},
    "crack-width": {"width_limit": 0.3},
}
BEAM = Section(
    [Region(Material.of("parabola-rectangle", fc=30), Rectangle(300, 500))],
    [Bars(STEEL, row((50, 50), (250, 50), 3), diameter=20)],
)
HEADER = "id,axial_force_kn,moment_x_knm,moment_y_knm\n"


@pytest.mark.parametrize("method", LIMITS)
def test_a_load_that_cannot_be_carried_fails_alone(method, tmp_path):
    (tmp_path / "in.csv").write_text(HEADER + "light,0,60,0\n=heavy,0,900,0\nusual,0,90,0\n")
    result = analyse(BEAM, method, loads_file=tmp_path / "in.csv", **LIMITS[method])
    assert [check.verdict for check in result.checks] == ["pass", "fail", "pass"]
    assert (result.verdict, result.values["governing_load"]) == ("fail", "=heavy")
    assert result.values["loads_exceeding"] == 1
    alone = analyse(BEAM, method, loads=[(0, 90e6, 0)], **LIMITS[method])
    assert alone.verdict == "pass"
    assert alone.values["utilisation"] == result.curves["utilisation"][2]
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["verdict"] == "fail"
    result.write_csv(tmp_path / "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert list(rows[0])[:5] == ["load", "axial_force", "moment_x", "moment_y", "utilisation"]
    named = [(own["name"], own["verdict"]) for own in rows]
    assert named == [("light", "pass"), ("'=heavy", "fail"), ("usual", "pass")]


@pytest.mark.parametrize("method", ["stress-state", "crack-width"])
def test_nothing_passes_without_a_limit(method):
    loads = [(0, 60e6, 0), (0, 90e6, 0), (0, 70e6, 0)]
    result = analyse(BEAM, method, loads=loads)
    assert (result.verdict, result.values["governing_load"]) == ("not checked", "2")
    assert "utilisation" not in {*result.values, *result.curves}
    assert "PASS" not in result._repr_html_()
    assert analyse(BEAM, method, loads=[*loads, (0, 9e8, 0)]).verdict == "fail"


def test_interaction_draws_its_loads_and_checks_a_moment_outside_its_plane():
    ultimate = analyse(BEAM, "ultimate-moment").values["moment_x"]
    loads = [(0, ultimate / 2, 0), (0, ultimate / 2, ultimate)]
    result = analyse(BEAM, "interaction", loads=loads)
    assert result.checks[0].utilisation == approx(0.5, rel=1e-4)
    assert result.verdict == "fail" and result.warnings[0].endswith("includes it (under load 2)")
    (axes,) = (axes for axes in result.plot().axes if axes.get_ylabel().startswith("axial"))
    drawn = {line.get_label(): line for line in axes.lines}
    assert drawn["fail"].get_xydata()[0] == approx([ultimate / 2e6, 0])
    assert drawn["fail"].get_color() != drawn["pass"].get_color()
    with pytest.raises(fibersec.InputError, match="curvature_angle"):
        analyse(BEAM, "interaction", loads=loads, curvature_angle=0)


def test_the_column_example_from_grades_to_a_verdict(tmp_path, capsys):
    case = EXAMPLES / "column-check.toml"
    assert len(case.read_text().splitlines()) < 30
    run_case(case, None, False, tmp_path / "c.html", "si")
    summary, page = capsys.readouterr().out, (tmp_path / "c.html").read_text(encoding="utf-8")
    lines = {line.split()[0]: line.split() for line in summary.splitlines() if line.strip()}
    assert (lines["gravity"][-1], lines["seismic"][-1]) == ("pass", "fail")
    assert lines["Verdict:"] == ["Verdict:", "FAIL"]
    assert ">wind west<" in page and page.index("FAIL") < page.index("Section and member")
    # The load over its utilisation is a design resistance.
    used, section = float(lines["seismic"][-2]), fibersec.load_case(case).section
    resistance = analyse(section, "ultimate-moment", code="ec2-2004", axial_force=-1200e3 / used)
    assert resistance.values["moment_x"] == approx(780e6 / used, rel=2e-3)


@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        ('method = "properties"', "PASS"),
        ('method = "stress-state"\nloads = [[0, 1e6, 0]]', "INCOMPLETE"),
    ],
)
def test_a_case_passes_only_if_all_its_checks_do(other, verdict, tmp_path, capsys):
    text = (EXAMPLES / "column-check.toml").read_text().partition("loads_file")[0]
    (tmp_path / "c.toml").write_text(f"{text}loads = [[-1e6, 1e8, 0]]\n[[analyses]]\n{other}")
    run_case(tmp_path / "c.toml", None, False, None, "si")
    assert f"Verdict: {verdict}" in capsys.readouterr().out


@dataclass(frozen=True)
class ThirdParty(fibersec.Method):
    predicts_shear, turns_for_hogging = False, True
    units = {"moment_x": "N mm"}

    def run(self, member):
        return Result({}, checks=[Check("<wind>", np.float64(1.0001), {"moment_x": 5e6})])


def test_a_third_party_gives_a_verdict():
    result = analyse(fibersec.Member(BEAM, hogging=True), ThirdParty)
    assert (result.verdict, result.checks[0].values["moment_x"]) == ("fail", -5e6)
    page = result._repr_html_()
    assert "&lt;wind&gt;" in page and ">1.001<" in page and "moment x (kN m)" in page


@pytest.mark.parametrize("used", [math.nan, -0.5])
def test_a_utilisation_that_makes_no_sense_is_no_pass(used):
    with pytest.raises(fibersec.NoSolutionError, match="utilisation"):
        Check("a", used)
