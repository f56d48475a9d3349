"""The layered solver under general loading, on girders, and on random members."""

import math
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fibersec as fs
import shear_sweep
from fibersec import Bars, Material, Member, Rectangle, Region, Section, Stirrups, analyse
from support import REFERENCE, STEEL, beam, slow

CONCRETE = Material.of("concrete", "concrete", fc=30, ag=19)
BEAM = Member(beam(CONCRETE, area=3000, stirrups=Stirrups(STEEL, ratio=0.002, spacing=200)))


def shear(member, **options):
    return analyse(member, "layered-shear", **options)


def capacity(member, **options):
    return shear(member, **options).values["shear_capacity"]


def girder(deck, slope=0.0):
    """Its prestress cracks its top if no moment acts."""
    concrete = Material.of("concrete", "girder", fc=55, modulus=36000, ft_cr=4.2, ag=19)
    half = [(330, 0), (330, 200), (100, 430), (100, 1020), (255, 1170), (255, 1370)]
    region = Region(concrete, half + [(-x, y) for x, y in reversed(half)])
    tendon = {"area": 140, "prestrain": 0.0058, "slope": slope}
    rows = [fs.row((-250, y), (250, y), 11) for y in (50, 100, 150)]
    strands = [Bars(Material.of("strand", "strand"), at, **tendon) for at in rows]
    links = Stirrups(Material.of("steel", "rebar", fy=500), diameter=12, spacing=200)
    section = Section([region], strands, links)
    if deck:
        casting = {"cast_at": analyse(section, "stress-state", moment_x=2400e6)}
        topping = Material.of("concrete", "deck", fc=30, modulus=30000, ag=19)
        slab = Region(topping, Rectangle(2400, 200, (-1200, 1370)), initial_strain=casting)
        section = replace(section, regions=(region, slab))
    return Member(section, shear_span=4500)


def test_a_composite_girder_starts_at_its_casting_moment():
    result = shear(girder(deck=True))
    assert 2100e3 < result.values["shear_capacity"] < 2350e3
    assert result.values["initial_moment"] == approx(2400e6, rel=0.01)
    assert any("last part was cast" in note for note in result.warnings)
    curves, lever = result.curves, result.values["moment_to_shear"]
    expected = np.maximum(lever * curves["shear"], result.values["initial_moment"])
    np.testing.assert_allclose(curves["moment_x"], expected, rtol=1e-4)


def test_a_bare_girder_starts_where_its_top_is_about_to_crack():
    member = girder(deck=False)
    result = shear(member)
    top = analyse(member, "stress-state", moment_x=result.values["initial_moment"])
    assert top.values["max_stress_girder"] == approx(4.2, rel=0.03)
    assert any("would crack it" in note for note in result.warnings)
    csa = analyse(member, "csa-a23.3").values["shear_capacity"]
    assert 1.0 < result.values["shear_capacity"] / csa < 1.3


def test_a_sloped_tendon_carries_its_vertical_force():
    """With the same moment at failure, the web is in the same state."""
    flat, sloped = (
        shear(girder(False, slope), moment_to_shear=0, initial_moment=3e9, flexure_limit=False)
        for slope in (0.0, 0.08)
    )
    frame = sloped.fields[sloped.main_step].arrays
    force = (frame["stress"] * frame["area"])[frame["material"] == 1].sum()
    gain = sloped.values["shear_capacity"] - flat.values["shear_capacity"]
    assert gain == approx(force * math.sin(math.atan(0.08)), rel=0.02)
    assert sloped.curves["shear"][0] == approx(0, abs=20)
    assert frame["shear_stress"] @ frame["area"] == approx(sloped.values["shear_capacity"])


def test_the_loads_follow_the_line_that_was_asked_for():
    loading = {"initial_moment": 6e7, "initial_shear": 5e4, "axial_to_shear": -0.8}
    member = replace(BEAM, axial_force=-1e5)
    result = shear(member, moment_to_shear=700, **loading)
    curves, added = result.curves, result.curves["shear"] - 5e4
    assert added[0] == approx(0, abs=1)
    np.testing.assert_allclose(curves["moment_x"], 6e7 + 700 * added, atol=5e3)
    np.testing.assert_allclose(curves["axial_force"], -1e5 - 0.8 * added, atol=10)
    # Without history, any other line to the same forces ends there too.
    total = result.values["shear_capacity"]
    force, moment = (curves[name][result.main_step] for name in ("axial_force", "moment_x"))
    direct = capacity(replace(BEAM, axial_force=force), moment_to_shear=moment / total)
    assert total == approx(direct, rel=0.005)


@pytest.mark.parametrize("axial_to_shear", [0.0, 1.5, -1.0])
def test_the_flexural_limit_counts_the_initial_loads_and_the_growing_force(axial_to_shear):
    loading = {"initial_moment": 1e8, "initial_shear": 2e4, "axial_to_shear": axial_to_shear}
    added = shear(BEAM, moment_to_shear=3000, **loading).values["flexural_limit"] - 2e4
    peak = analyse(BEAM, "moment-curvature", axial_force=axial_to_shear * added)
    assert 1e8 + 3000 * added == approx(peak.values["peak_moment"], rel=1e-4)


def test_a_negative_lever_is_the_section_upside_down():
    turned = BEAM.upside_down()
    hogging = shear(turned, moment_to_shear=-1000)
    assert hogging.values["shear_capacity"] == approx(
        capacity(BEAM, moment_to_shear=1000), rel=2e-3
    )
    assert hogging.curves["moment_x"][hogging.main_step] < 0
    path = fs.ShearPath(replace(turned, hogging=True), 1000)
    assert path.curves()["shear"][path.peak] == approx(hogging.values["section_shear"])


@pytest.mark.parametrize(
    ("loading", "message"),
    [
        ({"initial_moment": 9e8}, "cannot carry a moment of 900 kN m"),
        ({"initial_moment": 1e8, "initial_shear": 9e5}, "cannot carry an initial shear of 900 kN"),
    ],
)
def test_initial_loads_that_are_too_large(loading, message):
    with pytest.raises(fs.NoSolutionError, match=message):
        shear(BEAM, moment_to_shear=1000, **loading)


def test_the_solver_has_defaults_and_says_what_they_assume():
    path = fs.ShearPath(BEAM, 1000)
    usual = path.curves()["shear"][path.peak]
    assert usual == approx(capacity(BEAM, moment_to_shear=1000))
    assert any("follows the membrane law Mcft" in note for note in path.warnings)
    assert "stress_tensor" in fs.shear_fields(path)[path.peak].arrays
    assert fs.ShearPath(BEAM, 1000, redistribution=1.0).curves()["shear"].max() > 1.01 * usual
    assert fs.ShearPath(BEAM, 1000, largest_opening=0.1).curves()["shear"].max() < 0.95 * usual


@pytest.mark.parametrize("force", [3e5, 6e5])
def test_a_cracked_tie_with_bars_on_one_side_starts_with_its_force_on_them(force):
    tie = replace(BEAM, axial_force=force)
    values = shear(tie, moment_to_shear=1000).values
    bars = tie.section.bars
    level = np.average(
        [own.at[0][1] for own in bars], weights=[o.bar_area * len(o.at) for o in bars]
    )
    assert values["initial_moment"] == approx(force * (tie.section.origin[1] - level), rel=0.02)
    assert 0.5 < values["shear_capacity"] / capacity(BEAM, moment_to_shear=1000) < 1.0


@pytest.mark.parametrize(("member", "share"), [(BEAM, 0.5), (girder(deck=False), 0.02)])
def test_a_path_that_stops_at_a_shear_is_the_start_of_the_whole_path(member, share):
    whole = fs.ShearPath(member, 1000.0).curves()["shear"]
    wanted = share * whole.max()
    short = fs.ShearPath(member, 1000.0, until_shear=wanted)
    shear = short.curves()["shear"]
    assert short.end_reason == "arrived"
    assert shear[-2] < wanted <= shear[-1]
    assert shear.tolist() == whole[: len(shear)].tolist()
    beyond = fs.ShearPath(member, 1000.0, until_shear=2.0 * whole.max())
    assert beyond.curves()["shear"].tolist() == whole.tolist()
    with pytest.raises(fs.InputError, match="until_shear must exceed"):
        fs.ShearPath(member, 1000.0, until_shear=0.0)


def test_paths_of_one_section_do_not_disturb_each_other():
    first = fs.ShearPath(BEAM, 1000.0)
    fs.ShearPath(BEAM, 0.0, clamping=1.0).fibre_state(-1)
    assert fs.ShearPath(BEAM, 1000.0).curves()["shear"].tolist() == first.curves()["shear"].tolist()


@pytest.mark.parametrize("member", [BEAM, girder(deck=False)])
def test_a_path_for_another_lever_is_that_of_a_new_start(member):
    first = fs.ShearPath(member, 300.0, clamping=0.1, until_shear=1e4)
    before = first.fibre_state(-1)["stress"].tolist()
    other, new = first.with_lever(2000.0), fs.ShearPath(member, 2000.0, clamping=0.1)
    assert other.curves()["shear"].tolist() == new.curves()["shear"].tolist()
    assert (other.mode, other.warnings) == (new.mode, new.warnings)
    assert first.fibre_state(-1)["stress"].tolist() == before


def test_a_lever_of_the_other_sign_has_its_own_start():
    member = girder(deck=False)
    first = fs.ShearPath(member, 300.0)
    other, new = first.with_lever(-300.0), fs.ShearPath(member, -300.0)
    assert other.initial_moment == new.initial_moment != first.initial_moment
    assert other.curves()["shear"].tolist() == new.curves()["shear"].tolist()


def test_a_span_says_what_its_deflection_includes():
    result = analyse(girder(deck=False), "shear-span", segments=4)
    assert result.curves["deflection"][0] < 0
    assert any("not that from the load alone" in note for note in result.warnings)


def test_results_keep_their_fields_in_another_process():
    member = replace(BEAM, shear_span=1350)
    results = [
        shear(girder(deck=True)),
        shear(replace(member.upside_down(), hogging=True)),
        analyse(member, "shear-span", segments=2),
        analyse(member, "shear-moment-interaction", points=3),
        analyse(member, "frcc-strips"),
    ]
    script = (
        "import pickle, sys; results = pickle.load(sys.stdin.buffer); "
        "pickle.dump([r.fields[r.main_step].arrays for r in results], sys.stdout.buffer)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(results), capture_output=True, check=True
    )
    for result, arrays in zip(results, pickle.loads(done.stdout), strict=True):
        np.testing.assert_equal(arrays, result.fields[result.main_step].arrays)


RESPONSE_2000 = {
    "column-mv": (417.9, "diagonal tension"),
    "igirder-m2v": (602.8, "diagonal tension"),
    "newbeam-m2v": (148.9, "flexure"),
    "newbeam-mv": (201.5, "diagonal tension"),
    "newbeam-vonly": (217.7, "diagonal tension"),
    "tbeam-negmv": (585.8, "flexure"),
}
"""Its peak shear in kN. The mode is flexure where the moment there is past first yield."""


@pytest.mark.parametrize("name", RESPONSE_2000)
def test_response_2000(name):
    case = fs.load_case(REFERENCE / "response2000" / f"{name}.toml")
    values, (peak, mode) = analyse(case.member, case.analyses[0]).values, RESPONSE_2000[name]
    assert (values["shear_capacity"], values["mode"]) == (approx(1e3 * peak, rel=0.08), mode)
    assert mode == "flexure" or values["peak_crack_width"] < 3


@pytest.mark.parametrize("seeds", [range(60), slow(range(60, 460))], ids=["few", "many"])
def test_random_members(seeds):
    found = [shear_sweep.examine(seed) for seed in seeds]
    assert not [own for own in found if "error" in own]
    assert shear_sweep.column(found, "over bound").min() > 1
    sure = [own for own in found if not own["doubted"]]
    assert len(sure) > 0.95 * len(found)
    for name in ("step", "layers"):
        assert np.quantile(np.abs(shear_sweep.column(found, name)), 0.99) < 0.02
        assert np.abs(shear_sweep.column(sure, name)).max() < 0.08
    assert np.abs(shear_sweep.column(found, "nudge")).max() < 0.01
    for name in shear_sweep.MORE:
        assert shear_sweep.column(found, name).min() > -0.02
