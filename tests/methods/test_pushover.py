from dataclasses import replace

import numpy as np
import pytest

import fibersec as fs
from cumbia import pier
from fibersec_materials.deng_uhpsfrc import DengUhpsfrc
from fibersec_methods.common.simple_member import with_paper_laws
from support import ROOT, SPECIMENS, beam

# Montejo and Kowalsky (2007), CUMBIA Theory and User Guide, example 1: 1/km and mm.
CUMBIA = {3.52: 13.0, 19.38: 42.8, 37.17: 70.8, 56.02: 100.4, 58.05: 103.6, 60.07: 106.8}


def test_cumbia():
    result = fs.analyse(pier(), "pushover", check_shear=False, steps=400)
    curves = result.curves
    assert curves["curvature"][-1] > 60.07e-6
    found = np.interp([*CUMBIA], 1e6 * curves["curvature"], curves["displacement"])
    assert found == pytest.approx([*CUMBIA.values()], rel=0.1)
    assert result.values["yield_displacement"] == pytest.approx(13.0, rel=0.1)
    assert result.values["idealised_displacement"] == pytest.approx(18.7, rel=0.1)


def test_cumbia_shear():
    result = fs.analyse(pier(), "pushover")
    strength = result.curves["shear_strength"]
    assert strength[0] == pytest.approx(1323e3, rel=0.02)
    assert result.values["end_reason"] == "shear"
    assert strength[-1] == pytest.approx(result.values["ultimate_force"], rel=1e-5)
    assert result.values["ultimate_displacement"] == pytest.approx(103.6, rel=0.1)
    later = fs.analyse(pier(), "pushover", biaxial=False).values["ultimate_displacement"]
    assert later > result.values["ultimate_displacement"]


def test_shear_failure_before_yield():
    result = fs.analyse(replace(pier(spacing=400), shear_span=900), "pushover")
    assert "yield_displacement" not in result.values and "ductility" not in result.values
    assert "the column fails by shear before first yield" in result.warnings


def post(force=-1e6):
    steel = fs.Material.of("bilinear", fy=300, rupture_strain=0.03)
    section = fs.Section([fs.Region(steel, fs.Rectangle(100, 200))], layers=1000)
    return fs.Member(section, shear_span=2000, axial_force=force)


@pytest.mark.parametrize("p_delta", [False, True])
def test_closed_form_of_a_steel_post(p_delta):
    options = {"hinge_length": 200, "penetration_length": 0, "check_shear": False}
    values = fs.analyse(post(), "pushover", p_delta=p_delta, strength_loss=0.9, **options).values
    curvature, moment = 250 / 2e5 / 100, 250 * 100 * 200**2 / 6
    sway = curvature * 2000**2 / 3
    assert values["yield_displacement"] == pytest.approx(sway, 1e-5)
    assert values["yield_force"] == pytest.approx((moment - p_delta * 1e6 * sway) / 2000, 1e-5)
    plastic = 300 * 100 * 200**2 / 4 * (1 - 1 / 36)
    gain = plastic / moment
    last = gain * sway + (values["ultimate_curvature"] - gain * curvature) * 200 * 1900
    assert values["ultimate_displacement"] == pytest.approx(last, 2e-3)


def test_p_delta_ends_by_strength_loss_or_buckling():
    options = {"penetration_length": 0, "check_shear": False, "p_delta": True}
    values = fs.analyse(post(), "pushover", **options).values
    assert values["end_reason"] == "strength loss"
    assert values["ultimate_force"] == pytest.approx(0.8 * values["peak_force"], 1e-4)
    with pytest.raises(fs.NoSolutionError, match="buckles"):
        fs.analyse(replace(post(), shear_span=8000), "pushover", **options)


@pytest.mark.parametrize("hogging", [False, True])
def test_unequal_bars_start_unloaded(hogging):
    member = fs.Member(beam(), shear_span=2500, axial_force=-8e5, hogging=hogging)
    result = fs.analyse(member, "pushover", check_shear=False)
    curves = result.curves
    assert curves["displacement"][0] == 0.0 and abs(curves["force"][0]) < 1.0
    assert (curves["curvature"][0] > 0) != hogging
    bent = fs.analyse(beam(), "ultimate-moment", axial_force=-8e5, moment_angle=180 * hogging)
    assert result.values["peak_force"] == pytest.approx(bent.values["peak_moment"] / 2500, 1e-4)
    assert len(result.fields[0].arrays["strain"])


def deng_rows():
    for row in fs.load_table(SPECIMENS / "deng2015.csv"):
        if row.id.startswith("C-"):
            concrete, tested = row.member.concrete, row.tested_shear
            facts = {name: concrete.facts[name] for name in ("fc", "vf", "lf", "df", "modulus")}
            member = with_paper_laws(row.member, DengUhpsfrc(**facts))
            section = member.section
            bars = [replace(bars, diameter=20.0) for bars in section.bars]
            member = replace(member, section=replace(section, bars=bars))
            first, second = (
                fs.analyse(member, "pushover", check_shear=False, p_delta=on).values
                for on in (False, True)
            )
            needed = (first["peak_force"] - tested) * member.shear_span / -member.axial_force
            forces = (tested, first["peak_force"], second["peak_force"])
            yield row.id, *(force / 1e3 for force in forces), second["peak_displacement"], needed


def test_p_delta_does_not_explain_dengs_slender_columns():
    page = (ROOT / "docs" / "methods" / "pushover.md").read_text(encoding="utf-8")
    rows = list(deng_rows())
    assert len(rows) == 7
    for name, tested, first, second, sway, needed in rows:
        assert tested < 0.7 * second < 0.7 * first
        line = f"| {name} | {tested:.0f} | {first:.0f} | {second:.0f} | {sway:.1f} | {needed:.0f} |"
        assert line in page
