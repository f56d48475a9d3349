import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import shapely

from fibersec import Bars, InputError, Material, Member, Region, Result, Section, section_fields
from fibersec.quantities import Stress, StressOrZero
from fibersec_materials.elastic import Elastic
from fibersec_methods.bending.base import UNITS, way_to
from fibersec_methods.bending.creep import with_creep
from fibersec_methods.bending.elastic_section import carries_tension, cracks, linear
from fibersec_methods.bending.load_checks import FORCES, Forces, Response
from fibersec_methods.bending.loaded_section import NO_STRAIN, LoadedSection, Service
from fibersec_methods.common.materials import modulus_of

_STIFFNESSES = {
    "stiffness_axial": (0, 0, "N"),
    "stiffness_x": (1, 1, "N mm^2"),
    "stiffness_y": (2, 2, "N mm^2"),
    "stiffness_axial_x": (0, 1, "N mm"),
    "stiffness_axial_y": (0, 2, "N mm"),
    "stiffness_xy": (1, 2, "N mm^2"),
}
_LISTED = ("cracked", "top_stress", "bottom_stress", "max_bar_stress")
_LINEAR_CREEP = 0.45
"""Of fc. Above this stress, creep grows faster than the stress (EN 1992-1-1, 3.1.4)."""
_SOFTENED = 0.99
"""Of an earlier tensile stress. A law that has fallen below this has cracked."""


@dataclass(frozen=True)
class StressState(Service):
    """Strains, stresses, tangent stiffness and cracking of a section under given forces."""

    units = {
        **UNITS,
        **{name: unit for name, (_, _, unit) in _STIFFNESSES.items()},
        **dict.fromkeys(_LISTED[1:], "MPa"),
        "neutral_axis_depth": "mm",
    }
    main_values = (
        "utilisation",
        "governing_load",
        "cracked",
        "top_stress",
        "bottom_stress",
        "max_bar_stress",
    )

    compression_limits: Mapping[str, Stress] | None = None
    """Maximum allowed compressive stress, by the name of the material."""
    tension_limits: Mapping[str, StressOrZero] | None = None
    """Maximum allowed tensile stress, by the name of the material. Concrete is checked with the
    stress of the uncracked section."""

    def run(self, member: Member) -> Result:
        names = list(dict.fromkeys(material.name for material in member.section.materials))
        for name in (*(self.compression_limits or ()), *(self.tension_limits or ())):
            if name not in names:
                raise InputError(f"there is a limit for {name!r}, but the materials are {names}")
        section, warnings = with_creep(member.section, self.creep_coefficient)
        return self._under_loads(member, partial(self._respond, section), warnings)

    def _respond(self, section: Section, forces: Forces) -> Response:
        loaded = _Stressed(section, forces)
        path, state = loaded.path, loaded.state
        cracked, cracking_warnings = loaded.cracking()
        stiffness, extremes = state.stiffness(0), dict(loaded.extremes())
        faces, bars = dict(loaded.face_stresses()), loaded.bar_stresses()
        values: dict[str, Any] = dict(zip(FORCES, forces, strict=True))
        values |= {"cracked": cracked, **loaded.neutral_axis, **faces, **loaded.plane}
        values |= {name: stiffness[i, j] for name, (i, j, _) in _STIFFNESSES.items()}
        values |= extremes | bars
        stresses = [*bars, *(name for name in extremes if name[4:].startswith("stress"))]
        result = Result(
            values,
            warnings=[*path.warnings, *cracking_warnings, *self._creep_warnings(section, extremes)],
            fields=section_fields(path.fibres, 1, state.fibre_state),
            charts=[
                way_to(path, "along the path", (loaded.curvature, state.curves()["moment"][0]))
            ],
            units=dict.fromkeys(stresses, "MPa"),
        )
        used, note = max(self._utilisations(loaded, extremes), default=(None, ""))
        stretch = max(max(loaded.strains(region)) for region in section.regions)
        return Response(result, used, note, _LISTED, stretch)

    def _utilisations(
        self, loaded: "_Stressed", extremes: dict[str, float]
    ) -> Iterator[tuple[float, str]]:
        for name, limit in (self.compression_limits or {}).items():
            yield max(-extremes[f"min_stress_{name}"], 0.0) / limit, f"compression in {name}"
        for name, limit in (self.tension_limits or {}).items():
            stress, note = extremes[f"max_stress_{name}"], f"tension in {name}"
            # Cracked concrete has shed its stress, and would meet any limit.
            for region in loaded.section.regions:
                if region.material.name == name and _can_crack(region.material):
                    stress = max(stress, loaded.uncracked_stress(region))
                    note = f"tension in {name}, taken as uncracked"
            yield (0.0 if stress <= 0.0 else stress / limit if limit else math.inf), note

    def _creep_warnings(self, section: Section, extremes: dict[str, float]) -> Iterator[str]:
        for material in section.materials if self.creep_coefficient else ():
            if -extremes[f"min_stress_{material.name}"] > _LINEAR_CREEP * (material.fc or math.inf):
                yield (
                    f"the stress in {material.name!r} exceeds {_LINEAR_CREEP} fc, where creep is "
                    "not linear; creep_coefficient must allow for that"
                )


class _Stressed(LoadedSection):
    """The stresses that an engineer reads from a state."""

    def extremes(self) -> Iterator[tuple[str, float]]:
        """The range of strain and stress in each material, out to its true edges."""
        section, fibres = self.section, self.path.fibres
        parts: tuple[Region | Bars, ...] = (*section.regions, *section.bars)
        for name in dict.fromkeys(material.name for material in section.materials):
            strains, stresses = [], []
            for part in (part for part in parts if part.material.name == name):
                strains += (edges := self.strains(part))
                own = fibres.material == section.materials.index(part.material)
                stresses += list(self.fibre_stress[own])
                if isinstance(part, Region):
                    stresses += [part.material.first_stress(s) for s in (min(edges), max(edges))]
            for kind, found in (("strain", strains), ("stress", stresses)):
                yield f"min_{kind}_{name}", min(found)
                yield f"max_{kind}_{name}", max(found)

    def face_stresses(self) -> Iterator[tuple[str, float]]:
        """The stress of the largest magnitude at the highest corners, and at the lowest."""
        _, bottom, _, top = self.section.bounds
        for name, level in (("top_stress", top), ("bottom_stress", bottom)):
            stresses = [
                _edge_stress(region.material, strain)
                for region in self.section.regions
                for (_, y), strain in zip(
                    shapely.get_coordinates(region.polygon), self.strains(region), strict=True
                )
                if abs(y - level) <= 1e-6 * (top - bottom)
            ]
            yield name, max(stresses, key=abs)

    def bar_stresses(self) -> dict[str, float]:
        """Numbered from the bottom up, and from left to right within a row."""
        found = []
        for part, _, start, stop, *_ in self.path.fibres.blocks:
            if isinstance(part, Bars):
                # A layer of steel may be cut into several fibres.
                own = self.fibre_stress[start:stop].reshape(len(part.at), -1).mean(axis=1)
                found += [(round(y, 3), x, s) for (x, y), s in zip(part.at, own, strict=True)]
        stresses = {f"bar_stress_{n}": stress for n, (*_, stress) in enumerate(sorted(found), 1)}
        return {"max_bar_stress": max(stresses.values()), **stresses} if stresses else {}

    @cached_property
    def _uncracked(self) -> LoadedSection:
        return LoadedSection(linear(self.section, lambda m: Elastic(modulus_of(m))), self.forces)

    def uncracked_stress(self, region: Region) -> float:
        """The largest stress in a region, if the whole section stayed elastic."""
        strain = max(self._uncracked.strains(region))
        return modulus_of(region.material) * strain * (abs(strain) > NO_STRAIN)

    def cracking(self) -> tuple[bool, list[str]]:
        """Whether any region has cracked, and what the stresses alone would hide."""
        cracked, warnings = False, []
        for region in self.section.regions:
            material, strain = region.material, max(self.strains(region))
            if strain <= NO_STRAIN or not _can_crack(material):
                continue
            name, limit = repr(material.name), material.law.limits.cracking
            if not carries_tension(material):
                if self.uncracked_stress(region) > material.ft_cr if material.ft_cr else True:
                    cracked = True
                else:
                    warnings.append(
                        f"Note: the load does not crack {name}, but its law carries no tension: "
                        "the stresses are those of a section that an earlier load has cracked"
                    )
            elif strain > limit or (limit == math.inf and _has_softened(material, strain)):
                cracked = True
                warnings.append(
                    f"Note: {name} has cracked, so its stress does not show how large its strain "
                    f"is; see max_strain_{material.name}, and the method crack-width"
                )
            elif limit == math.inf and material.first_stress(strain) > (material.ft_cr or math.inf):
                cracked = True
                warnings.append(
                    f"the stress in {name} exceeds ft_cr, but its law does not crack: the "
                    "stresses are those of the uncracked section"
                )
        return cracked, warnings


def _can_crack(material: Material) -> bool:
    """A curve given by points may state nothing of cracking, and still lose its tension."""
    end = min(material.law.limits.rupture, 0.01)
    return not material.fy and (cracks(material) or _has_softened(material, end))


def _has_softened(material: Material, strain: float) -> bool:
    earlier = max(map(material.first_stress, np.geomspace(NO_STRAIN, strain, 60).tolist()))
    return material.first_stress(strain) < _SOFTENED * earlier


def _edge_stress(material: Material, strain: float) -> float:
    limits = material.law.limits
    has_spalled = material.spalls and not -limits.crushing <= strain <= limits.rupture
    return 0.0 if has_spalled else material.first_stress(strain)
