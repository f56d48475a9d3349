"""Curves beside OpenSees, and envelopes beside structuralcodes."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import peers
from timing import Row, side_by_side

import fibersec

REFERENCE = Path(__file__).parent.parent / "tests" / "reference"
STEPS = 100


def rectangle(**changes):
    return replace(fibersec.load_case(REFERENCE / "rectangle.toml").section, **changes)


def checked_curve(ours, layers):
    """How OpenSees builds the same curve, once the two have been found to agree."""
    curves = ours().curves
    last = curves["curvature_x"][-1]
    peer = peers.opensees_curve(layers, last, STEPS)
    np.testing.assert_allclose(curves["moment_x"][1:], peer, atol=0.002 * peer.max())
    return partial(peers.build_opensees, layers, last, STEPS)


def curves():
    for layers, target in ((100, 15), (1000, 20), (9995, 20)):
        ours = partial(fibersec.analyse, rectangle(layers=layers), "moment-curvature", steps=STEPS)
        times = side_by_side(ours, partial(peers.run_opensees, STEPS), checked_curve(ours, layers))
        yield Row(f"moment-curvature, {layers} layers", "OpenSees", times, target, ours=ours)


def built_curve():
    like = rectangle()
    concrete, steel = like.materials

    def ours():
        region = fibersec.Region(concrete, [(0, 0), (300, 0), (300, 500), (0, 500)])
        bars = [fibersec.Bars(steel, group.at, area=group.area) for group in like.bars]
        section = fibersec.Section([region], bars, layers=100, bars_displace=False)
        return fibersec.analyse(section, "moment-curvature", steps=STEPS)

    build = checked_curve(ours, 100)
    times = side_by_side(ours, lambda: (build(), peers.run_opensees(STEPS)))
    yield Row("moment-curvature, built from a polygon", "OpenSees", times, 3)


def cyclic():
    case = fibersec.load_case(REFERENCE / "rectangle-cyclic.toml")
    (method,) = case.analyses
    ours, legs = partial(fibersec.analyse, case.section, method), peers.legs_of(method.curvatures)
    build = partial(peers.build_opensees, 100, 0.0, 1, peers.CYCLIC, method.axial_force)
    build()
    peer = peers.run_opensees_legs([(step, 1) for step, count in legs for _ in range(count)])
    np.testing.assert_allclose(ours().curves["moment_x"], peer, atol=0.005 * max(peer))
    times = side_by_side(ours, partial(peers.run_opensees_legs, legs), build)
    yield Row("moment-curvature, cyclic", "OpenSees", times, 8, ours=ours)


def envelopes():
    """Both programs keep their fibres between calls; the second ratio has us cut ours anew."""
    section, peer = rectangle(), peers.structuralcodes_section("fiber")
    for work, method, options, theirs in (
        (
            "N-M envelope, 50 points a side",
            "interaction",
            {"points": 50},
            partial(peer.calculate_nm_interaction_domain, num=50, complete_domain=True),
        ),
        (
            "N-Mx-My surface, 36 x 35",
            "interaction-surface",
            {"angles": 36, "points": 35},
            partial(peer.calculate_nmm_interaction_domain, num_theta=36),
        ),
    ):
        ours = partial(fibersec.analyse, section, method, **options)
        found, domain = ours().curves, theirs()
        strains = np.array([found["axial_strain"], -found["curvature_x"], found["curvature_y"]]).T
        forces = np.array([found["axial_force"], -found["moment_x"], found["moment_y"]]).T
        errors = peers.error_of(strains, forces), peers.error_of(domain.strains, domain.forces)
        assert errors[0] <= errors[1] and len(forces) >= len(domain.forces)
        # The squash loads differ by design: the peer stops uniform compression at the peak strain.
        np.testing.assert_allclose(forces[:, :2].max(0), domain.forces[:, :2].max(0), rtol=0.01)

        def anew(method=method, options=options):
            return fibersec.analyse(replace(section), method, **options)

        cold, again = side_by_side(anew, theirs, rounds=5)
        note = (
            f"(error {errors[0]:.1e} against {errors[1]:.1e}; cut anew, {again / cold:.0f} times)"
        )
        yield Row(work, "structuralcodes", side_by_side(ours, theirs, rounds=7), 40, note)
