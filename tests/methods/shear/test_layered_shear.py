import math
import random
from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import (
    Bars,
    Circle,
    IShape,
    Material,
    Member,
    Rectangle,
    Region,
    Section,
    Stirrups,
    Tee,
    analyse,
)
from random_members import random_member
from support import SPECIMENS, STEEL, beam, laboratory_rows, slow

CONCRETE = Material.of("concrete", "concrete", fc=30, ag=19)
UHPC = Material.of("concrete", "uhpc", fc=150, ft_cr=8, ft_loc=9, eps_t_loc=0.004)
STRAND = Material.of("bilinear", "strand", fy=1670, modulus=195_000, rupture_strain=0.035)


def member(concrete=CONCRETE, ratio=0.002, span=1350, area=3000, **options):
    section = beam(concrete, area=area, stirrups=Stirrups(STEEL, ratio=ratio, spacing=200))
    return Member(section, shear_span=span, **options)


def girder():
    strands = Bars(STRAND, [(250, 75)], area=4000, width=400, diameter=15, prestrain=0.006)
    return Member(Section([Region(UHPC, IShape(80, 1000, 500, 150))], [strands]), shear_span=3000)


def centres(frame):
    import shapely

    cells = [shapely.Polygon(frame.points[cell, :2]) for cell in frame.cells]
    return shapely.get_coordinates(shapely.centroid(cells))[:, 1]


@pytest.mark.parametrize("shape", [Rectangle(300, 500), Tee(200, 600, 800, 130), Circle(500)])
def test_uncracked_shear_stress_is_vq_over_ib(shape):
    import shapely

    section = Section([Region(CONCRETE, shape)])
    result = analyse(section, "layered-shear", moment_to_shear=500, flexure_limit=False, layers=60)
    frame, outline, centroid = result.fields[1], section.outline, section.origin[1]
    fine = fibersec.cut(section, layers=5000)
    inertia = fine.area @ (fine.y - centroid) ** 2
    expected = []
    for y in centres(frame):
        above = outline.intersection(shapely.box(-1e4, y, 1e4, 1e4))
        width = outline.intersection(shapely.LineString([(-1e4, y), (1e4, y)])).length
        expected.append(above.area * (above.centroid.y - centroid) / (inertia * width))
    found = frame.arrays["shear_stress"] / result.curves["shear"][1]
    np.testing.assert_allclose(found, expected, atol=0.01 * max(expected))


def test_with_hardly_any_shear_it_is_moment_curvature():
    concrete = Material.of("popovics", fc=30, modulus=28_000, membrane="uncoupled")
    subject = member(concrete, area=1500, axial_force=-3e5)
    layered = analyse(subject, "layered-shear", moment_to_shear=1e7, layers=100)
    curvatures, moments = layered.curves["curvature_x"][1:], layered.curves["moment_x"][1:]
    plain = analyse(subject, "moment-curvature", curvatures=curvatures[:-2])
    np.testing.assert_allclose(moments[:-2], plain.curves["moment_x"], atol=0.002 * moments.max())
    assert curvatures[-1] == approx(
        analyse(subject, "moment-curvature").curves["curvature"][-1], rel=0.02
    )


@pytest.mark.parametrize("subject", [member(), member(ratio=0, axial_force=2e5), girder()])
def test_every_step_is_in_equilibrium(subject):
    result = analyse(subject, "layered-shear")
    curves, arm = result.curves, centres(result.fields[0]) - subject.section.origin[1]
    size = curves["shear"].max()
    assert curves["shear"][-1] < 0.95 * size
    lever = result.values["moment_to_shear"]
    np.testing.assert_allclose(
        curves["moment_x"], lever * curves["shear"], atol=1e-4 * lever * size
    )
    for step, frame in enumerate(result.fields):
        a = frame.arrays
        assert a["stress"] @ a["area"] == approx(subject.axial_force, abs=1e-4 * size)
        assert a["shear_stress"] @ a["area"] == approx(curves["shear"][step], abs=1e-4 * size)
        moment = -(a["stress"] * a["area"]) @ arm
        assert moment == approx(curves["moment_x"][step], abs=0.002 * lever * size)
        across = a["stress_tensor"][:, 1] + subject.stirrup_ratio * a["stirrup_stress"]
        np.testing.assert_allclose(across, 0, atol=1e-6)


def test_the_cracked_web_carries_a_nearly_even_flow():
    """Mörsch's V / (b z), less up to a fifth that softer layers pass to stiffer ones."""
    result = analyse(member(ratio=0.004), "layered-shear")
    step = int(np.argmax(result.curves["shear"] > 0.7 * result.values["section_shear"]))
    frame = result.fields[step]
    y, stress = centres(frame), frame.arrays["shear_stress"]
    mean = result.curves["shear"][step] / (300 * 0.87 * 450)
    assert stress[(y > 90) & (y < 280)] == approx(mean, rel=0.2)
    assert stress[y < 30].max() < 0.1 * mean


def test_a_steel_plate_yields_in_shear_by_von_mises():
    plate = Section([Region(Material.of("bilinear", fy=300), Rectangle(10, 200))])
    result = analyse(plate, "layered-shear", moment_to_shear=0, profile="uniform")
    assert result.values["shear_capacity"] == approx(2000 * 300 / math.sqrt(3), rel=0.001)


def test_encased_steel_shares_the_shear():
    plain = member(ratio=0)
    plate = Region(Material.of("bilinear", "plate", fy=300), Rectangle(10, 300, (145, 120)))
    encased = replace(plain.section, regions=fibersec.embed(plate, plain.section.regions))
    gain = [
        analyse(m, "layered-shear").values["section_shear"]
        for m in (plain, replace(plain, section=encased))
    ]
    assert gain[1] > 1.3 * gain[0]


@pytest.mark.parametrize(
    ("subject", "mode"),
    [
        (member(ratio=0), "diagonal tension"),
        (member(ratio=0.03, area=9000, span=450), "web crushing"),
        (member(area=600, ratio=0.005), "flexure"),
        (girder(), "fibre localisation"),
    ],
)
def test_modes(subject, mode):
    assert analyse(subject, "layered-shear").values["mode"] == mode


def test_critical_section_and_flexural_limit():
    subject = member(area=900, ratio=0.005)
    values = analyse(subject, "layered-shear").values
    assert values["moment_to_shear"] == approx(1350 - 0.9 * 450)
    peak = analyse(subject, "moment-curvature").values["peak_moment"]
    assert values["shear_capacity"] == approx(peak / 1350, rel=1e-4)
    uncapped = analyse(subject, "layered-shear", flexure_limit=False).values
    assert uncapped["shear_capacity"] == values["section_shear"] > values["shear_capacity"]


def test_bars_carry_the_tension_at_a_crack():
    """Tension stiffening must not raise the moment above that of the bars alone."""
    subject = member(area=600, ratio=0.005)
    bare = analyse(subject, "moment-curvature").values["peak_moment"]
    checked, unchecked = (
        analyse(subject, "layered-shear", moment_to_shear=1e5, membrane=law)
        .curves["moment_x"]
        .max()
        for law in ("mcft", {"law": "mcft", "crack_check": False})
    )
    assert checked == approx(bare, rel=0.01)
    assert unchecked > 1.1 * bare


def test_compression_stirrups_and_clamping_each_add_strength():
    def strength(subject, **options):
        return analyse(subject, "layered-shear", **options).values["section_shear"]

    base = strength(member())
    assert strength(member(ratio=0)) < strength(member(axial_force=1e5)) < base
    assert min(strength(member(axial_force=-5e5)), strength(member(), clamping=0.2)) > base


def test_a_uhpc_girder_is_a_little_stronger_than_by_aashto():
    """The code stops at localisation, and gives the flanges no shear. Its fibres act in full."""
    code = analyse(girder(), "aashto-uhpc").values["shear_capacity"]
    full = analyse(girder(), "layered-shear", membrane="uhpc").values["section_shear"]
    assert 1.0 < full / code < 1.25
    assert analyse(girder(), "layered-shear").values["section_shear"] < full


def test_the_origin_does_not_matter():
    def capacity(x, y):
        bars = Bars(STEEL, fibersec.row((x + 50, y + 50), (x + 250, y + 50), 4), diameter=28)
        section = Section([Region(CONCRETE, Rectangle(300, 500, (x, y)))], [bars])
        return analyse(Member(section, shear_span=1500), "layered-shear").values["shear_capacity"]

    assert capacity(-7000.3, 12345.6) == approx(capacity(0, 0), rel=1e-3)


@dataclass(frozen=True)
class Linear(fibersec.MembraneLaw):
    limit: float = 1.0

    def stresses(self, strain_1, strain_2, crack):
        return 1000.0 * strain_1 if strain_1 < self.limit else math.nan, 1000.0 * strain_2


def test_a_strangers_membrane_law():
    section = Section([Region(Material(CONCRETE.law, membrane=Linear()), Rectangle(300, 500))])
    curves = analyse(section, "layered-shear", moment_to_shear=0).curves
    assert curves["shear"] == approx(5 / 6 * 500 * 150_000 * curves["mean_shear_strain"], rel=0.003)
    with pytest.raises(fibersec.InputError, match="Linear gives no finite stress"):
        analyse(
            section, "layered-shear", moment_to_shear=0, membrane={"law": Linear, "limit": 1e-3}
        )


def test_refusals():
    with pytest.raises(fibersec.InputError, match="shear_span"):
        analyse(beam(), "layered-shear")
    with pytest.raises(fibersec.NoSolutionError, match="cannot carry"):
        analyse(member(axial_force=-9e6), "layered-shear")
    with pytest.raises(fibersec.PluginError, match="is not a MembraneLaw"):
        analyse(member(), "layered-shear", membrane="bilinear")


def test_random_members_give_a_capacity_within_the_flexural_limit():
    rng = random.Random(3)
    for subject in [random_member(rng) for _ in range(150)]:
        values = analyse(subject, "layered-shear").values
        assert 0 < values["shear_capacity"] <= values["flexural_limit"]


def capacities(rows, **options):
    return np.array(
        [analyse(r.member, "layered-shear", **options).values["shear_capacity"] for r in rows]
    )


def test_slender_beams_agree_with_tests():
    rows = laboratory_rows("rc-slender.csv")
    ratios = [row.tested_shear for row in rows] / capacities(rows)
    assert 0.98 <= ratios.mean() <= 1.15
    assert ratios.std(ddof=1) / ratios.mean() <= 0.15


@pytest.mark.parametrize(
    "table", [*map(slow, ["rc-slender.csv", "sfrc.csv", "rc-columns.csv"]), "papers"]
)
def test_layers_and_step_hardly_matter(table):
    if table == "papers":
        rows = [
            row for path in sorted(SPECIMENS.glob("*.csv")) for row in fibersec.load_table(path)
        ]
    else:
        rows = laboratory_rows(table)
    usual = capacities(rows)
    for finer in ({"layers": 60}, {"step": 0.1}):
        change = np.abs(capacities(rows, **finer) / usual - 1)
        assert np.quantile(change, 0.95) < 0.02
        assert change.max() < 0.05


def test_frcc_strips_follow_the_trial():
    for row in fibersec.load_table(SPECIMENS / "frcc.csv"):
        for limit, column in ((True, "v_trial_strip_kn"), (False, "v_trial_strip_uncapped_kn")):
            found = analyse(row.member, "frcc-strips", flexure_limit=limit).values["shear_capacity"]
            assert found == approx(1e3 * float(row.cells[column]), rel=0.05), row.id


def test_interaction_runs_from_pure_shear_to_pure_bending():
    subject = member(axial_force=-3e5)
    curves = analyse(subject, "shear-moment-interaction", points=9).curves
    peak = analyse(subject, "moment-curvature").values["peak_moment"]
    assert (curves["moment_x"][0], curves["shear"][-1]) == approx((0, 0), abs=1e-5 * peak)
    assert curves["moment_x"][-1] == approx(peak, rel=0.02)
    assert curves["moment_x"].max() <= peak * (1 + 1e-6)
    lever = curves["moment_x"][3] / curves["shear"][3]
    section = analyse(subject, "layered-shear", moment_to_shear=lever).values["section_shear"]
    assert curves["shear"][3] == approx(section, rel=0.005)


def test_an_uncracked_span_deflects_as_a_timoshenko_beam():
    concrete = Material.of("concrete", fc=30, modulus=30_000)
    subject = Member(Section([Region(concrete, Rectangle(300, 500))]), shear_span=2000)
    curves = analyse(subject, "shear-span", segments=40).curves
    bending = 2000**3 / (3 * 30_000 * 300 * 500**3 / 12)
    sliding = (2000 - 0.72 * 500) / (5 / 6 * 15_000 * 150_000)
    assert curves["deflection"][3] / curves["shear"][3] == approx(bending + sliding, rel=0.01)
    assert curves["shear_deflection"][3] / curves["shear"][3] == approx(sliding, rel=0.01)


def test_the_span_fails_at_its_critical_section_and_is_a_whole_solid(tmp_path):
    import pyvista

    result = analyse(member(), "shear-span", segments=6, steps=3)
    section = analyse(member(), "layered-shear").values["shear_capacity"]
    assert result.values["shear_capacity"] == approx(section, rel=0.01)
    result.write_vtk(tmp_path / "span.pvd")
    reader = pyvista.get_reader(tmp_path / "span.pvd")
    reader.set_active_time_point(3)
    grid = reader.read()[0]
    for solid in (grid, result.to_pyvista()):
        volumes = solid.compute_cell_sizes()["Volume"]
        assert volumes[solid["area"] > 0].min() > 0
        assert volumes.sum() == approx(300 * 500 * 1350)
    assert -grid["displacement"][:, 1].min() == approx(result.values["deflection"])
    assert {"crack_width", "principal_direction_2", "stress_tensor"} <= set(grid.cell_data)
