"""Profiles over the depth, against closed forms and equilibrium."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec as fs
from support import EXAMPLES

ELASTIC = fs.Material.of("elastic", "web", modulus=30_000.0)
PLATE = fs.Section([fs.Region(ELASTIC, fs.Rectangle(100, 400))], layers=40)


def summed(profiles, name, arm=lambda own: 1.0):
    return sum((own[name] * own["area"] * arm(own)).sum() for own in profiles.values())


def beam():
    return fs.load_case(EXAMPLES / "shear-span.toml").member


def test_an_elastic_plate_at_each_step():
    result = fs.analyse(PLATE, "moment-curvature", curvatures=[1e-6, 2e-6])
    for step, curvature in ((0, 1e-6), (None, 2e-6)):
        web = result.profiles(step)["web"]
        assert web["depth"] == approx(np.arange(5, 400, 10))
        assert web["y"] == approx(400 - web["depth"])
        assert web["stress"] == approx(30_000 * curvature * (200 - web["y"]))


def test_the_depth_follows_the_direction_of_bending():
    result = fs.analyse(PLATE, "moment-curvature", curvature_angle=90, curvatures=[1e-6])
    web = result.profiles()["web"]
    assert web["strain"] == approx(1e-6 * (web["depth"] - 50))
    assert result.plot_profiles().axes[0].get_ylabel() == "depth (mm)"


def test_the_shear_stress_is_a_parabola_before_cracking():
    member = replace(beam(), section=replace(beam().section, bars_displace=False))
    thin = [replace(bars, area=1.0, diameter=None) for bars in member.section.bars]
    member = replace(member, section=replace(member.section, bars=thin))
    result = fs.analyse(member, "layered-shear", moment_to_shear=0.0, flexure_limit=False)
    concrete, shear = result.profiles(1)["concrete"], result.curves["shear"][1]
    share = concrete["y"] / 600
    parabola = 6 * share * (1 - share) * shear / (300 * 600)
    assert concrete["shear_stress"] == approx(parabola, abs=0.01 * parabola.max())


@pytest.mark.parametrize("hogging", [False, True])
def test_profiles_add_up_to_the_forces(hogging):
    result = fs.analyse(replace(beam(), hogging=hogging, axial_force=-2e5), "layered-shear")
    profiles = result.profiles()
    at_peak = {name: curve[result.main_step] for name, curve in result.curves.items()}
    assert summed(profiles, "stress") == approx(-2e5, rel=1e-4)
    assert summed(profiles, "shear_stress") == approx(at_peak["shear"], rel=1e-4)
    moment = summed(profiles, "stress", lambda own: 300 - own["y"])
    assert moment == approx(at_peak["moment_x"], rel=1e-3)
    assert {"crack_width", "strut_angle", "stirrup_stress"} < profiles["concrete"].keys()


def test_a_turning_neutral_axis_gives_means_over_the_width():
    ell = fs.Region(ELASTIC, [(0, 0), (300, 0), (300, 100), (100, 100), (100, 400), (0, 400)])
    result = fs.analyse(fs.Section([ell], layers=40), "stress-state", moment_x=1e7)
    profiles = result.profiles()
    assert len(profiles["web"]["y"]) == 21
    arm = lambda own: result.reference_point[1] - own["y"]  # noqa: E731
    assert summed(profiles, "stress", arm) == approx(1e7, rel=2e-3)


def test_bars_are_apart_from_a_region_of_their_material():
    section = replace(PLATE, bars=[fs.Bars(ELASTIC, [(30, 50), (70, 50)], area=100.0)])
    profiles = fs.analyse(section, "moment-curvature", curvatures=[1e-6]).profiles()
    assert list(profiles) == ["web", "web (bars)"]
    assert (profiles["web (bars)"]["y"], profiles["web (bars)"]["area"]) == (
        approx(50),
        approx(200),
    )


def test_the_plot_has_the_arrays():
    result = fs.analyse(beam(), "layered-shear")
    axes = {own.get_xlabel(): own for own in result.plot_profiles(step=10).axes}
    concrete = result.profiles(10)["concrete"]
    for title, name in (("crack width (mm)", "crack_width"), ("strut angle (deg)", "strut_angle")):
        assert (
            approx(np.array([concrete[name], concrete["y"]]))
            == axes[title].lines[-1].get_xydata().T
        )


def test_other_fields_have_none():
    with pytest.raises(fs.InputError, match="no profiles over the depth"):
        fs.analyse(beam(), "shear-span").profiles()


def test_run_writes_the_step_asked_for(cli, tmp_path):
    case = EXAMPLES / "cyclic-column.toml"
    assert cli("run", case, "--out", "out", "--step", "0").returncode == 0
    with (tmp_path / "out" / "moment-curvature.profiles.csv").open() as file:
        strains = [float(row["strain"]) for row in csv.DictReader(file)]
    loaded = fs.load_case(case)
    profiles = fs.analyse(loaded.member, loaded.analyses[0]).profiles(0)
    assert strains == approx(np.concatenate([own["strain"] for own in profiles.values()]))
    refused = cli("run", case, "--out", "other", "--step", "9999")
    assert "step 9999 is out of range" in refused.stderr and not (tmp_path / "other").exists()
