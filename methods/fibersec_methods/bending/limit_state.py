import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fibersec import Chart, InputError, Material, Member, NoSolutionError, Result
from fibersec.quantities import Force, SignedStrain
from fibersec_methods.bending.base import UNITS, Bending, force_on, side_warnings
from fibersec_methods.bending.loading import REACHED, Loading

_NOTABLE_FALL = 0.01
"""Of the moment. A smaller fall may be that of one strip as it cracks or spalls."""


@dataclass(frozen=True)
class LimitState(Bending):
    """The state at which a material first reaches a given strain, under a constant axial force."""

    units = UNITS
    main_values = ("moment", "axial_force", "curvature", "material", "strain")
    example = {"material": "concrete", "strain": -0.001}

    material: str
    """Name of the material of a region or of bars."""
    strain: SignedStrain
    """The strain to reach; negative in compression. It includes prestrain and initial strain."""
    axial_force: Force | None = None
    """Axial force, with tension positive; that of the member if not given."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.strain:
            raise InputError(
                "strain needs a sign: for decompression give a small tension, such as 1e-9"
            )

    def run(self, member: Member) -> Result:
        section, force = member.section, force_on(member, self.axial_force)
        named = [material for material in section.materials if material.name == self.material]
        if not named:
            known = ", ".join(repr(material.name) for material in section.materials)
            raise InputError(f"no region or bar is of {self.material!r}; the section has {known}")
        loading = Loading(section, force, self.angle, rotates=self.rotates)
        curvature = self._curvature(loading, named)
        state, sign = loading.at([curvature]), math.copysign(1.0, self.strain)
        values: dict[str, Any] = {name: curve[0] for name, curve in state.items()}
        values["axial_force"], values["material"] = force, self.material
        values["strain"] = loading.extreme_strain(state, named, sign)[0]
        warnings = [*loading.path.warnings, *side_warnings(section, self.angle)]
        warnings += self._caveats(loading, named, values)
        way = {"loading path": (loading.searched["curvature"], loading.searched["moment"])}
        mark = {"limit state": (curvature, values["moment"])}
        return Result(
            values,
            warnings=warnings,
            fields=loading.fields([curvature]),
            charts=[Chart("curvature", "moment", mark, way, "hidden")],
        )

    def _curvature(self, loading: Loading, named: list[Material]) -> float:
        sign = math.copysign(1.0, self.strain)
        strains = loading.extreme_strain(loading.searched, named, sign)
        if strains[0] / self.strain > 1.0 + REACHED:
            is_staged = loading.path.fibres.section.is_staged
            when = "when the last part is cast" if is_staged else "before any moment acts"
            raise NoSolutionError(
                f"{self.material!r} has a strain of {strains[0]:.4g} {when}, "
                f"which is already beyond {self.strain:g}"
            )
        if (curvature := loading.reaching(named, self.strain)) is None:
            raise NoSolutionError(
                f"{self.material!r} does not reach a strain of {self.strain:g} (compression is "
                f"negative): it comes to {strains[(sign * strains).argmax()]:.4g}, and the path "
                f"ends by {loading.ending}"
            )
        return curvature

    def _caveats(
        self, loading: Loading, named: list[Material], values: dict[str, Any]
    ) -> Iterator[str]:
        if not math.isclose(values["strain"], self.strain, rel_tol=10 * REACHED, abs_tol=1e-10):
            yield (
                f"the section snaps past a strain of {self.strain:g}; this is the state beside "
                f"the jump, with {values['strain']:.4g}"
            )
        limits = named[0].law.limits
        has_meaning = math.isfinite(limits.rupture) or self.strain <= limits.cracking < math.inf
        if named[0].fc and self.strain > REACHED and not has_meaning:
            yield f"a strain of {self.strain:g} is tension; for compression give {-self.strain:g}"
        before = loading.searched["moment"][loading.searched["curvature"] <= values["curvature"]]
        if before.max() - values["moment"] > _NOTABLE_FALL * abs(before.max()) and len(before) > 1:
            yield (f"Note: the moment has fallen to this state from {before.max() / 1e6:.4g} kN m")
