"""Naming the way in which a member fails, from its stress field."""

import numpy as np

from fibersec._types import Floats
from fibersec.jit.records import Records
from fibersec.solvers.plane_stress.arrays import Average, Response
from fibersec.solvers.plane_stress.mesh_setup import MeshedMember

_YIELDED = 0.99
"""Of a bar's strength. Rounded curves approach it without reaching it."""
_MOST = 0.5
"""The member fails in flexure if more than this share of a chord has yielded at one section."""
_ALONG_THE_AXIS = 0.25
"""The shear strain over the longitudinal one in a compression zone that fails by bending alone."""
_NEARLY = 0.9


def principal_strains(averages: Records[Average]) -> tuple[Floats, Floats]:
    x, y = averages["strain_x"], averages["strain_y"]
    radius = np.hypot(x - y, averages["shear_strain"]) / 2
    return (x + y) / 2 + radius, (x + y) / 2 - radius


def failure_mode(meshed: MeshedMember, peak: Response, last: Records[Average]) -> str:
    bars, quads, y = meshed.mesh.bars, meshed.mesh.quads, meshed.y
    is_bottom = y[bars["row"]] < (y[0] + y[-1]) / 2
    chord = bars["area"] * bars["strength"] * is_bottom
    has_yielded = peak.bar_stress >= _YIELDED * bars["strength"][:, None]
    if not chord.any() or (chord @ has_yielded).max() > _MOST * chord.sum():
        return "flexure"
    stretch, squeeze = principal_strains(peak.averages)
    crushed = -squeeze / (quads["compression"]["peak_strain"] * quads["strength_factor"])
    # Where the strain has gathered by the end is where the member fails.
    critical = int((-principal_strains(last)[1] * (crushed >= _NEARLY)).argmax())
    if crushed[critical] >= _NEARLY:
        strain, gamma = (peak.averages[name][critical] for name in ("strain_x", "shear_strain"))
        return "flexure" if abs(gamma) < -_ALONG_THE_AXIS * strain else "web crushing"
    critical = int(np.abs(last["shear_strain"]).argmax())
    law = meshed.membranes[meshed.material_of_quad[critical]]
    is_localised = stretch[critical] >= _NEARLY * law.limits.localisation
    return "fibre localisation" if is_localised else "diagonal tension"
