"""How near a member is to rupture, and the way in which it fails, from its stress field."""

import numpy as np

from fibersec._types import Floats
from fibersec.jit.records import Records
from fibersec.solvers.plane_stress.arrays import Average, Response
from fibersec.solvers.plane_stress.mesh_setup import MeshedMember
from fibersec.solvers.shear.arrays import BAR_RUPTURE, STIRRUP_RUPTURE

_YIELDED = 1.5
"""Times the yield strain, over a hinge's length. A tie that has only just yielded when the web
fails has not set the load."""
_MOST = 0.5
"""The member fails in flexure if more than this share of a chord has yielded at one section."""
_ALONG_THE_AXIS = 0.25
"""The shear strain over the longitudinal one in a compression zone that fails by bending alone."""
_NEARLY = 0.9
"""Of a limit. An element's average lags behind its worst integration point."""


def principal_strains(averages: Records[Average]) -> tuple[Floats, Floats]:
    x, y = averages["strain_x"], averages["strain_y"]
    radius = np.hypot(x - y, averages["shear_strain"]) / 2
    return (x + y) / 2 + radius, (x + y) / 2 - radius


def spread_strains(meshed: MeshedMember, response: Response, length: float) -> Floats:
    """For each bar line and column. A bar that yields is averaged over `length`.

    In the mesh its yielding gathers in one element, whose strain would depend on its size.
    """
    x, strains = meshed.mesh.x, response.bar_strain.copy()
    low, high = (np.clip((x[:-1] + x[1:] + side * length) / 2, x[0], x[-1]) for side in (-1, 1))
    for line in np.flatnonzero(np.isfinite(meshed.mesh.bars["yield_strain"])):
        stretch = np.concatenate([[0.0], np.cumsum(strains[line] * np.diff(x))])
        strains[line] = (np.interp(high, x, stretch) - np.interp(low, x, stretch)) / (high - low)
    return strains


def nearest_rupture(meshed: MeshedMember, response: Response, length: float) -> tuple[float, int]:
    """The largest share of a rupture strain that any steel has reached, and which limit that is."""
    mesh = meshed.mesh
    bars = spread_strains(meshed, response, length) / mesh.bars["greatest_strain"][:, None]
    web, links = (
        float(response.averages[strain][mesh.quads[steel]["ratio"] > 0.0].max(initial=0.0))
        for strain, steel in (("strain_x", "steel_x"), ("strain_y", "steel_y"))
    )
    along = max(float(bars.max(initial=0.0)), web / mesh.web_steel.rupture_strain)
    return max((along, BAR_RUPTURE), (links / mesh.stirrups.rupture_strain, STIRRUP_RUPTURE))


def failure_mode(
    meshed: MeshedMember, peak: Response, last: Records[Average], hinge_length: float
) -> str:
    bars, quads, y = meshed.mesh.bars, meshed.mesh.quads, meshed.y
    is_bottom = y[bars["row"]] < (y[0] + y[-1]) / 2
    chord = bars["area"] * bars["strength"] * is_bottom
    limit = np.minimum(_YIELDED * bars["yield_strain"], _NEARLY * bars["greatest_strain"])
    has_yielded = spread_strains(meshed, peak, hinge_length) >= limit[:, None]
    if (chord @ has_yielded).max() > _MOST * chord.sum():
        return "flexure"
    stretch, squeeze = principal_strains(peak.averages)
    crushed = -squeeze / (quads["compression"]["peak_strain"] * quads["strength_factor"])
    # Where the strain has gathered by the end is where the member fails.
    critical = int((-principal_strains(last)[1] * (crushed >= _NEARLY)).argmax())
    if crushed[critical] >= _NEARLY:
        strain, gamma = (peak.averages[name][critical] for name in ("strain_x", "shear_strain"))
        return "flexure" if abs(gamma) < -_ALONG_THE_AXIS * strain else "web crushing"
    critical = int(np.abs(last["shear_strain"]).argmax())
    widest = int(principal_strains(last)[0].argmax())
    if not chord.any() and abs(last["shear_strain"][widest]) < last["strain_x"][widest]:
        return "flexure"
    law = meshed.membranes[meshed.material_of_quad[critical]]
    is_localised = stretch[critical] >= _NEARLY * law.limits.localisation
    return "fibre localisation" if is_localised else "diagonal tension"
