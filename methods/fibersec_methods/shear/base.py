"""What the methods on the layered solver share."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from annotated_types import Ge, Gt, Le

from fibersec import Material, Member, MembraneLaw, Method, ShearPath
from fibersec.quantities import Unit
from fibersec_materials.shear_defaults import ShearDefaults
from fibersec_methods.common.caveats import symmetry_caveats

LayerCount = Annotated[int, Ge(4), Le(2000)]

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

    layers: LayerCount = 30
    """Number of layers over the depth."""
    step: Annotated[float, Unit(""), Ge(0.002), Le(0.5)] = 0.2
    """Relative increase of the strains in one step. Smaller steps are used near a peak."""
    profile: Literal["equilibrium", "parabolic", "uniform"] = "equilibrium"
    """Distribution over the depth: the shear stress from equilibrium between the layers, or a
    parabolic or uniform shear strain."""
    clamping: Annotated[float, Unit(""), Ge(0), Le(3)] = 0.0
    """Ratio of the transverse compressive stress in each layer to its shear stress."""
    membrane: Any = None
    """A membrane law for the concrete: its name, or a table of `law` and parameters."""

    redistribution: Annotated[float, Unit(""), Gt(0), Le(10)] = ShearDefaults.redistribution
    """Shear redistribution factor. A larger value moves more shear from soft to stiff layers."""
    pivot: Annotated[float, Unit(""), Ge(0), Le(0.5)] = ShearDefaults.pivot
    """Depth of the pivot for the crack check, from the compression face, as a fraction of h."""

    def path(self, member: Member, lever: float, **loading: Any) -> ShearPath:
        """The section's response with M = lever V. `loading` holds more arguments of the path."""
        return ShearPath(
            member,
            lever,
            None if self.membrane is None else self._membrane_of,
            layers=self.layers,
            step=self.step,
            profile=self.profile,
            clamping=self.clamping,
            redistribution=self.redistribution,
            pivot=self.pivot,
            **loading,
        )

    def _membrane_of(self, material: Material) -> MembraneLaw:
        is_concrete = material.fy is None
        return ShearDefaults().membrane_of(
            material.with_membrane(self.membrane) if is_concrete else material
        )

    def notes(self, member: Member, path: ShearPath) -> list[str]:
        section, notes = member.section, path.warnings
        for region in section.regions if self.membrane is not None else ():
            if region.material.fy is not None:
                notes += ShearDefaults().membrane_warnings(region.material)
        return [*notes, *symmetry_caveats(section, self.layers)]

    def placed_notes(
        self, member: Member, paths: list[ShearPath], name: str, lengths: list[float]
    ) -> list[str]:
        """Each path's notes once, saying at which of `lengths` they hold unless that is all."""
        notes, placed = [self.notes(member, path) for path in paths], []
        for note in dict.fromkeys(note for own in notes for note in own):
            at = [f"{mm:.0f}" for mm, own in zip(lengths, notes, strict=True) if note in own]
            placed.append(
                note if len(at) == len(paths) else f"{note} (at {name} = {', '.join(at)} mm)"
            )
        return placed
