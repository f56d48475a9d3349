"""The titles and the loads that stand above pictures."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.image import imread
from pytest import approx

import fibersec as fs
from scene_support import (
    TITLE,
    checked,
    settings,
    showing,
    span,
)
from support import beam, pvpython


@pytest.mark.parametrize(
    ("result", "caption"),
    [
        (showing(2), "m, step 1"),
        (
            showing(2, shear=[0, 25e4], moment_x=[0, -33e7], axial_force=[0.3, -0.2]),
            "m, step 1: V = 250 kN, M = -330 kN m",
        ),
        (
            showing(2, {"axial_force": -1e6, "moment": 9e9}, moment_x=[0, 3e7], moment_y=[0, 4e7]),
            "m, step 1: Mx = 30 kN m, My = 40 kN m, N = -1000 kN",
        ),
        (showing(2, {"shear_capacity": 5e4}), "m, step 1"),
        (showing(1, {"shear_capacity": 5e4}), "m: V = 50 kN"),
        (
            showing(1, {"governing_load": "wind", "moment_x": 2e6}, moment_x=[1e6, 2e6, 0]),
            "m, load wind: M = 2 kN m",
        ),
        (showing(1, {"governing_load": "wind"}, moment_x=[1e6]), "m"),
    ],
)
def test_a_caption_gives_the_load_of_its_step(result, caption):
    assert result.plot().get_suptitle() == caption


def test_every_picture_has_the_same_caption(tmp_path):
    pyvista = pytest.importorskip("pyvista")
    result = fs.analyse(beam(), "moment-curvature", steps=2, axial_force=-3e5)
    result.write_vtk(tmp_path / "a.pvd", TITLE)
    expected = f"moment-curvature, step 1: M = {result.curves['moment'][1] / 1e6:.4g} kN m"
    data = pyvista.read(tmp_path / "a" / "step_0001.vtu").field_data
    titles = [plot(step=1).get_suptitle() for plot in (result.plot, result.plot_profiles)]
    assert {*titles, *data["caption"]} == {f"{expected}, N = -300 kN"}
    title = "梁 \"B1\" 'x' {a} %s $a_$ | \\ next @SETTINGS@"
    assert settings(tmp_path / "a.paraview.py")["title"] == data["title"][0] == title
    with pytest.raises(fs.InputError, match="title is text"):
        result.write_vtk(tmp_path / "a.pvd", 3)


def test_paraview_draws_any_title_and_the_loads_without_complaint(tmp_path):
    checked("interaction-surface").write_vtk(tmp_path / "a.pvd", TITLE)
    pvpython("a.paraview.py", "a.png", cwd=tmp_path)
    red, green, blue = imread(tmp_path / "a.png")[..., :3].T
    assert (red > 2 * np.maximum(green, blue) + 0.1).sum() > 100


@pytest.mark.parametrize(("hogging", "sign"), [(False, 1), (True, -1)])
def test_the_caption_of_a_pushover_has_the_sign_of_its_moment(hogging, sign):
    result = fs.analyse(replace(span()[0], hogging=hogging), "pushover", steps=2)
    moment = sign * result.curves["force"][-1] * 1300
    assert result.curves["moment_x"][-1] == approx(moment)
    assert f"M = {moment / 1e6:.4g} kN m" in result.plot(step=-1).get_suptitle()
