"""The mean compression of a prestressed section, for the codes that credit it."""

import numpy as np
import shapely

from fibersec import Member


def mean_compression(member: Member) -> float:
    """sigma_cp: the axial force and the prestress over the gross area, positive in compression."""
    return (effective_prestress(member) - member.axial_force) / member.gross_area + 0.0


def effective_prestress(member: Member) -> float:
    """The tendons' force once the concrete has shortened elastically under it."""
    tendons = [bars for bars in member.section.bars if bars.prestrain]
    if not tendons:
        return 0.0
    modulus, centroid = member.concrete.require("modulus"), member.section.outline.centroid.y
    stiffness, prestrain, offset = np.transpose(
        [
            (bars.bar_area * bars.material.require("modulus"), bars.prestrain, y - centroid)
            for bars in tendons
            for _, y in bars.at
        ]
    )
    levers = np.array([np.ones_like(offset), offset])
    concrete = modulus * np.diag([member.gross_area, _second_moment(member, centroid)])
    shortening = np.linalg.solve(
        concrete + levers * stiffness @ levers.T, levers @ (stiffness * prestrain)
    )
    return float(stiffness @ (prestrain - shortening @ levers))


def _second_moment(member: Member, centroid: float) -> float:
    """Holes are wound the other way, so their terms are negative."""
    total = 0.0
    for ring in shapely.get_rings(shapely.get_parts(member.section.outline)):
        x, y = (shapely.get_coordinates(ring) - (0.0, centroid)).T
        cross = x[:-1] * y[1:] - x[1:] * y[:-1]
        total += cross @ (y[:-1] ** 2 + y[:-1] * y[1:] + y[1:] ** 2) / 12.0
    return float(total)
