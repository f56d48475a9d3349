import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import shapely

from fibersec import (
    Floats,
    InputError,
    LoadPath,
    Material,
    Member,
    NoSolutionError,
    Result,
    Section,
    section_fields,
)
from fibersec.quantities import Force, Modulus
from fibersec_materials.elastic import Elastic
from fibersec_methods.bending.base import Bending, force_on
from fibersec_methods.bending.elastic_section import cracking_stress, cracks, linear
from fibersec_methods.common.area_moments import UNITS, describe, of_bar, of_polygon
from fibersec_methods.common.materials import modulus_of


@dataclass(frozen=True)
class Properties(Bending):
    """Gross, transformed and cracked elastic properties, and the cracking moment."""

    units = {
        **{f"{kind}_{name}": u for kind in ("gross", "transformed") for name, u in UNITS.items()},
        "modulus": "MPa",
        "cracked_inertia": "mm^4",
        "cracked_depth": "mm",
        "cracked_curvature_angle": "deg",
        "cracking_moment": "N mm",
        "cracking_curvature": "1/mm",
    }
    main_values = (
        "gross_area",
        "gross_centroid_y",
        "gross_inertia_x",
        "transformed_inertia_x",
        "cracked_inertia",
        "cracking_moment",
    )

    axial_force: Force | None = None
    """Axial force for the cracking moment, with tension positive; the member's if not given."""
    modulus: Modulus | None = None
    """Reference modulus of the transformed section. By default it is that of the material with the
    largest area."""

    def run(self, member: Member) -> Result:
        section, modulus = member.section, self.modulus or modulus_of(_largest(member.section))
        gross = sum(of_polygon(region.polygon, section.origin) for region in section.regions)
        values: dict[str, Any] = {"modulus": modulus}
        for kind, moments in (("gross", gross), ("transformed", sum(_weighted(section)) / modulus)):
            values |= {f"{kind}_{k}": v for k, v in describe(moments, section.origin).items()}

        warnings: list[str] = []
        cracked = self._bend_cracked(member)
        found = _cracked_values(cracked, modulus)
        if found["cracked_inertia"] > 1e-6 * values["transformed_inertia_2"]:
            values |= found
        else:
            warnings.append("Note: there are no cracked properties: nothing carries the tension")
        if section.bars and not any(cracks(region.material) for region in section.regions):
            warnings.append("no region cracks, even in the cracked properties; give it ft_cr")
        try:
            values |= self._cracking(section, force_on(member, self.axial_force))
        except (InputError, NoSolutionError) as error:
            warnings.append(f"Note: there is no cracking moment: {error}")
        fields = section_fields(cracked.fibres, 1, partial(_modular_ratios, cracked, modulus))
        return Result(values, warnings=warnings, fields=fields)

    def _bend_cracked(self, member: Member) -> LoadPath:
        """In pure bending, and without prestress, the cracked section is linear."""
        section = linear(member.section, _cracked)
        section = replace(
            section,
            regions=tuple(replace(region, initial_strain=None) for region in section.regions),
            bars=tuple(replace(bars, initial_strain=None, prestrain=0.0) for bars in section.bars),
        )
        curvature = 1e-4 / member.height
        return LoadPath(section, 0.0, self.angle, rotates=self.rotates, through=[curvature])

    def _cracking(self, section: Section, force: float) -> dict[str, float]:
        if not any(cracks(region.material) for region in section.regions):
            return {}
        if section.is_staged:
            raise InputError("a part was cast on the bent member; use stress-state")
        elastic = linear(section, _uncracked)
        try:
            end = LoadPath(elastic, force, self.angle, rotates=self.rotates).end
        except NoSolutionError:
            raise NoSolutionError("the section cracks before any bending, or never") from None
        return {"cracking_moment": end.moment, "cracking_curvature": end.curvature}


def _largest(section: Section) -> Material:
    return max(
        section.materials,
        key=lambda own: (sum(r.area for r in section.regions if r.material == own), own.name),
    )


def _cracked(material: Material) -> Elastic:
    return Elastic(modulus_of(material), tension=not cracks(material))


def _uncracked(material: Material) -> Elastic:
    """Its path ends at the first crack."""
    modulus = modulus_of(material)
    return Elastic(
        modulus, rupture_strain=cracking_stress(material) / modulus if cracks(material) else None
    )


def _weighted(section: Section) -> Iterator[Floats]:
    """Each part's moments of area times its modulus, less that of what it displaces."""
    moduli = np.array([modulus_of(region.material) for region in section.regions])
    polygons = [region.polygon for region in section.regions]
    for polygon, modulus in zip(polygons, moduli, strict=True):
        yield modulus * of_polygon(polygon, section.origin)
    for bars in section.bars:
        for at in bars.at:
            gaps = shapely.distance(polygons, shapely.Point(at))
            host = moduli[gaps <= gaps.min() + 1e-6].mean() if section.bars_displace else 0.0
            yield (modulus_of(bars.material) - host) * of_bar(bars, at, section.origin)


def _cracked_values(path: LoadPath, modulus: float) -> dict[str, float]:
    end, section = path.end, path.fibres.section
    corners = shapely.get_coordinates(section.outline) - section.origin
    least = (end.axial_strain - corners @ (end.curvature_y, end.curvature_x)).min()
    return {
        "cracked_inertia": end.moment / end.curvature / modulus,
        "cracked_depth": -least / math.hypot(end.curvature_x, end.curvature_y),
        "cracked_curvature_angle": math.degrees(math.atan2(end.curvature_y, end.curvature_x)),
    }


def _modular_ratios(path: LoadPath, modulus: float, _: int) -> dict[str, Floats]:
    moduli = np.array([modulus_of(material) for material in path.fibres.section.materials])
    ratios = moduli[path.fibres.material] / modulus
    carries = path.states().fibre_state(0)["stress"] != 0.0
    return {"cracked_modular_ratio": ratios * carries, "modular_ratio": ratios}
