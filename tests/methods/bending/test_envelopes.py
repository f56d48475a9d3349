"""`ultimate-moment`, `interaction` and `interaction-surface`."""

import pickle
from collections import Counter
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import least_squares

import fibersec
from fibersec import Bars, Circle, Material, Rectangle, Region, Section, analyse
from fibersec.solvers.bending import envelope
from support import CONCRETE, REFERENCE, STEEL, beam

PLASTIC = Material.of("bilinear", "plastic", fy=355)
SQUASH = 30 * (150_000 - 1500) + 500 * 1500


def reference(name, layers=40):
    return replace(fibersec.load_case(REFERENCE / f"{name}.toml").section, layers=layers)


def tube(steel):
    regions = [Region(steel, Circle(400, 360)), Region(CONCRETE, Circle(360))]
    return Section(regions, layers=40)


def jacketed():
    stage = {"axial_strain": -3e-4, "curvature_x": 1e-6, "reference_point": (150, 250)}
    outline, old = Rectangle(400, 600, (-50, -50)), beam()
    jacket = Region(CONCRETE, outline, [Rectangle(300, 500)], initial_strain={"cast_at": stage})
    return Section([*old.regions, jacket], old.bars, layers=40)


SECTIONS = {
    "plain": lambda: Section([Region(CONCRETE, Rectangle(300, 500))], layers=100),
    "one layer": lambda: beam(layers=40),
    "no rupture": lambda: beam(steel=PLASTIC, layers=40),
    "softening": lambda: beam(Material.of("concrete", fc=60), layers=40),
    "spalling": lambda: reference("confined-column"),
    "prestress": lambda: reference("prestressed-girder"),
    "fibres": lambda: reference("uhpc-beam"),
    "ell": lambda: reference("ell-biaxial", 20),
    "steel tube": lambda: tube(STEEL),
    "elastic tube": lambda: tube(
        Material.of("elastic", modulus=2e5, crushing_strain=0.01, rupture_strain=0.01)
    ),
    "jacket": jacketed,
}


@pytest.mark.parametrize("name", SECTIONS)
@settings(max_examples=4)
@given(
    angle=st.sampled_from([0, 90, 33.0, 200.0]),
    kind=st.sampled_from(["curvature_angle", "moment_angle"]),
    capacity=st.sampled_from(["limit", "peak"]),
)
def test_envelope_is_closed_and_agrees_with_ultimate_moment(name, angle, kind, capacity):
    section = SECTIONS[name]()
    curves = analyse(section, "interaction", points=7, capacity=capacity, **{kind: angle}).curves
    assert all(len(curve) == 13 and curve[0] == curve[-1] for curve in curves.values())
    forces, scale = curves["axial_force"], np.abs(curves["moment"]).max()
    for step in (*range(1, 6), *range(7, 12)):
        options = {kind: angle + 180 * (step > 6), "capacity": capacity}
        values = analyse(section, "ultimate-moment", axial_force=forces[step], **options).values
        for axis in ("moment_x", "moment_y"):
            assert curves[axis][step] == approx(values[axis], abs=1e-5 * scale)
    for step, beyond in ((0, 100.0), (6, -100.0)):
        bend = {kind: angle, "curvatures": [0.0]}
        unbent = analyse(section, "moment-curvature", axial_force=forces[step], **bend).curves
        assert curves["moment"][step] == approx(unbent["moment"][0], abs=1e-5 * scale)
        with pytest.raises(fibersec.NoSolutionError, match="cannot carry"):
            analyse(section, "moment-curvature", axial_force=forces[step] + beyond, **bend)


def test_envelope_of_a_beam_by_hand():
    result = analyse(beam(), "interaction")
    curves, net = result.curves, 470 * 1500
    assert result.values["tension_capacity"] == approx(500 * 1500)
    assert result.values["squash_load"] == approx(-SQUASH)
    assert curves["moment_x"][[0, 49]] == approx([500 * 1500 * 200, -net * 200])
    depth = 1500 * 500 / (17 / 21 * 30 * 300)
    bending = curves["moment_x"][np.abs(curves["axial_force"][:50]).argmin()]
    assert bending == approx(1500 * 500 * (450 - 99 / 238 * depth), rel=1e-4)
    assert not result.warnings


def test_axial_capacities_of_a_softening_column_need_no_bisection(monkeypatch):
    """Squash is at the concrete's peak, after the bars yield. Tension is at their rupture."""
    concrete = Material.of("popovics", fc=30, modulus=27_000, peak_strain=0.003)
    traces, trace = [], envelope.trace
    monkeypatch.setattr(envelope, "trace", lambda *a: traces.append(a) or trace(*a))
    values = analyse(beam(concrete), "interaction", points=3).values
    assert values["squash_load"] == approx(-SQUASH, rel=1e-9)
    assert values["tension_capacity"] == approx(500 * 1500, rel=1e-9)
    assert len(traces) == 4  # at each end, and just beyond it


def test_plastic_rectangle_has_the_parabolic_envelope():
    result = analyse(Section([Region(PLASTIC, Rectangle(100, 200))]), "interaction", points=9)
    share = result.curves["axial_force"] / (355 * 100 * 200)
    assert np.abs(result.curves["moment"]) == approx(355e6 * (1 - share**2), abs=355e6 * 1e-4)
    assert "no limit is met" in result.warnings[0]


@pytest.mark.parametrize("law", ["bilinear", "menegotto-pinto"])
def test_hardening_without_a_limit_has_no_envelope(law):
    slope = {"hardening_modulus": 2000} if law == "bilinear" else {"hardening_ratio": 0.01}
    with pytest.raises(fibersec.NoSolutionError, match="tension is unbounded"):
        analyse(beam(steel=Material.of(law, fy=500, **slope)), "interaction")


@pytest.mark.parametrize("name", ["one layer", "spalling", "jacket"])
def test_fields_carry_the_envelopes_forces(name):
    result = pickle.loads(pickle.dumps(analyse(SECTIONS[name](), "interaction", points=5)))
    for frame, force in zip(result.fields, result.curves["axial_force"], strict=True):
        assert frame.arrays["stress"] @ frame.arrays["area"] == approx(force, abs=1.0)


@given(st.floats(-5e6, 0), st.floats(0, 360))
def test_a_filled_tube_is_limited_at_the_concretes_edge(force, angle):
    values = analyse(
        tube(STEEL), "ultimate-moment", axial_force=force, curvature_angle=angle
    ).values
    assert values["axial_strain"] - 180 * values["curvature"] == approx(-0.0035, rel=1e-3)
    assert values["end_material"] == "concrete"


def test_a_higher_peak_is_never_passed_in_silence():
    section = reference("uhpc-beam", 200)
    curve = analyse(section, "moment-curvature", steps=2000).curves["moment"]
    limit, peak = (analyse(section, "ultimate-moment", capacity=c) for c in ("limit", "peak"))
    assert limit.values["moment_x"] == approx(curve[-1])
    assert peak.values["moment_x"] == approx(curve.max(), rel=1e-4)
    assert "peaks at" in limit.warnings[0]
    assert not peak.warnings
    assert "peak is higher" in " ".join(analyse(section, "interaction", points=5).warnings)


@pytest.mark.parametrize("name", ["ell", "prestress", "softening"])
def test_surface_and_contours_agree_with_ultimate_moment(name):
    section = SECTIONS[name]()
    surface = analyse(section, "interaction-surface", angles=5, points=4).curves
    contours = analyse(section, "interaction-surface", angles=4, axial_force=[0, -1e6]).curves
    assert (len(surface["moment_x"]), len(contours["moment_x"])) == (20, 10)
    assert contours["moment_y"][[0, 5]] == approx(contours["moment_y"][[4, 9]])
    for curves, steps in ((surface, [1, 6, 9, 14, 17]), (contours, range(10))):
        for step in steps:
            load = {key: curves[key][step] for key in ("axial_force", "curvature_angle")}
            values = analyse(section, "ultimate-moment", **load).values
            for axis in ("moment_x", "moment_y"):
                assert curves[axis][step] == approx(values[axis], rel=1e-5, abs=1e3)


def spalling_column(change):
    """Square, and symmetric about four axes but for the change to one bar."""
    cover = Material.of("popovics", fc=30, modulus=27_000, crushing_strain=0.004)
    others = Bars(STEEL, [(50, 350), (350, 50), (350, 350)], area=500)
    odd = replace(Bars(STEEL, [(50, 50)], area=500), **change)
    return Section([Region(cover, Rectangle(400, 400))], [others, odd], layers=20)


@pytest.mark.parametrize(
    ("change", "directions"),
    [({}, 2), ({"area": 501}, 6), ({"material": PLASTIC}, 6), ({"prestrain": 1e-4}, 6)],
)
def test_only_directions_that_bend_alike_share_a_path(change, directions, monkeypatch):
    section, followed = spalling_column(change), []
    path = fibersec.Envelope.path
    monkeypatch.setattr(
        fibersec.Envelope, "path", lambda *a, **k: followed.append(a[1]) or path(*a, **k)
    )
    curves = analyse(section, "interaction-surface", angles=12, axial_force=-1e6).curves
    assert followed.count(-1e6) == directions
    for step, angle in enumerate(curves["curvature_angle"]):
        end = fibersec.LoadPath(section, -1e6, angle).end
        for name in ("moment_x", "moment_y", "curvature_x", "curvature_y"):
            size = end.moment if "moment" in name else end.curvature
            assert curves[name][step] == approx(getattr(end, name), abs=1e-7 * size)


@pytest.mark.parametrize("name", ["one layer", "ell", "prestress", "steel tube"])
def test_utilisation_from_a_fine_surface_needs_few_states(name, monkeypatch):
    section, random, used = SECTIONS[name](), np.random.default_rng(0), [0.4, 0.99, 1.01, 2.0] * 2
    loads = []
    for factor in used:
        end = fibersec.LoadPath(section, force := random.uniform(-2e6, 0), random.uniform(0, 360))
        loads.append([factor * force, factor * end.end.moment_x, factor * end.end.moment_y])
    counts, at = Counter(), fibersec.Envelope.at
    monkeypatch.setattr(
        fibersec.Envelope, "at", lambda *a, **k: counts.update([len(a[1])]) or at(*a, **k)
    )
    found = analyse(section, "interaction-surface", loads=loads).curves["utilisation"]
    assert (found >= used).all() and found == approx(used, rel=1e-5)
    assert counts[1] <= 37 + 8 * len(loads)  # a contour for the chart; bracketing takes 40 a load


def test_surface_is_watertight_and_holds_the_true_forces(tmp_path):
    result = analyse(beam(), "interaction-surface", angles=8, points=6)
    frame = result.fields[0]
    edges = Counter((cell[i - 1], cell[i]) for cell in frame.cells for i in range(3))
    assert all(count == 1 and (b, a) in edges for (a, b), count in edges.items())
    assert np.ptp(frame.points, axis=0) == approx([1, 1, 1])
    assert frame.point_arrays["axial_force"].min() == approx(-SQUASH)
    result.write_vtk(tmp_path / "surface.pvd")


def utilisations(section, **options):
    return analyse(section, "interaction-surface", angles=4, **options).curves["utilisation"]


@pytest.mark.parametrize("name", ["one layer", "ell", "prestress", "steel tube", "softening"])
@settings(max_examples=4)
@given(st.floats(-2.5e6, 2e5), st.floats(0, 360), st.sampled_from([0.3, 0.999, 1.001, 2.5]))
def test_a_multiple_of_a_failure_load_has_that_utilisation(name, force, angle, factor):
    section = SECTIONS[name]()
    values = analyse(section, "ultimate-moment", axial_force=force, curvature_angle=angle).values
    load = [factor * values[key] for key in ("axial_force", "moment_x", "moment_y")]
    assert factor <= utilisations(section, loads=[load])[0] <= factor * 1.0001


def utilisations_by_scan(section, load):
    """Of every failure state on the load's ray that a scan of single paths finds, in order."""

    def miss(place):
        angle, used = place
        end = fibersec.LoadPath(section, load[0] / used, angle, open_ended=True).end
        return (used * np.array([end.moment_x, end.moment_y]) - load[1:]) / np.hypot(*load[1:])

    found, angles, bounds = set(), np.arange(0.0, 360.0, 5.0), ([-360, 0.98], [720, 2])
    for used in (1.0, 1.05, 1.1, 1.2, 1.4, 1.6):
        gaps = np.array([np.hypot(*miss((angle, used))) for angle in angles])
        for angle in angles[gaps <= np.minimum(np.roll(gaps, 1), np.roll(gaps, -1)).clip(max=0.3)]:
            fit = least_squares(miss, (angle, used), bounds=bounds, diff_step=1e-5, max_nfev=30)
            if np.hypot(*fit.fun) < 1e-6:
                found.add(round(fit.x[1], 5))
    return sorted(found)


@pytest.mark.parametrize("method", ["interaction", "interaction-surface"])
def test_an_uncracked_unbent_state_outside_the_contour_hides_no_failure(method):
    section, load = SECTIONS["softening"](), np.array([505e3, 90.5e6, -46.5e6])
    used = utilisations_by_scan(section, load)[-1]
    assert used == approx(1.53, abs=0.005)
    shares = np.array([1.0, 1 / 1.45, 0.3])  # the second is just outside the surface
    result = analyse(section, method, points=3, loads=np.outer(shares, load).tolist())
    assert result.curves["utilisation"] == approx(used * shares, rel=1e-4)
    assert "uncertain" not in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("name", "force", "angle"), [("spalling", -10.7e6, 216.0), ("softening", -8.74e6, 216.0)]
)
def test_the_nearest_of_several_failures_on_a_ray_governs(name, force, angle):
    section = SECTIONS[name]()
    end = fibersec.LoadPath(section, force, angle).end
    load = np.array([force, end.moment_x, end.moment_y])
    nearest = utilisations_by_scan(section, load)[-1]
    assert nearest > 1.04  # and the load itself is a failure state
    result = analyse(section, "interaction-surface", angles=4, loads=[(0.99 * load).tolist()])
    assert result.values["utilisation"] == approx(0.99 * nearest, rel=1e-4)
    assert "uncertain" in " ".join(result.warnings)


def test_a_fold_too_fine_for_the_facets_brings_a_warning():
    section = SECTIONS["softening"]()
    end = fibersec.LoadPath(section, -9062e3, 104.1).end
    result = analyse(section, "interaction-surface", loads=[(-9062e3, end.moment_x, end.moment_y)])
    assert "uncertain" in " ".join(result.warnings)


def test_utilisation_without_bending():
    bars = Bars(STEEL, [(x, y) for x in (50, 250) for y in (50, 450)], area=375)
    column = Section([Region(CONCRETE, Rectangle(300, 500))], [bars])
    loads = [(0, 0, 0), (-0.5 * SQUASH, 0, 0), (-2 * SQUASH, 0, 0), (6e5, 0, 0)]
    assert utilisations(column, loads=loads) == approx([0, 0.5, 2, 0.8], rel=1e-4)


def test_a_load_that_no_factor_rescues_fails_loudly():
    result = analyse(SECTIONS["plain"](), "interaction-surface", loads=[(1e3, 0, 0), (0, 1e6, 0)])
    assert result.curves["utilisation"] == approx([1000, 1000])
    assert "2 of 2 loads exceed the capacity" in result.warnings


def test_a_moment_that_softening_has_reversed_is_no_capacity():
    column = SECTIONS["spalling"]()
    values = analyse(column, "ultimate-moment", axial_force=-11e6).values
    assert values["moment_x"] < 0 < values["peak_moment"]
    for capacity in ("limit", "peak"):
        load = (-11e6, 1.01 * values["peak_moment"], 0)
        assert utilisations(column, loads=[load], capacity=capacity)[0] > 1


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_loads_from_a_table(tmp_path, suffix):
    rows = [["id", "compression_kn", "moment_x_knm", "moment_y_knm"], ["a", 0, 50, 0]]
    rows.append(["wind", 900, 200, -40])
    path, book = tmp_path / f"loads{suffix}", openpyxl.Workbook()
    if suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in rows))
    else:
        for row in rows:
            book.active.append(row)
        book.save(path)
    result = analyse(beam(), "interaction-surface", loads_file=path)
    listed = utilisations(beam(), loads=[(0, 50e6, 0), (-9e5, 200e6, -40e6)])
    assert result.curves["utilisation"] == approx(listed)
    assert result.values["governing_load"] == "wind"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("axial_force,moment_x,moment_y\n1,2,3", "no unit; give one, as in axial_force_kn"),
        (
            "axial_force_kn,moment_x_knm,moment_y_knm\n1,,3",
            "row 2: moment_x_knm: should be a finite",
        ),
        ("axial_force_kn,moment_x_knm,moment_y_knm\n1,nan,3", "should be a finite"),
        ("axial_force_kn,moment_x_knm,moment_y_knm\n1,200,2,3", "more cells"),
        ("axial_force_kn,moment_x_knm,moment_y_knm", "no rows"),
    ],
)
def test_bad_load_tables(tmp_path, text, message):
    (tmp_path / "loads.csv").write_text(text)
    with pytest.raises(fibersec.InputError, match=message):
        analyse(beam(), "interaction-surface", loads_file=tmp_path / "loads.csv")


def test_a_contour_beyond_squash_is_refused():
    with pytest.raises(fibersec.NoSolutionError, match="cannot carry"):
        analyse(beam(), "interaction-surface", axial_force=-1.01 * SQUASH)
