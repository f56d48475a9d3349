"""`fibersec study` and its Python twin."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import fibersec
from batch_support import read
from fibersec.batch.variation import variation_of
from support import EXAMPLES, REFERENCE

CASE = REFERENCE / "rectangle-ultimate.toml"
FC, FY, SPAN = "materials.concrete.fc", "materials.steel.fy", "member.shear_span"


@dataclass(frozen=True)
class PowerLaw(fibersec.Method):
    def run(self, member):
        shear = 1e7 * math.sqrt(member.concrete.fc) / (member.shear_span or 1000.0)
        warnings = [f"fc = {member.concrete.fc} is high"] * (member.concrete.fc > 35)
        return fibersec.Result({"shear_capacity": shear, "status": 1}, warnings=warnings)


def test_a_grid_gives_what_the_edited_files_give(cli, tmp_path):
    case, text = tmp_path / "case.toml", (EXAMPLES / "rpc-beam.toml").read_text("utf-8")
    case.write_text(text.partition("# The shared solvers")[0], "utf-8")
    vary = ["--vary=section.bars[0].diameter=20:25:2", "--vary=analyses[1].bars=yielding,elastic"]
    done = cli("study", case, *vary, "--value=shear_capacity", "--out=out.csv", "--plots=plots")
    assert done.returncode == 0
    rows = read("out.csv")
    assert [row["run"] for row in rows] == list("11223344")
    edited = tmp_path / "edited.toml"
    edited.write_text(case.read_text("utf-8").replace("diameter = 25.0", "diameter = 20"), "utf-8")
    member = fibersec.load_case(edited).member
    bending = fibersec.analyse(member, "moment-curvature").values
    shear = fibersec.analyse(member, "wang2018", bars="elastic").values
    assert float(rows[2]["peak_moment"]) == bending["peak_moment"]
    assert float(rows[3]["shear_capacity"]) == shear["shear_capacity"]
    assert (tmp_path / "plots" / "wang2018-shear_capacity.png").exists()


def test_fractiles_and_sensitivities_of_a_known_law():
    strength = stats.lognorm(0.1, scale=30)
    vary = {FC: strength, FY: "norm(mean=500, std=20)", SPAN: [990, 1010]}
    study = fibersec.study(CASE, vary, PowerLaw, samples=200, seed=3)
    for spread, span in zip(study.fractiles(), vary[SPAN], strict=True):
        assert (spread.point, spread.count, spread.unit) == ({SPAN: span}, 200, "N")
        exact = {share: 1e7 * strength.ppf(share) ** 0.5 / span for share in (0.05, 0.5, 0.95)}
        assert spread.fractiles == approx(exact, rel=0.003)
        assert spread.cov == approx(0.05, rel=0.03)
    found = {sensitivity.input: sensitivity for sensitivity in study.sensitivities()}
    assert [found[key].elasticity for key in vary] == approx([0.5, 0, -1], abs=0.01)
    assert found[FC].rank_correlation > 0.95 and abs(found[FY].rank_correlation) < 0.2
    strata = sorted(int(200 * strength.cdf(record[FC])) for record in study.records[:200])
    assert strata == list(range(200))
    assert [*study.warnings().values()] == [sum(record[FC] > 35 for record in study)]
    assert (study.records[0]["status"], study.records[0]["value_status"]) == ("ok", 1)


def test_a_seed_gives_the_same_numbers_with_any_workers():
    def run(seed=1, **how):
        return fibersec.study(CASE, {FC: stats.norm(30, 3)}, samples=30, seed=seed, **how).records

    alone = run()
    assert {record["status"] for record in alone} == {"ok"}
    assert run(jobs=3) == alone != run(seed=2)
    with ThreadPoolExecutor(2) as threads:
        assert run(executor=threads) == alone


def test_failed_runs_stop_nothing_and_are_not_hidden(cli):
    done = cli("study", CASE, f"--vary={FC}=-5,30,40", "--out=out.csv")
    assert [row["status"] for row in read("out.csv")] == ["error", "ok", "ok"]
    assert "error in run 1" in done.stdout and "leave out the missing runs" in done.stdout


def test_plots_show_the_runs():
    study = fibersec.study(CASE, {FC: [-1, 25, 36], SPAN: [1000, 2000]}, PowerLaw)
    against_fc, _ = study.plot()["PowerLaw-shear_capacity"].axes
    lines = [line.get_xydata().tolist() for line in against_fc.lines]
    assert lines == [[[25, 50], [36, 60]], [[25, 25], [36, 30]]]
    sample = fibersec.study(CASE, {FY: stats.norm(500, 9)}, PowerLaw, samples=9)
    _, histogram = sample.plot()["PowerLaw-shear_capacity"].axes
    assert sum(bar.get_height() for bar in histogram.patches) == 9


@pytest.mark.parametrize("start", ["lognorm(", "norm(", "gumbel_r(", "weibull_min(c=8, "])
def test_distributions_by_their_moments(start):
    found = variation_of(f"{start}mean=40, cov=0.2)")[0]
    assert (found.mean(), found.std()) == approx((40, 8))


@pytest.mark.parametrize(
    ("given", "values"),
    [
        ("0.1:0.3:3", [0.1, 0.2, 0.3]),
        ("10:20:3", [10, 15, 20]),
        ("true, false", [True, False]),
        ("[1, 2]", [1, 2]),
        ("[0, 0], [5, 0]", [[0, 0], [5, 0]]),
        (np.arange(2), [0, 1]),
    ],
)
def test_grids(given, values):
    assert variation_of(given)[0] == values


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--vary=materials.concrete.fcc=1,2"], "Did you mean 'fc'"),
        (["--vary=materials.concret.fc=1,2"], "Did you mean 'concrete'"),
        (["--vary=section.bars[7].area=1,2"], "list of 2"),
        (["--vary=section.bars.area=1,2"], "count from [0]"),
        ([f"--vary={FC}=1:2"], "FIRST:LAST:COUNT"),
        ([f"--vary={FC}=norm(30, 3)"], "a name and a number"),
        ([f"--vary={FC}=norm(loc=30, scale=-3)"], "outside their range"),
        ([f"--vary={FC}=norm(mean=30)"], "one of std and cov"),
        ([f"--vary={FC}=gamma(mean=30, std=3)"], "shape parameter a"),
        ([f"--vary={FC}=describe(a=1)"], "no distribution 'describe'"),
        ([f"--vary={FC}=open('ran', 'w')"], "no distribution 'open'"),
        ([f"--vary={FC}=1,2", "--samples=5"], "need an input with a distribution"),
        ([f"--vary={FC}=1,2", '--vary=materials."concrete".fc=3'], "the same input"),
        ([f"--vary={FC}=1,2", f"--vary={FC}=3"], "given twice"),
        ([f"--vary={FC}=1,2", "--set=steps=3"], "options need a method"),
        (["--vary=analyses[0].steps=5,6", "--method=moment-curvature"], "with no method"),
    ],
)
def test_bad_requests_write_nothing(cli, tmp_path, arguments, message):
    done = cli("study", CASE, *arguments, "--out=out.csv")
    assert done.returncode == 2
    assert message in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_misspelt_value():
    with pytest.raises(fibersec.InputError, match="Did you mean 'shear_capacity'"):
        fibersec.study(CASE, {FC: [30]}, PowerLaw).fractiles("shear_capacty")


def test_no_file_that_the_case_names_is_overwritten(cli, tmp_path):
    for name in ("biaxial-column.toml", "biaxial-column-loads.csv"):
        (tmp_path / name).write_bytes((EXAMPLES / name).read_bytes())
    done = cli("study", "biaxial-column.toml", "--vary=section.layers=20,30", "--out", name)
    assert "would overwrite" in done.stderr


@pytest.mark.parametrize(
    ("in_ksi", "in_mpa"),
    [
        ("4 ksi:6 ksi:3", "27.579029:41.368544:3"),
        ("4 ksi,5 ksi,6 ksi", "27.579029:41.368544:3"),
        ("norm(mean=4 ksi, cov=0.1)", "norm(mean=27.579029, cov=0.1)"),
        ('norm(mean="4 ksi", std="0.4 ksi")', "norm(mean=27.579029, cov=0.1)"),
    ],
)
def test_values_with_a_unit(in_ksi, in_mpa):
    def run(values):
        samples = 5 if "norm" in values else None
        vary = {"materials.concrete.fc": values}
        study = fibersec.study(
            REFERENCE / "rectangle.toml", vary, "ultimate-moment", samples=samples
        )
        return [r["moment"] for r in study] + [study.sensitivities("moment")[0].elasticity]

    assert run(in_ksi) == approx(run(in_mpa), rel=1e-5)


@pytest.mark.parametrize("values", ["4 ksi:40:3", "norm(mean=4 ksi, std=2)", "4 in:6 in:3"])
def test_units_that_are_mixed_or_of_another_kind(values, cli):
    done = cli("study", REFERENCE / "rectangle.toml", f"--vary=materials.concrete.fc={values}")
    assert (done.returncode, "unit" in done.stderr) == (2, True)


def test_plots_whose_file_names_would_collide_are_all_kept():
    class Twins(fibersec.Method):
        def run(self, member):
            return fibersec.Result({"v/c": member.concrete.fc, "v c": -member.concrete.fc})

    study = fibersec.study(CASE, {FC: [30, 40]}, {"m": dataclass(frozen=True)(Twins)})
    assert [*study.plot()] == ["m-v_c", "m-v_c_"]
