"""Random Eurocode 2 sections. Run this file to remake ec2-peer.json with structuralcodes."""

import json
from pathlib import Path

import numpy as np
import shapely

STORED = Path(__file__).with_name("ec2-peer.json")
CLASSES = (20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)


def random_section(seed):
    """A rectangle, T, box or circle, centred on its centroid, in sagging or hogging."""
    random = np.random.default_rng(seed)
    b, h = random.uniform(250, 700), random.uniform(350, 1100)
    outline = shapely.box(0, 0, b, h)
    points = [(x, y) for y in (50, h - 50) for x in np.linspace(50, b - 50, random.integers(2, 6))]
    if seed % 4 == 1:
        outline |= shapely.box(-b / 2, h - 120, 1.5 * b, h)
    elif seed % 4 == 2:
        outline -= shapely.box(100, 110, b - 100, h - 110)
    elif seed % 4 == 3:
        outline = shapely.Point(0, 0).buffer(h / 2, quad_segs=6)
        points = shapely.get_coordinates(shapely.Point(0, 0).buffer(h / 2 - 55, quad_segs=2))[1:]
    centre, flip = shapely.get_coordinates(outline.centroid), (1, random.choice([1, -1]))
    return {
        "outline": shapely.transform(outline, lambda xy: (xy - centre) * flip),
        "points": ((points - centre) * flip).tolist(),
        "diameter": float(random.choice([12, 16, 20, 25, 32])),
        "fck": float(random.choice(CLASSES)),
        "fyk": float(random.choice([400, 450, 500, 600])),
        "k": float(random.choice([1.0, 1.08, 1.15])),
        "euk": float(random.choice([0.025, 0.05, 0.075])),
        "alpha_cc": float(random.choice([0.85, 1.0])),
        "share": random.uniform(-0.3, 0.8) if seed % 5 else 0.0,
    }


def peer_calculator(outline, points, diameter, fck, fyk, k, euk, alpha_cc, **_):
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    # Its inclined branch reaches ftd at 0.9 euk, and figure 3.8 at euk. This ftk gives that line.
    eyd = fyk / 1.15 / 200_000
    ftk = fyk * (1 + (k - 1) * (0.9 * euk - eyd) / (euk - eyd))
    steel = ReinforcementEC2_2004(fyk=fyk, Es=200_000, ftk=ftk, epsuk=euk)
    geometry = SurfaceGeometry(outline, ConcreteEC2_2004(fck, alpha_cc=alpha_cc))
    for point in points:
        geometry = add_reinforcement(geometry, point, diameter, steel)
    # Its default integrator replaces a parabola whose exponent is not 2 by a few chords.
    options = {"integrator": "fiber", "mesh_size": 1e-4} if fck > 50 else {}
    return BeamSection(geometry, **options).section_calculator


def peer_values(seed):
    """N and MRd; then the same at a point of its N-M domain that turns about point C."""
    section = random_section(seed)
    peer = peer_calculator(**section)
    force = -section["share"] * (-peer.n_min if section["share"] > 0 else peer.n_max)
    moment = -peer.calculate_bending_strength(n=force, tol=1.0).m_y
    counts = {f"num_{field}": 1 for field in range(1, 6)}
    domain = peer.calculate_nm_interaction_domain(**counts, num_6=4)
    values = force, moment, domain.n[-3], -domain.m_y[-3]
    return [float(f"{value:.7g}") for value in values]


if __name__ == "__main__":
    rows = ",\n".join(json.dumps(peer_values(seed)) for seed in range(200))
    STORED.write_text(f"[\n{rows}\n]\n", encoding="utf-8")
