"""The same work in the other programs, on the 300 x 500 reference rectangle."""

from itertools import groupby

import numpy as np
import openseespy.opensees as ops
import shapely
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

BOTTOM_BARS, TOP_BARS = (3, 490.8739, 50.0), (2, 201.0619, 450.0)
MONOTONIC = (("Concrete01", -30.0, -0.002, -30.0, -0.0035), ("Steel01", 500.0, 200_000.0, 0.0))
CYCLIC = (
    ("Concrete01", -30.0, -0.002, -6.0, -0.006),
    ("Steel02", 500.0, 200_000.0, 0.01, 18.0, 0.925, 0.15),
)


def build_opensees(layers, last_curvature, steps, laws=MONOTONIC, axial_force=0.0, width=300.0):
    """A zero-length section, ready for `analyze`."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, (name, *parameters) in enumerate(laws, start=1):
        ops.uniaxialMaterial(name, tag, *parameters)
    ops.section("Fiber", 1, "-noCentroid")
    ops.patch("rect", 1, layers, 1, -250.0, -width / 2, 250.0, width / 2)
    for count, area, y in (BOTTOM_BARS, TOP_BARS):
        ops.layer("straight", 2, count, area, y - 250.0, -100.0, y - 250.0, 100.0)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-3, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", 2, 3, last_curvature / steps)
    ops.analysis("Static")
    if axial_force:
        ops.timeSeries("Constant", 2)
        ops.pattern("Plain", 2, 2)
        ops.load(2, axial_force, 0.0, 0.0)
        ops.integrator("LoadControl", 0.0)
        ops.analyze(1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, 0.0, 1.0)
    if axial_force:
        run_opensees_legs([(-ops.nodeDisp(2, 3), 1)])
        ops.integrator("DisplacementControl", 2, 3, last_curvature / steps)


def run_opensees(steps):
    if ops.analyze(steps) != 0:
        raise RuntimeError("OpenSees did not converge")
    return ops.getLoadFactor(1)


def opensees_curve(layers, last_curvature, steps):
    build_opensees(layers, last_curvature, steps)
    return np.array([run_opensees(1) for _ in range(steps)])


def legs_of(curvatures):
    """Runs of equal increments, which OpenSees takes in one call each."""
    increments = np.diff(curvatures, prepend=0.0).round(14).tolist()
    return [(increment, len(list(run))) for increment, run in groupby(increments)]


def run_opensees_legs(legs):
    """The moment at the end of each."""
    moments = []
    for increment, steps in legs:
        ops.integrator("DisplacementControl", 2, 3, increment)
        moments.append(run_opensees(steps))
    return moments


def structuralcodes_section(integrator):
    """With "fiber" at its default mesh, or "marin", which integrates exactly."""
    concrete = GenericMaterial(2400, ParabolaRectangle(30.0, -0.002, -0.0035))
    steel = GenericMaterial(7850, ElasticPlastic(200_000.0, 500.0, eps_su=0.1))
    geometry = SurfaceGeometry(shapely.box(-150, -250, 150, 250), concrete, concrete=True)
    for count, area, y in (BOTTOM_BARS, TOP_BARS):
        for x in np.linspace(-100.0, 100.0, count):
            geometry = add_reinforcement(geometry, (x, y - 250.0), 2 * (area / np.pi) ** 0.5, steel)
    return BeamSection(geometry, integrator=integrator).section_calculator


def error_of(strains, forces):
    """The largest error in N and in M against exact integration, as a share of the largest."""
    marin = structuralcodes_section("marin")
    integrate = marin.integrator.integrate_strain_response_on_geometry
    chosen = slice(None, None, len(strains) // 120 + 1)
    exact = np.array([integrate(marin.section.geometry, plane)[:3] for plane in strains[chosen]])
    errors = np.abs(forces[chosen] - exact)
    return max(errors[:, i].max() / np.abs(exact[:, i]).max() for i in (0, slice(1, 3)))
