"""Time fibersec beside its peers, on the same work, in one run."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from peers import build_opensees, opensees_curve, run_opensees
from timing import side_by_side

import fibersec

RECTANGLE = Path(__file__).parent.parent / "tests" / "reference" / "rectangle.toml"


def moment_curvature(layers=100, steps=100):
    section = replace(fibersec.load_case(RECTANGLE).section, layers=layers)

    def ours():
        return fibersec.analyse(section, "moment-curvature", steps=steps)

    curves = ours().curves
    last = curves["curvature_x"][-1]
    peer = opensees_curve(layers, last, steps)
    np.testing.assert_allclose(curves["moment_x"][1:], peer, atol=0.002 * peer.max())
    return side_by_side(
        ours, lambda: run_opensees(steps), lambda: build_opensees(layers, last, steps)
    )


if __name__ == "__main__":
    ours, theirs = moment_curvature()
    print(
        f"fibersec {ours * 1e6:.0f} us, OpenSees {theirs * 1e6:.0f} us: {theirs / ours:.1f} times"
    )
