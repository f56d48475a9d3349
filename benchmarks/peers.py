"""The same work in the other programs."""

import numpy as np
import openseespy.opensees as ops

BOTTOM_BARS, TOP_BARS = (3, 490.8739, 50.0), (2, 201.0619, 450.0)


def build_opensees(layers, last_curvature, steps):
    """The 300 x 500 reference rectangle as a zero-length section, ready for `analyze`."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete01", 1, -30.0, -0.002, -30.0, -0.0035)
    ops.uniaxialMaterial("Steel01", 2, 500.0, 200_000.0, 0.0)
    ops.section("Fiber", 1, "-noCentroid")
    ops.patch("rect", 1, layers, 1, -250.0, -150.0, 250.0, 150.0)
    for count, area, y in (BOTTOM_BARS, TOP_BARS):
        ops.layer("straight", 2, count, area, y - 250.0, -100.0, y - 250.0, 100.0)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-3, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", 2, 3, last_curvature / steps)
    ops.analysis("Static")


def run_opensees(steps):
    if ops.analyze(steps) != 0:
        raise RuntimeError("OpenSees did not converge")
    return ops.getLoadFactor(1)


def opensees_curve(layers, last_curvature, steps):
    build_opensees(layers, last_curvature, steps)
    return np.array([run_opensees(1) for _ in range(steps)])
