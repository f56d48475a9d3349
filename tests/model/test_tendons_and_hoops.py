import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import fibersec as fs

CONCRETE = fs.Material.of("elastic", "concrete", modulus=30_000)
STRAND = fs.Material.of("strand", "strand")
WIRE = fs.Material.of("elastic", "wire", modulus=200_000)
STEEL = fs.Material.of("steel", "steel", fy=500)
WEB = fs.Region(CONCRETE, fs.Rectangle(300, 600))


def tendon(material=WIRE, at=((150, 200),), **options):
    return fs.Bars(material, at, **{"area": 800, "effective_stress": 1100, **options})


def test_the_prestrain_includes_the_elastic_shortening():
    section = fs.Section([WEB], [tendon()], bars_displace=False)
    concrete_stress = 800 * 1100 * (1 / 180_000 + 100**2 / 5.4e9)
    assert section.bars[0].prestrain == pytest.approx(1100 / 200_000 + concrete_stress / 30_000)


@pytest.mark.parametrize("stress", [1100, 1650])
@pytest.mark.parametrize("displace", [True, False])
def test_stress_state_returns_the_effective_stress(stress, displace):
    hollow = fs.Region(CONCRETE, fs.Rectangle(300, 600), [[(40, 300), (140, 300), (90, 450)]])
    bars = [
        tendon(STRAND, [(100, 150)], effective_stress=stress),
        fs.Bars(WIRE, [(200, 250)], area=500, prestrain=0.005),
        fs.Bars(STEEL, [(50, 550), (250, 50)], area=500),
    ]
    values = fs.analyse(fs.Section([hollow], bars, bars_displace=displace), "stress-state").values
    assert values["max_stress_strand"] == pytest.approx(stress, rel=1e-4)


def test_a_concrete_girder_has_the_effective_stress():
    concrete = fs.Material.of("concrete", fc=55, modulus=36_000, ft_cr=4.2)
    section = fs.Section([replace(WEB, material=concrete)], [tendon(STRAND)])
    values = fs.analyse(section, "stress-state").values
    assert values["max_stress_strand"] == pytest.approx(1100, rel=2e-3)


def test_a_deck_cast_later_does_not_change_the_prestrain():
    bare = fs.Section([WEB], [tendon()])
    stage = {"cast_at": fs.analyse(bare, "stress-state", moment_x=2e8)}
    deck = fs.Region(CONCRETE, fs.Rectangle(1500, 150, (-600, 600)), initial_strain=stage)
    mesh = fs.Bars(STEEL, [(0, 680)], area=900, initial_strain=stage)
    composite = fs.Section([WEB, deck], [*bare.bars, mesh])
    assert composite.bars[0].prestrain == pytest.approx(bare.bars[0].prestrain, rel=1e-12)
    with pytest.raises(fs.InputError, match="first stage"):
        fs.Section([WEB, deck], [tendon(initial_strain=stage)])


def test_replace_leaves_no_stale_prestrain():
    section = pickle.loads(pickle.dumps(fs.Section([WEB], [tendon()])))
    (bars,) = section.bars
    wider = fs.Region(CONCRETE, fs.Rectangle(600, 600))
    assert replace(section, regions=[wider]) == fs.Section([wider], [tendon()])
    for change in ({"area": 400}, {"effective_stress": 900}, {"material": STRAND}):
        changed = replace(section, bars=[replace(bars, **change)])
        assert changed == fs.Section([WEB], [tendon(**change)])
        assert changed.bars[0].prestrain != bars.prestrain
    for prestrain in (0.0, 0.004):
        (given,) = replace(section, bars=[replace(bars, prestrain=prestrain)]).bars
        assert (given.prestrain, given.effective_stress) == (prestrain, None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"prestrain": 0.005}, "not both"),
        ({"material": STRAND, "effective_stress": 1900}, r"bars\[0\].*more than material"),
        ({"slope": 5}, 'slope.*did you mean "5 %"'),
        ({"slope": -0.8}, "slope"),
    ],
)
def test_bad_tendons_are_refused(options, cause):
    with pytest.raises(fs.InputError, match=cause):
        fs.Section([WEB], [tendon(**options)])


def test_a_steep_tendon_brings_a_warning():
    assert tendon(slope=-5 / 12).vertical_share == pytest.approx(-5 / 13)
    for slope, warned in ((0.1, False), (0.2, True)):
        result = fs.analyse(fs.Section([WEB], [tendon(slope=slope)]), "stress-state")
        assert any("steep" in warning for warning in result.warnings) == warned


def column(outline, shape=None):
    stirrups = fs.Stirrups(STEEL, diameter=10, spacing=100, shape=shape)
    return fs.Member(fs.Section([fs.Region(CONCRETE, outline)], stirrups=stirrups))


SQUARE = fs.Rectangle(500, 500, (0, -250))
HOOP = np.array([0.6, 1.0, 0.8])


@pytest.mark.parametrize(
    ("outline", "shape", "expected"),
    [
        (fs.Circle(500), None, HOOP),
        (fs.Circle(500, inner_diameter=300), None, HOOP),
        (fs.Circle(500), "straight", 1.0),
        (SQUARE, None, 1.0),
        (SQUARE, "spiral", HOOP * 500 * math.pi / math.hypot(500 * math.pi, 100)),
    ],
)
def test_the_vertical_share_of_stirrups(outline, shape, expected):
    assert column(outline, shape).stirrup_share([-200, 0, 150]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("outline", [fs.Rectangle(300, 600), fs.Rectangle(600, 300)])
def test_hoops_need_an_outline_that_a_circle_fills(outline):
    with pytest.raises(fs.InputError, match="circular"):
        column(outline, "hoop")
