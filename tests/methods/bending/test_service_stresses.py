"""What `stress-state` says of cracking, of each bar, of creep and of limits."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Bars, Material, Rectangle, Region, Section, Tee, analyse, row
from support import STEEL, beam


def no_tension(modulus, **facts):
    return Material.of("elastic", "concrete", modulus=modulus, tension=False, **facts)


def state(section, **options):
    return analyse(section, "stress-state", **options)


def gilbert():
    strand = Material.of("elastic", "strand", modulus=200_000)
    bars = [
        Bars(STEEL, row((50, 700), (150, 700), 2), area=250),
        Bars(STEEL, row((50, 50), (150, 50), 4), area=250),
        Bars(strand, [(100, 175)], area=750, prestrain=0.006),
    ]
    return Section([Region(no_tension(30_000), Rectangle(200, 750))], bars)


def girder():
    """Its prestress alone cracks the top."""
    concrete = Material.of("concrete", "girder", fc=55, modulus=36000, ft_cr=4.2, ag=19)
    half = [(330, 0), (330, 200), (100, 430), (100, 1020), (255, 1170), (255, 1370)]
    strand = Material.of("strand", "strand")
    rows = [row((-250, y), (250, y), 11) for y in (50, 100, 150)]
    outline = half + [(-x, y) for x, y in reversed(half)]
    bars = [Bars(strand, at, area=140, prestrain=0.0058) for at in rows]
    return Section([Region(concrete, outline)], bars)


def test_gilbert_example_5_7():
    """Gilbert, Mickleborough and Ranzi, Design of Prestressed Concrete to AS3600-2009."""
    values = state(gilbert(), moment_x=400e6).values
    published = {"neutral_axis_depth": 508.1, "top_stress": -18.0, "bar_stress_1": 45.6}
    published |= {"bar_stress_4": 45.6, "bar_stress_5": 1216, "bar_stress_7": -108.1}
    assert {name: values[name] for name in published} == approx(published, rel=0.005)
    assert values["cracked"] is True and values["bottom_stress"] == 0


def test_warner_examples_3_1_and_3_2():
    """Warner, Foster and Kilpatrick, Reinforced Concrete Basics (2007)."""
    concrete, names = no_tension(30_100, ft_cr=1), ("neutral_axis_depth", "top_stress")
    bars = [Bars(STEEL, row((60, 60), (240, 60), 3), area=450)]
    values = state(Section([Region(concrete, Rectangle(300, 450))], bars), moment_x=1e8).values
    assert [values[n] for n in (*names, "bar_stress_1")] == approx([125, -15.3, 213], rel=0.01)
    bars = [Bars(STEEL, row((394, y), (606, y), 3), area=620) for y in (120, 60)]
    bars.append(Bars(STEEL, row((40, 740), (960, 740), 7), area=310))
    tee = Tee(web_width=300, height=800, flange_width=1000, flange_thickness=120)
    values = state(Section([Region(concrete, tee)], bars), moment_x=4.5e8).values
    found = [values[name] for name in (*names, "bar_stress_1", "bar_stress_4")]
    assert found == approx([160, -8.1, 193, 173], rel=0.01)


def test_a_girder_cracked_by_its_prestress_says_so_and_fails_a_tension_limit():
    limits = {"tension_limits": {"girder": 4.2}}
    transfer, service = state(girder(), **limits), state(girder(), moment_x=2400e6, **limits)
    assert transfer.values["max_stress_girder"] <= 4.2
    assert transfer.values["cracked"] and "'girder' has cracked" in " ".join(transfer.warnings)
    assert (transfer.verdict, service.verdict, service.values["cracked"]) == ("fail", "pass", False)


@pytest.mark.parametrize(
    "concrete",
    [
        no_tension(30_000, ft_cr=3),
        Material.of("elastic", "concrete", modulus=30_000, ft_cr=3),
        Material.of("concrete", "concrete", fc=40, modulus=30_000, ft_cr=3),
        Material.of(
            "piecewise-linear", strains=[-0.002, 0, 1e-4, 5e-4, 0.2], stresses=[-60, 0, 3, 0, 0]
        ),
    ],
)
def test_every_kind_of_law_cracks_at_the_cracking_moment(concrete):
    extra = (200 / 30 - 1) * 1500
    drop = extra * 200 / (150_000 + extra)
    inertia = 300 * 500**3 / 12 + 150_000 * drop**2 + extra * (200 - drop) ** 2
    moment = 3 * inertia / (250 - drop)
    found = [state(beam(concrete), moment_x=f * moment).values["cracked"] for f in (0.97, 1.05)]
    assert found == [False, True]


def test_steel_never_cracks_and_an_unbent_section_has_no_neutral_axis():
    values = state(Section([Region(STEEL, Rectangle(20, 100))]), axial_force=4e5).values
    assert not values["cracked"] and "neutral_axis_depth" not in values
    assert (values["top_stress"], values["bottom_stress"]) == approx((200, 200))


def test_in_hogging_the_neutral_axis_is_measured_from_the_bottom():
    upright = beam(no_tension(25_000))
    turned = replace(upright, bars=[replace(upright.bars[0], at=[(150, 450)])])
    sagging, hogging = state(upright, moment_x=1e8).values, state(turned, moment_x=-1e8).values
    assert hogging["neutral_axis_depth"] == approx(sagging["neutral_axis_depth"])
    assert hogging["bottom_stress"] == approx(sagging["top_stress"])


def test_the_neutral_axis_of_a_composite_girder_is_where_its_stress_is_zero():
    """Without axial force or prestress, each stage bends about its own centroid."""
    elastic = Material.of("elastic", modulus=30_000)
    old = Region(elastic, Rectangle(300, 500))
    stage = {"cast_at": state(Section([old]), moment_x=1e8)}
    deck = Region(elastic, Rectangle(300, 100, (0, 500)), initial_strain=stage)
    first, second = 1e8 / 500**3, 9e7 / 600**3
    level = (250 * first + 300 * second) / (first + second)
    values = state(Section([old, deck]), moment_x=1.9e8).values
    assert values["neutral_axis_depth"] == approx(600 - level, rel=1e-3)


def test_creep_is_the_effective_modulus():
    ratio = 8 * 3 * 1500 / (300 * 450)
    depth = 450 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    result = state(beam(no_tension(25_000)), moment_x=1e8, creep_coefficient=2)
    assert result.values["neutral_axis_depth"] == approx(depth, rel=1e-3)
    assert result.values["bar_stress_1"] == approx(1e8 / (450 - depth / 3) / 1500, rel=1e-3)
    assert not result.warnings


@pytest.mark.parametrize(
    ("law", "more"),
    [
        ("parabola-rectangle", {}),
        ("kent-scott-park", {"residual_stress": 6, "residual_strain": 0.005}),
    ],
)
def test_creep_stretches_a_nonlinear_law(law, more):
    prism = Section([Region(Material.of(law, fc=30, **more), Rectangle(100, 100))])
    short, long = (state(prism, axial_force=-2.25e5, creep_coefficient=phi) for phi in (0, 3))
    assert (short.values["axial_strain"], long.values["axial_strain"]) == approx((-0.001, -0.004))
    assert "creep is not linear" in " ".join(long.warnings)


def test_creep_keeps_an_effective_stress_which_is_after_losses():
    strand = Bars(
        Material.of("elastic", modulus=2e5), [(150, 200)], area=500, effective_stress=1000
    )
    section = Section([Region(no_tension(30_000), Rectangle(300, 500))], [strand])
    assert state(section, creep_coefficient=2).values["bar_stress_1"] == approx(1000, rel=1e-3)


def test_the_utilisation_is_the_largest_stress_over_its_limit():
    limits = {"compression_limits": {"concrete": "18 MPa"}, "tension_limits": {"steel": 400}}
    result = state(gilbert(), moment_x=400e6, **limits)
    assert result.values["utilisation"] == approx(1.0, abs=0.005)
    assert result.checks[0].note == "compression in concrete"
    result = state(gilbert(), moment_x=400e6, tension_limits={"strand": 1000})
    assert result.values["utilisation"] == approx(1.216, rel=0.005) and result.verdict == "fail"


def test_a_limit_of_no_tension_is_decompression():
    """Gilbert gives a decompression moment of 293 kN m."""
    result = state(gilbert(), loads=[(0, 288e6, 0), (0, 298e6, 0)], tension_limits={"concrete": 0})
    assert [check.verdict for check in result.checks] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tension_limits": {"stel": 400}}, "limit for 'stel'"),
        ({"compression_limits": {"concrete": -18}}, "positive magnitudes|greater than 0"),
        ({"moment_x": 1e6, "loads": [(0, 1, 0)]}, "only one of moment_x and loads"),
        ({"creep_coefficient": -1}, "creep_coefficient"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(fibersec.InputError, match=message):
        state(beam(), **options)
