from dataclasses import replace

import pytest

import fibersec as fs
from support import CONCRETE, STEEL, beam

ELASTIC = fs.Material.of("elastic", "elastic", modulus=30_000, crushing_strain=0.003)
AREA = 300 * 500


def block(initial=None, **options):
    """Ten strips, so that the outermost is far from the edge."""
    region = fs.Region(ELASTIC, fs.Rectangle(300, 500), initial_strain=initial)
    return fs.Section([region], layers=10, **options)


def state(section, material, strain, **options):
    return fs.analyse(section, "limit-state", material=material, strain=strain, **options)


@pytest.mark.parametrize("strain", [-0.001, 0.0005, 1e-9])
@pytest.mark.parametrize(("angle", "reach"), [(0, 250), (180, 250), (90, 150)])
def test_the_true_edge_of_an_elastic_block(strain, angle, reach):
    values = state(block(2e-4), "elastic", strain, axial_force=-9e5, moment_angle=angle).values
    assert values["curvature"] == pytest.approx(abs(strain + 9e5 / 30_000 / AREA) / reach, 1e-8)
    assert values["axial_strain"] == pytest.approx(-4e-4)


def test_a_corner_in_skew_bending():
    values = state(block(), "elastic", -0.001, curvature_angle=45).values
    assert values["curvature"] == pytest.approx(0.001 * 2**0.5 / 400, 1e-8)


@pytest.mark.parametrize(
    ("material", "strain", "event"), [("steel", 0.0025, "yield"), ("concrete", -0.0035, "ultimate")]
)
def test_the_events_of_moment_curvature(material, strain, event):
    expected = fs.analyse(beam(), "moment-curvature").values[f"{event}_curvature"]
    result = state(beam(), material, strain)
    assert result.values["curvature"] == pytest.approx(expected, 1e-5)
    assert not result.warnings


def prestressed():
    strand = fs.Material.of("elastic", "strand", modulus=200_000)
    tendon = fs.Bars(strand, [(150, 100)], area=500, prestrain=0.006)
    return replace(block(), bars=[tendon], layers=1000, bars_displace=False)


def test_prestrain_counts():
    values = state(prestressed(), "strand", 0.007).values
    assert values["axial_strain"] + 150 * values["curvature"] == pytest.approx(0.001, 1e-8)


def test_a_state_between_the_camber_and_zero_curvature():
    """At zero curvature the top has -1.3e-4, so it passes -1.25e-4 while the beam is cambered."""
    result = state(replace(prestressed(), regions=_halves()), "top", -1.25e-4)
    values = result.values
    assert values["curvature"] < 0 < values["moment"]
    assert values["axial_strain"] - 240 * values["curvature"] == pytest.approx(-1.25e-4, 1e-8)
    assert result.fields[0].arrays["strain"].max() > 0.005


def _halves():
    top = [(0, 490), (300, 490), (300, 500), (0, 500)]
    return [
        fs.Region(ELASTIC, fs.Rectangle(300, 490)),
        fs.Region(replace(ELASTIC, name="top"), top),
    ]


def test_a_deck_counts_from_its_casting():
    stage = fs.analyse(block(), "stress-state", moment_x=1e8)
    outline = [(0, 500), (300, 500), (300, 600), (0, 600)]
    deck = fs.Region(replace(ELASTIC, name="deck"), outline, initial_strain={"cast_at": stage})
    section = replace(block(), regions=[*block().regions, deck])
    gained = state(section, "deck", -3e-4).values["curvature"] - stage.values["curvature_x"]
    assert gained == pytest.approx(3e-4 / 300, 1e-6)
    with pytest.raises(fs.NoSolutionError, match="does not reach"):
        state(section, "deck", 1e-4)


@pytest.mark.parametrize(
    ("section", "material", "strain", "error", "text"),
    [
        (beam(), "stele", 0.01, fs.InputError, "the section has 'concrete', 'steel'"),
        (beam(), "steel", 0.0, fs.InputError, "needs a sign"),
        (beam(), "steel", 0.09, fs.NoSolutionError, "ends by crushing of 'concrete'"),
        (prestressed(), "strand", 0.002, fs.NoSolutionError, "before any moment"),
    ],
)
def test_refusals(section, material, strain, error, text):
    with pytest.raises(error, match=text):
        state(section, material, strain)


def test_a_forgotten_sign_is_warned_of():
    assert "give -0.002" in state(beam(CONCRETE, STEEL), "concrete", 0.002).warnings[0]
