"""Every example runs, and its answers stand up to a check by hand."""

import runpy
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import fibersec
from support import EXAMPLES


@cache
def run(name):
    """A script's variables, or a case file's results."""
    if name.endswith(".py"):
        return runpy.run_path(str(EXAMPLES / name))
    case = fibersec.load_case(EXAMPLES / name)
    return [fibersec.analyse(case.member, analysis) for analysis in case.analyses]


# The study is long, and its own test below runs it.
@pytest.mark.parametrize(
    "path", sorted({*EXAMPLES.glob("*.*")} - {EXAMPLES / "frcc-study.py"}), ids=lambda p: p.name
)
def test_it_runs_or_is_used(path):
    if path.suffix in (".toml", ".py"):
        assert run(path.name)
    else:
        users = [*EXAMPLES.glob("*.toml"), *EXAMPLES.glob("*.py")]
        assert any(path.name in user.read_text(encoding="utf-8") for user in users)


def test_confined_pier():
    curve, envelope = run("confined-pier.toml")
    values, steel = curve.values, 24 * np.pi * 16**2
    assert (values["end_reason"], values["ultimate_material"]) == ("crushing", "core")
    # Priestley's estimate for circular columns, 2.25 times the yield strain over the diameter.
    assert values["idealised_curvature"] == approx(2.25 * 470 / 200_000 / 1200, rel=0.1)
    arrays = curve.fields[-1].arrays
    spalled = (arrays["material"] == 0) & (arrays["strain"] < -0.006)
    assert spalled.any() and not arrays["stress"][spalled].any()
    assert envelope.values["tension_capacity"] == approx(650 * steel, rel=1e-5)
    assert -envelope.values["squash_load"] > 35 * (np.pi * 600**2 - steel) + 470 * steel
    forces, moments = (envelope.curves[name][24::-1] for name in ("axial_force", "moment"))
    assert np.interp(-5e6, forces, moments) == approx(values["peak_moment"], rel=0.01)


def test_uhpc_girder():
    properties, service, ultimate = (result.values for result in run("uhpc-girder.toml"))
    assert properties["gross_area"] == approx(800 * 100 + 740 * 100 + 500 * 160)
    area, y, inertia = (properties[f"transformed_{k}"] for k in ("area", "centroid_y", "inertia_x"))
    force = 18 * 140 * 0.006 * 196_500
    decompression = force * (inertia / (area * y) + y - 75)
    assert properties["cracking_moment"] == approx(decompression + 7 * inertia / y, rel=0.01)
    assert service["max_stress_uhpc"] == approx((2000e6 - decompression) * y / inertia, abs=0.3)
    assert (ultimate["end_reason"], ultimate["end_material"]) == ("rupture", "uhpc")
    soffit = ultimate["axial_strain"] + ultimate["curvature_x"] * properties["gross_centroid_y"]
    assert soffit == approx(0.004)


def test_biaxial_column():
    surface, contours, check = run("biaxial-column.toml")
    steel = 10 * np.pi * 12.5**2
    squash = 20 * (400 * 600 - steel) + 435 * steel
    assert surface.values["squash_load"] == approx(-squash)
    assert check.curves["utilisation"][0] == approx(3400e3 / squash, rel=1e-4)
    assert (check.values["governing_load"], check.values["loads_exceeding"]) == ("corner", 0)
    # That load, scaled up to failure, has very nearly the second contour's axial force.
    x, y = (contours.curves[name][37:47] for name in ("moment_x", "moment_y"))
    reach = np.interp(np.arctan2(220, 400), np.arctan2(y, x), np.hypot(x, y))
    assert check.values["utilisation"] == approx(np.hypot(400e6, 220e6) / reach, rel=0.01)


def test_strengthened_beam():
    found = run("strengthened-beam.py")
    pull = 500 * 3 * np.pi * 10**2
    lever = 450 - 99 / 238 * pull / (17 / 21 * 30 * 300)
    assert found["before"].values["moment_x"] == approx(pull * lever, rel=1e-3)

    def soffit(result):
        arm = result.reference_point[1] + 50
        return result.values["axial_strain"] + result.values["curvature_x"] * arm

    assert soffit(found["after"]) - soffit(found["dead_load"]) == approx(0.003)
    added = 500 * 3 * np.pi * 6**2 + 8 * (300 * 50 - 3 * np.pi * 6**2)
    # Everything in tension has yielded, and the compression acts about 45 below the top.
    assert found["after"].values["moment_x"] == approx(pull * 405 + added * 480, rel=0.02)


def test_cyclic_column():
    (result,) = run("cyclic-column.toml")
    curves = result.curves
    assert not result.warnings
    assert curves["moment"].min() == approx(-curves["moment"].max(), rel=0.05)
    work = np.trapezoid(curves["moment"], curves["curvature"]) - 1.5e6 * (
        curves["axial_strain"][-1] - curves["axial_strain"][0]
    )
    assert 0.9 * work < result.values["dissipated_energy"] < work


def test_frcc_study_shows_the_papers_trends():
    shear = run("frcc-study.py")["shear"]
    for series in "BDE":
        web = [shear[f"{series}{number}", "web element alone"] for number in range(1, 9)]
        assert web == sorted(web)
    assert shear["C7", "web element alone"] == approx(shear["C8", "web element alone"])


def test_shear_span():
    section, _, span = (result.values for result in run("shear-span.toml"))
    # Without top bars, the points with little moment are in doubt, but not the whole envelope.
    member = fibersec.load_case(EXAMPLES / "shear-span.toml").member
    bare = replace(member, section=replace(member.section, bars=member.section.bars[:1]))
    doubts = fibersec.analyse(bare, "shear-moment-interaction").warnings
    assert doubts and all("(at M/V = " in note for note in doubts)
    code = fibersec.analyse(member, "csa-a23.3")
    assert 1.0 < section["shear_capacity"] / code.values["shear_capacity"] < 1.25
    assert span["shear_capacity"] == approx(section["shear_capacity"], rel=0.02)


def test_stress_field():
    found = run("stress-field.py")
    field, strut = found["field"], found["strut"]
    frame = field.fields[field.main_step]
    x, y, _ = np.array([frame.points[cell].mean(axis=0) for cell in frame.cells]).T
    # Cao's strut lies between the plates that are drawn.
    left, _, right, _ = strut.bounds
    plates = x[(frame.arrays["material"] == -1) & (x < right)]
    assert (plates.min() - 150 / 2, plates.max() + 130 / 2) == approx((left, right))
    # In its middle, the compression rises to the load: steeper than the strut, but under 45°.
    distance = np.hypot(x - strut.centroid.x, y - strut.centroid.y)
    cell = np.where(frame.arrays["principal_stress_2"] < 0, distance, np.inf).argmin()
    along, across, _ = frame.arrays["principal_direction_2"][cell]
    assert 0.8 * 200 / 450 < across / along < 1
    # The bars alone would carry V a / z, with z about 0.8 d. The fibres take a part of it.
    tie = field.values["shear_capacity"] * 450 / (0.8 * 200) / 1963.5
    assert 0.6 * tie < frame.arrays["stress"][frame.arrays["area"] > 0].max() < 1.1 * tie
