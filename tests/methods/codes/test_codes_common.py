"""What all the code checks refuse and warn of, and two of them against laboratory tests."""

import statistics
from dataclasses import replace

import pytest
from pytest import approx

from code_members import CIRCLE, LINKS, beam, capacity, prestressed, warned
from fibersec import Box, InputError, Material, NoSolutionError, Rectangle, Region, analyse
from support import laboratory_rows

ORDINARY = ["aci318-19", "gb50010", "ec2-2004", "csa-a23.3"]
CODES = [*ORDINARY, "mc2010", "nf-p18-710", "aashto-uhpc"]
FACTS = {"fc_mpa": 150, "ec_mpa": 5e4, "ft_cr_mpa": 8, "ft_loc_mpa": 9, "eps_t_loc": 0.004, **LINKS}
each_code = pytest.mark.parametrize("code", CODES)


def changed(member, **parts):
    return replace(member, section=replace(member.section, **parts))


@each_code
def test_refusals(code):
    member = beam(**FACTS)
    (region,), (bars,) = member.section.regions, member.section.bars
    deck = Region(Material.of("steel", "plate", fy=355.0), Rectangle(200, 50, (-100, 550)))
    frp = replace(bars, material=Material.of("elastic", "glass", modulus=5e4))
    for subject, message in [
        (changed(member, regions=(region, deck)), "not concrete"),
        (changed(member, bars=()), "tension steel"),
        (changed(member, bars=(frp,)), "fy of material 'glass'"),
        (prestressed(member, -0.001), "prestrain"),
        (changed(replace(member, axial_force=-1e5), reference_point=(0, 0)), "reference_point"),
    ]:
        with pytest.raises(InputError, match=message):
            analyse(subject, code)
    for force, message in [(-2e7, "squash load"), (2e6, "axial tension exceeds")]:
        with pytest.raises(NoSolutionError, match=message):
            analyse(replace(member, axial_force=force), code)


@pytest.mark.parametrize("code", ["ec2-2004", "mc2010", "nf-p18-710", "aashto-uhpc"])
def test_circles_are_refused(code):
    with pytest.raises(InputError, match="circle"):
        analyse(beam(**FACTS, **CIRCLE), code)


@each_code
def test_warnings(code):
    def run(**cells):
        return analyse(beam(**FACTS | cells), code)

    sound = run(as_mm2=9000, fy_mpa=1000, a_mm=1050)
    assert "Note: flexure is not checked" in sound.assumptions
    assert not warned(sound, "short span") and not warned(sound, "apart")
    assert warned(run(as_mm2=200, a_mm=3000), "may govern")
    assert warned(run(a_mm=900), "short span")
    assert warned(run(s_mm=450), "0.90 d apart")
    assert warned(sound, "fibres are ignored") == (code not in ("nf-p18-710", "aashto-uhpc"))


@each_code
def test_a_core_and_its_cover_are_one_concrete(code):
    member = beam(**FACTS)
    lower = Region(member.concrete, Rectangle(200, 400, (-100, 0)))
    upper = Region(replace(member.concrete, name="cover"), Rectangle(200, 150, (-100, 400)))
    assert capacity(changed(member, regions=(lower, upper)), code) == approx(capacity(member, code))


@each_code
def test_a_top_flange_adds_nothing_and_an_odd_shape_is_its_web(code):
    member = beam(**FACTS, as_mm2=5000)
    tee = beam(**FACTS, as_mm2=5000, shape="T", bf_mm=600, hf_mm=100)
    outline = [(-100, 0), (100, 0), (100, 400), (200, 550), (-200, 550), (-100, 400)]
    odd = changed(member, regions=(Region(member.concrete, outline),))
    assert [capacity(tee, code), capacity(odd, code)] == approx([capacity(member, code)] * 2)
    assert warned(analyse(odd, code), "Assumed: this shape")


def test_elastic_shortening_of_a_hollow_section():
    member = prestressed(beam(ec_mpa=40_000))
    box = changed(member, regions=(Region(member.concrete, Box(200, 550, 50, 100, (-100, 0))),))
    area, inertia = 1.1e5 - 100 * 350, (200 * 550**3 - 100 * 350**3) / 12
    force = analyse(box, "ec2-2004").values["mean_compression"] * area
    assert force == approx(400e3 / (1 + 5000 * (1 / area + 225**2 / inertia)))


@pytest.mark.parametrize(
    ("table", "code", "mean", "variation"),
    [("rc-slender.csv", "csa-a23.3", 1.14, 0.175), ("sfrc.csv", "mc2010", 1.07, 0.223)],
)
def test_scores_of_an_independent_calculation(table, code, mean, variation):
    ratios = [row.tested_shear / capacity(row.member, code) for row in laboratory_rows(table)]
    assert statistics.mean(ratios) == approx(mean, abs=0.01)
    assert statistics.stdev(ratios) / statistics.mean(ratios) == approx(variation, abs=0.01)
