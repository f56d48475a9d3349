"""The method `plane-stress` on the members that engineers build."""

import math
import re
from dataclasses import dataclass, replace

import pytest

import fibersec as fs
from fibersec.model.initial_strain import StrainPlane
from fibersec_methods.shear.plane_stress_record import record_warnings
from support import EXAMPLES, SPECIMENS, slow

CONCRETE = fs.Material.of("concrete", "concrete", fc=35.0, ag=19.0)
STEEL = fs.Material.of("steel", "steel", fy=450.0)
STRAND = fs.Material.of("bilinear", "strand", fy=1600.0, rupture_strain=0.04)
LINKS = fs.Stirrups(STEEL, ratio=0.003)
WEB = fs.Region(CONCRETE, fs.Rectangle(200, 400))


def bars(y, diameter, steel=STEEL, **options):
    return fs.Bars(steel, [(50, y), (150, y)], diameter=diameter, **options)


def member(*groups, regions=(WEB,), stirrups=LINKS, span=600.0, **options):
    return fs.Member(fs.Section(regions, groups, stirrups), shear_span=span, **options)


def slender(*groups, **options):
    return member(*groups, stirrups=fs.Stirrups(STEEL, ratio=0.01), span=2400.0, **options)


def run(member, **options):
    return fs.analyse(member, "plane-stress", **{"layers": 8, **options})


def capacity(member, **options):
    return run(member, **options).values["shear_capacity"]


def by_fibres(member):
    return fs.analyse(member, "moment-curvature").curves["moment_x"].max() / member.shear_span


def warns(result, words):
    return any(words in warning for warning in result.warnings)


DEEP = member(bars(50, 40), bars(350, 12), load_plate=100.0, support_plate=100.0)


@pytest.mark.parametrize(
    ("loading", "lever"),
    # At a fixed end, the middle of the first element is 33 mm away.
    [("two-point", 2400), slow("uniform", 2400), ("cantilever", 2367), ("double-curvature", 2367)],
)
def test_a_slender_member_fails_in_flexure_as_the_fibre_solver_says(loading, lever):
    beam = slender(bars(50, 20), bars(350, 20))
    result = run(beam, loading=loading, layers=12)
    assert result.values["mode"] == "flexure"
    moment = result.values["shear_capacity"] * lever
    assert moment == pytest.approx(by_fibres(beam) * 2400, rel=0.05)


def test_under_one_load_the_plate_confines_the_compression_zone():
    steel = bars(50, 20), bars(350, 20)
    confined = replace(WEB, material=fs.Material.of("concrete", "confined", fc=70.0))
    found = capacity(slender(*steel), loading="one-point", layers=12) * (2400 - 100 / 4) / 2400
    assert found == pytest.approx(by_fibres(slender(*steel, regions=[confined])), rel=0.05)


def test_a_prestressed_beam_matches_the_fibre_solver_and_cracks_later():
    plain, stressed = (
        slender(bars(110, 12, STRAND, prestrain=strain), bars(350, 10)) for strain in (0.0, 0.005)
    )
    before, after = run(plain), run(stressed, layers=12)
    assert after.values["shear_capacity"] == pytest.approx(by_fibres(stressed), rel=0.05)
    assert not warns(after, "cracked before")
    # Half the capacity is below the load that decompresses and cracks the prestressed beam.
    half = after.values["shear_capacity"] / 2
    soft, stiff = (
        r.curves["deflection"][(r.curves["shear"] > half).argmax()] for r in (before, after)
    )
    assert stiff < soft / 2


def test_cracking_by_the_prestress_alone_is_reported():
    assert warns(
        run(member(bars(40, 14, STRAND, prestrain=0.006), bars(360, 16))), "cracked before"
    )


def test_shrinkage_alone_is_a_state_of_equilibrium():
    shrunk = replace(WEB, initial_strain=StrainPlane(axial_strain=2e-4, reference_point=(0.0, 0.0)))
    beam = slender(bars(50, 20), regions=[shrunk])
    assert capacity(beam) == pytest.approx(by_fibres(beam), rel=0.05)


def test_a_circular_column_is_up_to_a_tenth_stronger_than_its_section():
    ring = [(160 * math.cos(k * math.pi / 4), 160 * math.sin(k * math.pi / 4)) for k in range(8)]
    regions, steel = [fs.Region(CONCRETE, fs.Circle(400))], fs.Bars(STEEL, ring, diameter=20)
    column = slender(steel, regions=regions, axial_force=-4e5)
    found = capacity(column, loading="cantilever", layers=12)
    assert 1.0 < found / by_fibres(column) < 1.1


def test_a_deck_on_a_steel_web_matches_the_fibre_solver():
    plate = fs.Material.of("bilinear", "plate", fy=300.0, rupture_strain=0.2)
    web = fs.Region(plate, [(-6, 0), (6, 0), (6, 300), (-6, 300)])
    deck = fs.Region(CONCRETE, [(-400, 300), (400, 300), (400, 400), (-400, 400)])
    beam = member(regions=[web, deck], stirrups=None, span=2400.0)
    result = run(beam, layers=12)
    assert result.values["shear_capacity"] == pytest.approx(by_fibres(beam), rel=0.05)
    assert result.values["mode"] == "flexure"


def test_brittle_bars_end_the_response_when_they_break():
    glass = fs.Material.of("frp", "glass", fu=700.0, modulus=50_000.0)
    beam = slender(bars(50, 10, glass))
    result = run(beam, layers=12)
    assert (result.values["end_reason"], result.values["mode"]) == ("bar rupture", "flexure")
    assert result.values["shear_capacity"] == pytest.approx(by_fibres(beam), rel=0.05)


def test_brittle_stirrups_end_the_response_when_they_break():
    carbon = fs.Material.of("frp", "carbon", fu=400.0, modulus=140_000.0)
    result = run(member(bars(50, 32), stirrups=fs.Stirrups(carbon, ratio=0.002), span=1000.0))
    assert result.values["end_reason"] == "stirrup rupture"


def test_hogging_is_sagging_upside_down():
    hogging = replace(
        DEEP, section=replace(DEEP.section, bars=[bars(350, 40), bars(50, 12)]), hogging=True
    )
    assert capacity(hogging) == pytest.approx(capacity(DEEP), rel=1e-4)


def test_a_deep_beam_crushes_and_is_followed_past_its_peak():
    result = run(DEEP)
    assert result.values["mode"] == "web crushing"
    assert result.curves["shear"][-1] < 0.9 * result.values["shear_capacity"]
    assert result.curves["deflection"][-1] > result.values["peak_deflection"]


def test_an_opening_in_the_strut_weakens_a_beam_more_than_one_beside_it():
    inside, beside = (run(DEEP, openings=[(x, y, 100, 100)]) for x, y in ((300, 200), (700, 150)))
    assert inside.values["shear_capacity"] < 0.8 * capacity(DEEP) < beside.values["shear_capacity"]
    assert warns(inside, "from x = 250 to 350 mm and from y = 150 to 250 mm")


@pytest.mark.parametrize(
    ("opening", "words"),
    [
        ((3000, 200, 100, 100), "must lie between"),
        ((300, 380, 100, 100), "must leave a row"),
        ((300, 200, 100, 10), "smaller than an element"),
        ((300, 150, 100, 200), "cuts bars"),
    ],
)
def test_an_impossible_opening_is_refused(opening, words):
    with pytest.raises(fs.InputError, match=words):
        run(member(bars(120, 25)), openings=[opening])


@dataclass(frozen=True)
class Plastic(fs.MembraneLaw):
    """A stranger's law: no tension to speak of, and a plastic strut."""

    strength: float = 20.0

    def stresses(self, strain_1, strain_2, crack):
        return self.curve(strain_1), self.curve(strain_2)

    def curve(self, strain):
        return min(max(30_000.0 * strain, -self.strength), 0.01)


def test_a_strangers_plastic_law_gives_the_plastic_moment():
    beam, force = slender(bars(50, 20)), 450.0 * 200 * math.pi
    moment = force * (350.0 - force / (2 * 200 * 20.0))
    assert capacity(beam, membrane=Plastic, layers=12) == pytest.approx(moment / 2400, rel=0.05)


def test_the_loading_is_chosen_from_the_member_and_said():
    both = bars(50, 20), bars(350, 20)
    tall = fs.Region(CONCRETE, fs.Rectangle(200, 1000))
    for own, loading in (
        (member(*both), "two-point"),
        (member(*both, axial_force=-1e5, load_plate=100.0), "two-point"),
        (member(*both, axial_force=-1e5), "double-curvature"),
        (member(bars(50, 20), bars(950, 20), regions=[tall]), "cantilever"),
    ):
        result = run(own, layers=4)
        assert result.values["loading"] == loading
        assert warns(result, f"Assumed: {loading} loading")


@pytest.mark.parametrize(
    ("span", "options"), [(1e5, {"layers": 40}), (600.0, {"layers": 100, "step": 0.01})]
)
def test_hours_of_work_are_refused(span, options):
    with pytest.raises(fs.InputError, match="too many elements times layers over step"):
        run(replace(DEEP, shear_span=span), **options)


def test_too_great_an_axial_force_has_no_solution():
    with pytest.raises(fs.NoSolutionError, match="cannot carry its axial force"):
        run(replace(DEEP, axial_force=-1e7))


def test_a_result_says_by_how_much_its_kind_is_unsafe():
    uhpc = fs.Material.of("concrete", "uhpc", fc=150.0, ft_cr=8.0, ft_loc=9.0, eps_t_loc=0.004)
    result = run(member(bars(50, 40), regions=[replace(WEB, material=uhpc)], stirrups=None))
    assert re.search(
        r"unconservative for UHPC.* \d\d% of the prediction on average", result.warnings[0]
    )
    assert warns(run(DEEP), "deep beams with stirrups, test / predicted has a mean of")


def test_without_stirrups_the_first_crack_limits_the_strut(monkeypatch):
    beam = next(
        r for r in fs.load_table(SPECIMENS / "cao.csv") if not r.member.stirrup_ratio
    ).member
    limited, with_stirrups = capacity(beam), capacity(DEEP)
    monkeypatch.setattr("fibersec_methods.shear.plane_stress.interlock", lambda concrete: None)
    assert limited < 0.98 * capacity(beam)
    assert capacity(DEEP) == with_stirrups


@pytest.mark.slow
@pytest.mark.parametrize("fibres", [False, True])
def test_twice_the_layers_move_a_deep_beam_little(fibres):
    beam = fs.load_table(SPECIMENS / "cao.csv")[3].member if fibres else DEEP
    assert capacity(beam, layers=24) == pytest.approx(capacity(beam, layers=12), rel=0.08)


def test_uhpc_that_is_known_by_its_localisation_strain_alone_gets_the_warning_for_uhpc():
    girder = fs.load_case(EXAMPLES / "uhpc-girder.toml").member
    assert any("unconservative for UHPC" in note for note in record_warnings(girder))
