"""The exported section, run in OpenSees, is the same section."""

import ast
import math
from dataclasses import dataclass, replace

import numpy as np
import pytest

import fibersec as fs
from cumbia import pier
from fibersec import plugins
from fibersec.export.sampled_curve import sampled_curve
from fibersec_materials.aashto_uhpc import AashtoUhpc
from fibersec_materials.bilinear import Bilinear
from support import CONCRETE, STEEL, beam

STEPS = 100
RAMP = 20
"""Steps in which the axial force is applied."""
CYCLIC_CONCRETE = fs.Material.of(
    "kent-scott-park", "cyclic", fc=30, residual_stress=6, residual_strain=0.006
)
CYCLIC_STEEL = fs.Material.of("menegotto-pinto", "cyclic steel", fy=500, rupture_strain=0.05)


@dataclass(frozen=True)
class Weakened(Bilinear):
    """A third party's law, which must not be taken for its parent."""

    def stress(self, strain):
        return 0.7 * self.fy * math.tanh(strain / self.yield_strain)

    def tangent(self, strain):
        return 0.7 * self.modulus * (1 - math.tanh(strain / self.yield_strain) ** 2)


@pytest.fixture
def ops():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):  # the latter, where its libraries do not load
        pytest.skip("needs openseespy, which is no dependency of fibersec")
    yield ops
    ops.wipe()


def run(ops, source, force, curvatures, ndm=2, angle=0.0):
    """The forces of a zero-length section: N and Mz, and in 3D also My."""
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * (ndm - 1))
    exec(source, {})
    for node in (1, 2):
        ops.node(node, *[0.0] * ndm)
    ops.fix(1, *[1] * 3 * (ndm - 1))
    ops.fix(2, *((0, 1, 0) if ndm == 2 else (0, 1, 1, 1, 0, 0)))
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ramp = np.linspace(0.0, 1.0, RAMP + 1).tolist()
    ops.timeSeries("Path", 1, "-dt", 1.0, "-values", *ramp, *[1.0] * (len(curvatures) + 1))
    ops.pattern("Plain", 1, 1)
    ops.load(2, force, *[0.0] * (3 * ndm - 4))
    ops.timeSeries(
        "Path", 2, "-dt", 1.0, "-values", *[0.0] * len(ramp), *curvatures, curvatures[-1]
    )
    ops.pattern("Plain", 2, 2)
    ops.sp(2, 3 * (ndm - 1), math.cos(math.radians(angle)))
    if ndm == 3:
        ops.sp(2, 5, math.sin(math.radians(angle)))
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Transformation")
    ops.test("NormUnbalance", 1e-2, 200)
    ops.algorithm("NewtonLineSearch", "-type", "Bisection")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(RAMP) == 0
    forces = []
    for _ in curvatures:
        assert ops.analyze(1) == 0
        forces.append(ops.eleResponse(1, "section", "force"))
    return np.transpose(forces)


def column():
    cover = fs.Material.of(
        "popovics", "cover", fc=35, modulus=29580, crushing_strain=0.004, spalls=True
    )
    core = fs.Material.of("mander", "core", fc=35, pressure=2.0, crushing_strain=0.015)
    steel = fs.Material.of("steel", fy=460, fu=620)
    bars = [fs.Bars(steel, fs.row((55, y), (345, y), 3), diameter=25) for y in (55, 345)]
    return fs.Section(fs.cover_and_core(fs.Region(cover, fs.Rectangle(400, 400)), core, 40), bars)


def girder(law="strand"):
    strand = fs.Material.of(law, **({} if law == "strand" else {"fy": 1670.0}))
    concrete = fs.Material.of("concrete", "girder", fc=50)
    tendon = fs.Bars(strand, [(150, 80)], area=800, prestrain=0.006)
    return fs.Section([fs.Region(concrete, fs.Rectangle(300, 700))], [tendon])


def decked():
    stage = fs.analyse(girder(), "stress-state", moment_x=4e8)
    outline = [(-350, 700), (650, 700), (650, 850), (-350, 850)]
    deck = fs.Region(CONCRETE, outline, initial_strain={"cast_at": stage})
    return replace(girder(), regions=[*girder().regions, deck])


def shrunk():
    regions = [fs.Region(CONCRETE, fs.Rectangle(300, 500), initial_strain=4e-4)]
    return replace(beam(), regions=regions, reference_point=(150, 400), bars_displace=False)


CASES = {
    "beam": (beam, 0.0, 0.0),
    "rupture": (lambda: beam(steel=fs.Material(Bilinear(500, rupture_strain=0.01))), 0.0, 0.0),
    "third party": (lambda: beam(steel=fs.Material(Weakened(500))), 0.0, 0.0),
    "spalling column": (column, -1.5e6, 0.0),
    "spalling circle": (lambda: pier().section, -4e5, 0.0),
    "uhpc": (lambda: beam(fs.Material.of(AashtoUhpc, **AashtoUhpc.example)), 0.0, 0.0),
    "prestress": (girder, 0.0, 0.0),
    "prestress, hogging": (girder, -2e5, 180.0),
    "prestress with history": (lambda: girder("menegotto-pinto"), 0.0, 0.0),
    "deck": (decked, 0.0, 0.0),
    "shrinkage and a reference point": (shrunk, -5e5, 0.0),
}


def miss(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


@pytest.mark.parametrize("name", CASES)
def test_moment_curvature(ops, name):
    make, force, angle = CASES[name]
    section, options = make(), {"curvature_angle": angle, "steps": STEPS}
    curves = fs.analyse(section, "moment-curvature", axial_force=force, **options).curves
    _, moments = run(ops, fs.to_opensees(section), force, curves["curvature_x"])
    assert miss(moments, curves["moment_x"]) < 0.005


def test_cycles_keep_their_history(ops):
    section = beam(CYCLIC_CONCRETE, CYCLIC_STEEL)
    way = np.interp(np.arange(601) / 200, range(4), [0.0, 3e-5, -3e-5, 5e-5]).tolist()
    curves = fs.analyse(section, "moment-curvature", axial_force=-3e5, curvatures=way).curves
    source = fs.to_opensees(section)
    assert "Steel02" in source and "Concrete01" in source and "HISTORY" not in source
    moments = run(ops, source, -3e5, way)[1]
    assert miss(moments, curves["moment_x"]) < 0.005


def test_signs_in_three_dimensions(ops):
    ell = [(0, 0), (500, 0), (500, 200), (200, 200), (200, 600), (0, 600)]
    bars = [fs.Bars(STEEL, [(50, 50), (450, 50), (50, 550)], diameter=25)]
    section = fs.Section([fs.Region(CONCRETE, ell)], bars, reference_point=(100, 150))
    options = {"axial_force": -8e5, "curvature_angle": 35, "steps": 20}
    curves = fs.analyse(section, "moment-curvature", **options).curves
    source = fs.to_opensees(section, ndm=3, torsional_stiffness=1e13)
    forces = run(ops, source, -8e5, curves["curvature"], ndm=3, angle=35)
    assert miss(forces[1], curves["moment_x"]) < 0.005
    assert miss(forces[2], curves["moment_y"]) < 0.005
    assert "not symmetric" in fs.to_opensees(section)


@pytest.mark.parametrize(
    "law",
    [
        Bilinear(400, hardening_modulus=2000, rupture_strain=0.02),
        fs.Material.of("elastic", modulus=3e4, tension=False, crushing_strain=0.02).law,
        fs.Material.of("frp", fu=2000, modulus=1e5).law,
    ],
)
def test_materials_in_both_directions_and_past_failure(ops, law):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    section = fs.Section([fs.Region(law, fs.Rectangle(100, 100))])
    exec(fs.to_opensees(section, material_tag=7), {})
    ops.testUniaxialMaterial(8)
    for strain in (0.001, 0.01, -0.001, -0.01):
        ops.setStrain(strain)
        assert ops.getStress() == pytest.approx(law.stress(strain), abs=1e-4)
    ops.setStrain(0.023)
    assert ops.getStress() == 0.0


@pytest.mark.parametrize("name", ["aashto-uhpc", "concrete", "frcc", "measured", "strand"])
def test_sampled_curves_follow_the_law(name):
    kind = plugins.load(plugins.LAWS, name, fs.Law)
    material = fs.Material.of(
        kind, **({"fc": 40} if name in ("concrete", "frcc") else kind.example)
    )
    strains, stresses = sampled_curve(material)
    tried = np.outer([-1, 1], 10 ** np.random.default_rng(0).uniform(-6, -1, 500)).ravel()
    exact = [material.first_stress(strain) for strain in tried]
    assert np.interp(tried, strains, stresses) == pytest.approx(exact, rel=5e-4, abs=5e-4)
    assert (np.diff(strains) > 0).all() and len(strains) < 1000


def test_lost_history_is_stated():
    assert "HISTORY IS LOST" in fs.to_opensees(girder("menegotto-pinto"))


@pytest.mark.parametrize("name", ["a\nprint(1)", "a\rprint(1)", "'''\0\\", "coding: utf-7 混凝土"])
def test_names_cannot_become_code(name):
    plain = fs.to_opensees(beam(replace(CONCRETE, name="plain")))
    source = fs.to_opensees(beam(replace(CONCRETE, name=name)))
    assert ast.dump(ast.parse(source.encode("ascii"))) == ast.dump(ast.parse(plain))


@pytest.mark.parametrize(
    "options", [{"ndm": 3}, {"ndm": 1}, {"section_tag": "1); print(1"}, {"material_tag": 0}]
)
def test_bad_options(options):
    with pytest.raises(fs.InputError, match=next(iter(options))):
        fs.to_opensees(beam(), **options)
