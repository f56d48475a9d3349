"""The state of a prestressed section under zero moment."""

from fibersec import LoadPath, NoSolutionError, Region, Section
from fibersec_methods.bending.base import edge_strains, has_moments

_NONE = (
    "there is no camber: the section cannot carry its prestress and axial force "
    "unless a moment acts too"
)


def camber(
    section: Section, force: float, angle: float, rotates: bool
) -> tuple[dict[str, float], list[str]]:
    """Values and warnings. The curvature is measured along `angle`, and is usually negative."""
    unbent = LoadPath(section, force, angle, rotates=rotates, through=[0.0]).end
    sign, turn = (-1.0, 180.0) if unbent.moment > 0.0 else (1.0, 0.0)
    try:
        path = LoadPath(section, force, angle + turn, rotates=rotates, open_ended=True)
        if (curvature := path.curvature_at(0.0)) is None:
            return {}, [_NONE]
        state = path.states([curvature])
    except NoSolutionError as error:  # the curve itself is still right
        return {}, [f"the camber was not found: {error}"]
    if not has_moments(path, curvature, {"moment": 0.0}):
        return {}, ["there is no camber: the section snaps past zero moment"]
    plane = {name: float(curve[0]) for name, curve in state.curves().items()}
    strains: dict[str, float] = {}
    for region in section.regions:
        strain, name = max(edge_strains(section, region, plane)), region.material.name
        if _is_cracked(region, strain):
            strains[name] = max(strain, strains.get(name, 0.0))
    values = {
        "camber_curvature": sign * curvature + 0.0,
        "camber_axial_strain": plane["axial_strain"],
    }
    return values, [
        f"Note: {name!r} is cracked at zero moment, with a tensile strain of {strain:.2g}, so the "
        "camber is that of the cracked section"
        for name, strain in strains.items()
    ]


def _is_cracked(region: Region, strain: float) -> bool:
    """A law without tension has no cracking limit, and is cracked by any tensile strain."""
    material = region.material
    is_slack = strain > 0.0 and material.first_stress(strain) <= 0.0
    return is_slack or strain > material.law.limits.cracking
