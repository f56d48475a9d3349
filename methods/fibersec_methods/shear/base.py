"""What the methods on the layered solver share."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Literal

from annotated_types import Ge, Le

from fibersec import (
    Fields,
    Material,
    Member,
    MembraneLaw,
    Method,
    ShearPath,
    cut,
    section_fields,
)
from fibersec.quantities import Unit
from fibersec_materials.membranes.choice import membrane_of
from fibersec_materials.membranes.mcft import Mcft
from fibersec_methods.bending.base import first_loading
from fibersec_methods.common.tensors import with_tensors
from fibersec_methods.shear.crack_spacing import MemberCracks

_WELL_CRACKED = 0.002
CURVE_UNITS = {
    "shear": "N",
    "moment_x": "N mm",
    "curvature_x": "1/mm",
    "axial_force": "N",
    "largest_crack_width": "mm",
    "largest_stirrup_stress": "MPa",
}


@dataclass(frozen=True, kw_only=True)
class LayeredMethod(Method):
    citation = "Vecchio and Collins (1986); Bentz (2000)"

    layers: Annotated[int, Ge(4), Le(2000)] = 30
    """Strips over the depth."""
    step: Annotated[float, Unit(""), Ge(0.002), Le(0.5)] = 0.2
    """The share by which the strains grow in a step; peaks are passed in finer ones."""
    profile: Literal["equilibrium", "parabolic", "uniform"] = "equilibrium"
    """The shear stress follows from equilibrium between layers, or the shear strain is given."""
    clamping: Annotated[float, Unit(""), Ge(0), Le(3)] = 0.0
    """Transverse compression in each layer, over its shear stress."""
    membrane: Any = None
    """A membrane law for the concrete: its name, or a table of `law` and parameters."""

    def path(self, member: Member, lever: float) -> ShearPath:
        """The section's response with M = lever V."""
        return ShearPath(
            member,
            lever,
            self._membrane_of,
            MemberCracks(member),
            layers=self.layers,
            step=self.step,
            profile=self.profile,
            clamping=self.clamping,
        )

    def _membrane_of(self, material: Material) -> MembraneLaw:
        if self.membrane is not None and material.fy is None:
            material = material.with_membrane(self.membrane)
        return membrane_of(material)

    def notes(self, member: Member, path: ShearPath) -> list[str]:
        section, notes = member.section, [*path.warnings, *MemberCracks(member).warnings]
        for material in dict.fromkeys(region.material for region in section.regions):
            if material.membrane is None and (self.membrane is None or material.fy is not None):
                notes += _about_default(material)
        if not cut(section, layers=self.layers).is_balanced:
            notes.append("the section is not symmetric: it is taken to be held against turning")
        return notes


def _about_default(material: Material) -> Iterator[str]:
    law = membrane_of(material)
    yield f"Assumed: {material.name!r} follows the membrane law {type(law).__name__}"
    if isinstance(law, Mcft) and first_loading(material, _WELL_CRACKED) > 0.0:
        yield (
            f"{material.name!r} is taken for plain concrete in shear, though its own law carries "
            "tension when cracked; give it a membrane law, or ft_loc, or fr1 and fr3"
        )


def path_fields(path: ShearPath) -> Fields:
    return section_fields(path.fibres, len(path), partial(_arrays, path))


def _arrays(path: ShearPath, step: int) -> dict[str, Any]:
    return with_tensors(path.fibre_state(step))
