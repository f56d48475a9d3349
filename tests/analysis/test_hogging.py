from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pytest

import fibersec as fs
from fibersec import plugins
from fibersec.report.inputs import derived_rows
from fibersec.testing.members import samples

PLAIN, UHPC, _ = (member.concrete for member in samples().values())
STEEL = fs.Material.of("steel", "steel", fy=500, fu=600)
TEE = [(-75, 0), (75, 0), (75, 320), (250, 320), (250, 400), (-250, 400), (-250, 320), (-75, 320)]
BOX = [(-75, 0), (75, 0), (75, 400), (-75, 400)]
OPTIONS = {"voo2006": {"effective_strength": 5, "projection": 400}}
OPTIONS["shear-span"] = {"segments": 3, "steps": 3}
OPTIONS["shear-moment-interaction"] = {"points": 3}


def beam(concrete=PLAIN, outline=TEE, *, hogging):
    """The hogging member, or its section drawn upside down, away from y = 0."""

    def placed(points):
        return [(x, 100 + (y if hogging else 400 - y)) for x, y in points]

    bars = [
        fs.Bars(STEEL, placed([(-45, 360), (0, 360), (45, 360)]), diameter=28),
        fs.Bars(STEEL, placed([(-40, 55), (40, 55)]), diameter=16),
    ]
    stirrups = fs.Stirrups(STEEL, diameter=6, spacing=200, cover=20)
    section = fs.Section([fs.Region(concrete, placed(outline))], bars, stirrups, layers=40)
    return fs.Member(section, shear_span=900, load_plate=100, support_plate=100, hogging=hogging)


def turning_methods():
    kinds = {n: plugins.load(plugins.METHODS, n, fs.Method) for n in plugins.names(plugins.METHODS)}
    return [name for name, kind in kinds.items() if kind.predicts_shear or kind.turns_for_hogging]


@pytest.mark.parametrize("name", turning_methods())
def test_hogging_is_the_section_drawn_upside_down(name):
    options = OPTIONS.get(name, {})
    for kind in ((PLAIN, TEE), (UHPC, TEE), (UHPC, BOX)):
        try:
            drawn = fs.analyse(beam(*kind, hogging=False), name, **options)
            break
        except fs.InputError:
            with pytest.raises(fs.InputError, match="turned upside down"):
                fs.analyse(beam(*kind, hogging=True), name, **options)
    else:
        pytest.fail("the method refuses all the beams")
    member = beam(*kind, hogging=True)
    result = fs.analyse(member, name, **options)
    for own, other in ((result.values, drawn.values), (result.curves, drawn.curves)):
        assert own.keys() == other.keys()
        for key, value in other.items():
            expected = -value if key.endswith(("moment_x", "curvature_x")) else value
            assert own[key] == (value if type(value) is str else pytest.approx(expected)), key
    assert result.warnings == drawn.warnings
    assert result.reference_point == member.section.origin
    if drawn.fields:
        frame, other = (own.fields[own.main_step] for own in (result, drawn))
        assert frame.points[:, 1] == pytest.approx(600 - other.points[:, 1])


def signed_area(points):
    x, y, _ = points.T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def test_the_fields_are_the_right_way_up():
    member = beam(hogging=True)
    result = fs.analyse(member, "layered-shear")
    frame = result.fields[result.main_step]
    corners = [frame.points[cell] for cell in frame.cells]
    assert min(map(signed_area, corners)) > 0
    x, y, _ = np.array([points.mean(axis=0) for points in corners]).T
    assert y[np.abs(x) > 80].min() > 420
    force = frame.arrays["stress"] * frame.arrays["area"]
    moment = result.curves["moment_x"][result.main_step]
    assert moment < 0
    assert -force @ (y - result.reference_point[1]) == pytest.approx(moment, rel=0.01)

    # The struts are still a principal direction of the tensor, and lean the other way.
    _, yy, zz, _, yz, _ = frame.arrays["strain_tensor"].T
    _, up, along = frame.arrays["principal_direction_2"].T
    strain = yy * up**2 + 2 * yz * up * along + zz * along**2
    assert strain == pytest.approx(frame.arrays["principal_strain_2"], abs=1e-9)
    assert yz.sum() < 0 < frame.arrays["shear_strain"].sum()


def test_a_span_has_positive_volumes_and_bends_the_other_way():
    frame, drawn = (
        fs.analyse(beam(hogging=hogging), "shear-span", **OPTIONS["shear-span"]).fields[-1]
        for hogging in (True, False)
    )
    for cell in compress(frame.cells, frame.arrays["area"]):
        near, far = np.split(frame.points[cell], 2)
        assert near[:, :2] == pytest.approx(far[:, :2])
        assert signed_area(near) * (far[0, 2] - near[0, 2]) > 0
    moved = drawn.point_arrays["displacement"] * (1, -1, 1)
    assert frame.point_arrays["displacement"] == pytest.approx(moved)


class Formula:
    def run(self, member):
        depth = member.effective_depth
        chart = fs.Chart("shear", "moment_x", {"end": (1.0, 2.0)}, {"line": ([0, 1], [0, 2])})
        values = {"shear_capacity": depth, "mode": "shear", "peak_moment_x": 2.0}
        return fs.Result(values, {"shear": [0, 1], "moment_x": [0, 2]}, charts=[chart])


@dataclass(frozen=True)
class ThirdParty(Formula, fs.Method):
    tested_range = {"effective_depth": (350, 400)}


@dataclass(frozen=True)
class OptedIn(ThirdParty):
    predicts_shear = False
    turns_for_hogging = True

    def run(self, member):
        return super().run(member)


@pytest.mark.parametrize("method", [ThirdParty(), OptedIn()])
def test_a_third_party_method_is_turned_once(method):
    member = beam(hogging=True)
    for result in (method.run(member), fs.analyse(member, method)):
        assert result.values == {"shear_capacity": 360, "mode": "shear", "peak_moment_x": -2}
        assert result.charts[0].marks == {"end": (1, -2)}
        assert list(result.charts[0].lines["line"][1]) == [0, -2]
        assert not result.warnings
    assert "345" in fs.analyse(replace(member, hogging=False), method).warnings[0]


def test_a_bending_method_says_that_it_ignores_hogging():
    member = beam(hogging=True)
    result = fs.analyse(member, "ultimate-moment")
    assert result.values == fs.analyse(member.section, "ultimate-moment").values
    assert "moment_angle = 180" in result.warnings[0]


def test_stages_tendons_and_the_reference_point_are_mirrored():
    strand = fs.Material.of("strand", "strand")
    tendon = fs.Bars(strand, [(0, 150)], area=200, effective_stress=1000, slope=0.05)
    girder = fs.Section([fs.Region(PLAIN, BOX)], [tendon])
    stage = {"cast_at": fs.analyse(girder, "stress-state", moment_x=3e7)}
    deck = fs.Region(PLAIN, fs.Rectangle(600, 80, (-300, 400)), initial_strain=stage)
    section = fs.Section([*girder.regions, deck], [tendon], reference_point=(0, 100))
    turned = fs.Member(section, axial_force=-1e5, hogging=True).upside_down()
    assert not turned.hogging
    assert turned.section.bars[0].slope == 0.05
    own = fs.analyse(section, "stress-state", axial_force=-1e5, moment_x=3e7).values
    other = fs.analyse(turned, "stress-state", moment_x=-3e7).values
    assert other["curvature_x"] == pytest.approx(-own["curvature_x"], rel=1e-6)
    assert other["max_stress_strand"] == pytest.approx(own["max_stress_strand"], rel=1e-6)


def test_the_report_has_the_depth_of_the_top_steel():
    rows = {name: value for name, value, *_ in derived_rows(beam(hogging=True), "si")}
    assert float(rows["effective_depth"]) == 360


def test_a_table_has_a_hogging_column(tmp_path):
    cells = "300,500,1000,450,500,30"
    lines = [f"{cells},{rest}" for rest in ("1500,60,yes", "1500,60,", "1500,60,up", ",,1")]
    path = tmp_path / "beams.csv"
    heading = "b_mm,h_mm,as_mm2,d_mm,fy_mpa,fc_mpa,as_top_mm2,d_top_mm,hogging"
    path.write_text("\n".join([heading, *lines]))
    hogging, sagging, mistyped, bare = fs.load_table(path)
    assert (hogging.member.hogging, sagging.member.hogging) == (True, False)
    assert hogging.member.upside_down().effective_depth == pytest.approx(440)
    for row, cause in ((mistyped, "hogging"), (bare, "missing as_top_mm2")):
        with pytest.raises(fs.InputError, match=cause):
            _ = row.member
