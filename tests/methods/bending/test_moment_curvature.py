import json
import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import Bars, Material, Member, Rectangle, Region, Section, analyse
from fibersec.testing import check
from support import CONCRETE, REFERENCE, STEEL, beam


def bend(subject, **options):
    return analyse(subject, "moment-curvature", **options)


def test_ultimate_point_matches_the_stress_block():
    depth = 1500 * 500 / (17 / 21 * 30 * 300)
    values = bend(beam(bars_displace=False)).values
    assert values["ultimate_moment"] == approx(1500 * 500 * (450 - 99 / 238 * depth), rel=1e-4)
    assert values["ultimate_curvature"] == approx(0.0035 / depth, rel=1e-3)
    assert (values["end_reason"], values["ultimate_material"]) == ("crushing", "concrete")


@pytest.mark.parametrize("force", [5e5, 0.0, -2e6, -4.4e6])
def test_lands_on_the_limit_at_the_true_edge_in_equilibrium(force):
    curves = bend(beam(layers=20), axial_force=force, steps=7).curves
    top = curves["axial_strain"] - curves["curvature_x"] * 250
    assert top[-1] == approx(-0.0035, rel=1e-8)
    assert (top[:-1] > -0.0035).all()
    np.testing.assert_allclose(curves["axial_force"], force, atol=0.01)


def test_light_steel_ruptures():
    result = bend(
        beam(steel=Material.of("bilinear", "wire", fy=500, rupture_strain=0.02), area=200)
    )
    assert (result.values["end_reason"], result.values["ultimate_material"]) == ("rupture", "wire")
    assert result.curves["axial_strain"][-1] + 200 * result.curves["curvature"][-1] == approx(0.02)


def test_plastic_rectangle_yields_at_its_edge():
    values = bend(Section([Region(STEEL, Rectangle(100, 200))], layers=1000)).values
    assert values["yield_moment"] == approx(500 * 100 * 200**2 / 6, rel=1e-5)
    assert values["peak_moment"] == approx(500 * 100 * 200**2 / 4 * (1 - 0.025**2 / 3), rel=1e-5)


@dataclass(frozen=True)
class Brittle(fibersec.Law):
    @property
    def limits(self):
        return fibersec.Limits(crushing=0.003, cracking=1e-4)

    def stress(self, strain):
        return 30_000 * strain if strain <= 1e-4 else 0.0


@pytest.mark.parametrize("steps", [1, 3, 500])
def test_cracking_peak_of_a_brittle_beam_is_never_lost(steps):
    area, ratio = 50, 200_000 / 30_000
    centroid = (150_000 * 250 + ratio * area * 50) / (150_000 + ratio * area)
    inertia = (
        300 * 500**3 / 12 + 150_000 * (250 - centroid) ** 2 + ratio * area * (centroid - 50) ** 2
    )
    values = bend(beam(Brittle(), area=area, bars_displace=False), steps=steps).values
    assert values["cracking_moment"] == approx(3.0 * inertia / centroid, rel=1e-4)
    assert values["peak_moment"] == approx(values["cracking_moment"], rel=0.01)
    assert values["ultimate_moment"] < 0.4 * values["peak_moment"]


@pytest.mark.parametrize("force", [-2e6, -9e6, -11.5e6])
def test_coarse_steps_stay_on_the_loading_branch(force):
    section = fibersec.load_case(REFERENCE / "confined-column.toml").section
    fine, coarse = (bend(section, axial_force=force, steps=steps) for steps in (400, 2))
    np.testing.assert_allclose(coarse.curves["moment"], fine.curves["moment"][::200], atol=10)
    assert coarse.values["peak_moment"] == approx(fine.curves["moment"].max(), rel=1e-3)
    leap = bend(section, axial_force=force, curvatures=[fine.curves["curvature"][300]])
    assert leap.curves["moment"][0] == approx(fine.curves["moment"][300], rel=1e-4)


def test_loss_of_axial_capacity_ends_the_curve_with_a_warning():
    soft = Material.of("popovics", "soft", fc=30, modulus=20_000, crushing_strain=0.05)
    result = bend(beam(soft), axial_force=-4.2e6)
    assert result.values["end_reason"] == "instability"
    assert "before any strain limit" in result.warnings[0]
    np.testing.assert_allclose(result.curves["axial_force"], -4.2e6, atol=0.01)


def test_loads_beyond_squash_or_yield_have_no_solution():
    squash = 30 * (150_000 - 1500) + 500 * 1500
    assert bend(beam(), axial_force=-0.999 * squash).values["end_reason"] == "crushing"
    for force in (-1.001 * squash, 1.001 * 500 * 1500):
        with pytest.raises(fibersec.NoSolutionError, match="cannot carry"):
            bend(beam(), axial_force=force)


def test_plain_concrete_without_tension_has_no_curve():
    with pytest.raises(fibersec.NoSolutionError, match="nothing carries the tension"):
        bend(Section([Region(CONCRETE, Rectangle(300, 500))]))


def test_a_curvature_past_the_limit_is_refused_but_the_limit_itself_is_not():
    whole = bend(beam()).values
    at_limit = bend(beam(), curvatures=[0.0, whole["ultimate_curvature"]])
    assert at_limit.curves["moment"] == approx([0.0, whole["ultimate_moment"]])
    with pytest.raises(fibersec.NoSolutionError, match="crushing of 'concrete'"):
        bend(beam(), curvatures=[1e-6, 1.001 * whole["ultimate_curvature"]])


def test_an_unfinished_curve_reports_no_capacity():
    values = bend(beam(), curvatures=[1e-6, 2e-6]).values
    assert values["end_reason"] == "last curvature"
    assert not {"peak_moment", "ultimate_moment"} & values.keys()


def test_hogging_by_angle_or_by_sign():
    section = fibersec.load_case(REFERENCE / "tee.toml").section
    by_angle = bend(section, moment_angle=180, curvatures=[2e-6, 9e-6]).curves
    by_sign = bend(section, curvatures=[-2e-6, -9e-6]).curves
    assert by_angle["moment_x"] == approx(by_sign["moment_x"])
    assert (by_sign["moment_x"] < 0).all()


@pytest.mark.parametrize("angle", [0, 25, 140, 270])
def test_moment_keeps_its_direction_while_the_neutral_axis_turns(angle):
    section = fibersec.load_case(REFERENCE / "ell-biaxial.toml").section
    curves = bend(section, axial_force=-5e5, moment_angle=angle, steps=10).curves
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    np.testing.assert_allclose(curves["moment_y"] * cos - curves["moment_x"] * sin, 0, atol=10)
    along = curves["curvature_x"] * cos + curves["curvature_y"] * sin
    np.testing.assert_allclose(along, curves["curvature"], atol=1e-15)


def test_reference_point_shifts_the_moment_by_force_times_distance():
    centred = bend(beam(), axial_force=-1e6, steps=4)
    lowered = bend(beam(reference_point=(150, 0)), axial_force=-1e6, steps=4)
    assert lowered.curves["moment_x"] == approx(centred.curves["moment_x"] + 1e6 * 250)
    assert (centred.reference_point, lowered.reference_point) == ((150, 250), (150, 0))


def test_prestrain_acts_like_an_eccentric_force():
    elastic = Material.of("piecewise-linear", strains=[-0.01, 0.01], stresses=[-300, 300])
    strand = Bars(STEEL, [(150, 100)], area=100, prestrain=0.002)
    section = Section([Region(elastic, Rectangle(300, 500))], [strand], bars_displace=False)
    force = 200_000 * 100 * 0.002 / (1 + 200_000 * 100 / (30_000 * 150_000))
    assert bend(section, curvatures=[0.0]).curves["moment_x"][0] == approx(force * 150)


def test_stiffness_holds_beyond_ten_thousand_fibres():
    section = Section([Region(STEEL, Rectangle(100, 200))], layers=30_000)
    moment = bend(section, curvatures=[1e-6]).curves["moment"][0]
    assert moment == approx(200_000 * 100 * 200**3 / 12 * 1e-6, rel=1e-8)


def test_a_members_axial_force_is_the_default():
    member = Member(beam(), axial_force=-1e6)
    assert bend(member).values == bend(beam(), axial_force=-1e6).values


def test_results_are_immutable_and_serialisable():
    result = bend(beam(), steps=3)
    with pytest.raises(TypeError):
        result.values["peak_moment"] = 0
    with pytest.raises(ValueError, match="read-only"):
        result.curves["moment"][0] = 1
    assert json.loads(json.dumps(result.to_dict()))["values"] == result.values
    copy = pickle.loads(pickle.dumps(result))
    assert copy.values == result.values
    assert copy.fields[-1].arrays["stress"] == approx(result.fields[-1].arrays["stress"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stpes": 5}, "Did you mean 'steps'"),
        ({"steps": 0}, "steps: should be greater"),
        ({"steps": 2.5}, "steps: should be a valid integer"),
        ({"steps": True}, "steps: true or false"),
        ({"axial_force": float("nan")}, "axial_force: should be a finite"),
        ({"curvatures": []}, "curvatures: .* at least 1"),
        ({"curvature_angle": 0, "moment_angle": 0}, "not both"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(fibersec.InputError, match=message):
        bend(beam(), **options)


def test_parabola_rectangle_of_high_strength():
    """C90/105 at 0.6 fcd Ac, where x = 378.22 mm.

    The block's force is fc b x n / (n + 1), and it acts x (n + 1) / (2 n + 4) below the top.
    """
    steel = Material.of("bilinear", fy=434.78, rupture_strain=0.063)
    bars = [Bars(steel, [(50, 50), (350, 50), (50, 350), (350, 350)], diameter=25)]

    def column(**shape):
        region = Region(Material.of("parabola-rectangle", fc=60, **shape), Rectangle(400, 400))
        section = Section([region], bars, bars_displace=False)
        return analyse(section, "ultimate-moment", axial_force=-5760e3)

    strains = {"peak_strain": 0.0026, "crushing_strain": 0.0026}
    right = column(exponent=1.4, **strains)
    assert (right.values["moment"], right.warnings) == (approx(410.49e6, rel=1e-4), ())
    assert "default exponent, peak_strain, crushing_strain of" in column().warnings[0]
    assert "default exponent of" in column(**strains).warnings[0]
    check("parabola-rectangle", fc=60, exponent=1.4, **strains)


def test_idealisation_of_a_plastic_rectangle():
    """M = Mp (1 - 1 / (3 r^2)) at r times the yield curvature, up to r = 40."""
    values = bend(Section([Region(STEEL, Rectangle(100, 200))], layers=1000), steps=2).values
    area = 1.5 * (39 - (1 - 1 / 40) / 3) + 0.5
    knee = 40 - np.sqrt(40**2 - 2 * area)
    assert values["idealised_moment"] == approx(knee * 500 * 100 * 200**2 / 6, rel=1e-3)
    assert values["ductility"] == approx(40 / knee, rel=1e-3)


def test_a_stop_on_loss_of_strength_needs_no_strain_limit():
    concrete = Material.of("kent-scott-park", fc=30, residual_stress=6, residual_strain=0.006)
    section = beam(concrete, Material.of("bilinear", fy=500))
    result = bend(section, axial_force=-1e6, strength_loss=0.2, steps=10)
    assert result.values["end_reason"] == "strength loss"
    assert result.curves["moment"][-1] == approx(0.8 * result.values["peak_moment"])
    assert bend(beam(), strength_loss=0.2).values == bend(beam()).values


def test_plain_concrete_with_tension_ends_when_it_has_cracked_through():
    plain = Material.of("concrete", fc=30, ft_cr=3)
    values = bend(Section([Region(plain, Rectangle(300, 500))])).values
    assert values["cracking_moment"] == approx(3 * 300 * 500**2 / 6, rel=0.005)
    assert values["end_reason"] == "strength loss"
