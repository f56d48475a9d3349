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


def test_the_layers_turn_with_the_neutral_axis():
    ell = fs.Region(ELASTIC, [(0, 0), (300, 0), (300, 100), (100, 100), (100, 400), (0, 400)])
    result = fs.analyse(fs.Section([ell], layers=100), "stress-state", moment_x=1e7)
    web, values = result.profiles()["web"], result.values
    curvature = np.array([values["curvature_y"], values["curvature_x"]])
    corners = np.array(ell.polygon.exterior.coords) - result.reference_point
    at_face = values["axial_strain"] - (corners @ curvature).max()
    assert abs(curvature[0]) > 0.5 * curvature[1]
    assert web["strain"] == approx(at_face + np.hypot(*curvature) * web["depth"])
    assert web["strain"].min() < 0.9 * at_face


def test_thin_plates_are_marked_and_not_joined():
    plate = fs.Material.of("steel", "plate", fy=355)
    plates = [fs.Region(plate, fs.Rectangle(100, 4, origin=(0, y))) for y in (-4, 400)]
    section = replace(PLATE, regions=[*PLATE.regions, *plates])
    figure = fs.analyse(section, "moment-curvature", curvatures=[1e-6]).plot_profiles()
    axes = {own.get_xlabel(): own for own in figure.axes}
    _, *lines = axes["longitudinal stress in steel (MPa)"].lines
    assert [line.get_marker() for line in lines] == ["s", "s"]
    assert [line.get_xdata()[0] for line in lines] == approx([-0.2 * 202, 0.2 * 202])
    assert len(axes["longitudinal stress (MPa)"].lines) == 2


def test_round_off_is_not_drawn():
    member = replace(beam(), section=replace(beam().section, stirrups=None))
    labels = " ".join(
        own.get_xlabel() for own in fs.analyse(member, "layered-shear").plot_profiles().axes
    )
    assert "shear stress" in labels
    assert "transverse stress" not in labels and "stirrup" not in labels


def test_fields_of_a_third_party_without_names_or_scalars():
    fibres = fs.cut(PLATE)

    def result(**arrays):
        return fs.Result(
            {}, fields=fs.Fields(1, fs.section_fields(fibres, 1, lambda _: arrays).frame)
        )

    lone = result(principal_stress_2=-fibres.y)
    assert lone.profiles()["material 0"]["principal_stress_2"] == approx(np.arange(-395, 0, 10))
    assert len(lone.plot_profiles().axes) == 1
    with pytest.raises(fs.InputError, match="no scalar array"):
        result(direction=np.ones((len(fibres), 3))).plot_profiles()


def test_materials_with_one_name_stay_apart():
    deck = fs.Region(fs.Material.of("elastic", "web", modulus=1e4), fs.Rectangle(100, 50, (0, 400)))
    section = replace(PLATE, regions=[*PLATE.regions, deck])
    assert list(fs.analyse(section, "stress-state", moment_x=1e7).profiles()) == [
        "web (0)",
        "web (1)",
    ]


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
