import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from annotated_types import Ge, Le

from fibersec import (
    Chart,
    InputError,
    Material,
    Member,
    MembraneLaw,
    Method,
    Result,
    StressField,
    StressFieldTheory,
    member_fields,
)
from fibersec.quantities import Coordinate, Length, Unit
from fibersec_materials.crack_spacing import MemberCracks, bar_reach, minimum_stirrup_strength
from fibersec_materials.membranes.choice import has_fibres
from fibersec_materials.membranes.mcft import ASSUMED_AGGREGATE
from fibersec_materials.membranes.tension import Interlock
from fibersec_materials.shear_defaults import ShearDefaults
from fibersec_methods.common.caveats import symmetry_caveats
from fibersec_methods.common.member_quantities import is_symmetric, is_wall
from fibersec_methods.shear.plane_stress_record import record_warnings

Loading = Literal["two-point", "one-point", "uniform", "cantilever", "double-curvature"]
CRACK_BAND = 100.0
"""In mm: about the gauge length of a tension test on concrete."""
CRUSHING_BAND = 200.0
"""In mm: the height of the usual test cylinder for fibre concrete."""
HINGE_LENGTH = 0.5
"""Of the height (Paulay and Priestley, 1992)."""
BEARING_FACTOR, BEARING_DEPTH = 2.0, 1 / 12
"""The concrete at a plate is this much stronger, to this share of the height, so that bearing does
not govern. ACI 318 allows the same factor."""
_ASSUMED_PLATE = 0.25
"""Of the height."""
_DEEP = 2.0
"""Shear span over height. Below it, the plates set the width of a direct strut."""
_LAWS = ShearDefaults(weakest_path=math.inf)
"""The fibres act in full, because the layered solver's reduction is fitted to tests on beams."""


def crushing_energy(concrete: Material) -> float | None:
    """Nakamura and Higai (2001). It does not hold for fibre concrete, which is tougher."""
    return 8.8 * math.sqrt(concrete.fc) if concrete.fc and not has_fibres(concrete) else None


def interlock(concrete: Material) -> tuple[float, float] | None:
    """Walraven's greatest shear on a crack, as Vecchio and Collins (1986) give it."""
    if not concrete.fc:
        return None
    size = ASSUMED_AGGREGATE if concrete.ag is None else concrete.ag
    crack = Interlock(concrete.fc, size)
    return crack.greatest_shear, crack.halving_width


@dataclass(frozen=True, kw_only=True)
class PlaneStress(Method):
    """The whole member as a mesh of membrane elements, loaded to beyond its peak."""

    citation = "Vecchio (1989); crack band after Bazant and Oh (1983)"
    units = {"shear": "N", "axial_force": "N", "deflection": "mm", "peak_deflection": "mm"}
    main_values = ("shear_capacity", "mode")
    example = {"layers": 6}

    loading: Loading | None = None
    """Arrangement of supports and loads. By default it is chosen from the plates, the shape and the
    axial force of the member."""
    layers: Annotated[int, Ge(2), Le(100)] = 12
    """Number of rows of elements over the depth."""
    step: Annotated[float, Unit(""), Ge(0.01), Le(0.5)] = 0.2
    """Relative increase of the deflection in one step. Smaller steps are used near the peak."""
    openings: tuple[tuple[Coordinate, Coordinate, Length, Length], ...] = ()
    """Rectangular web openings, each as the x and y of its centre, its length and its height. x is
    measured from the centre of the support, or from the fixed end."""
    membrane: Any = None
    """A membrane law for the concrete: its name, or a table of `law` and parameters."""

    def run(self, member: Member) -> Result:
        if any(bars.slope < 0.0 for bars in member.section.bars):
            raise InputError("tendons are taken as level, which is unsafe for a negative slope")
        loading = self.loading or _usual_loading(member)
        assumed = _ASSUMED_PLATE * member.height
        field = StressField(
            member,
            loading,
            self._theory(member),
            plates=(member.load_plate or assumed, member.support_plate or assumed),
            layers=self.layers,
            step=self.step,
            openings=self.openings,
        )
        curves = field.curves()
        deflection, shear = (curves[name][field.peak] for name in ("deflection", "shear"))
        values = {
            "shear_capacity": shear,
            "mode": field.mode,
            "peak_deflection": deflection,
            "loading": loading,
            "end_reason": field.end_reason,
            "axial_force": member.axial_force,
        }
        return Result(
            values,
            curves,
            [*record_warnings(member), *field.warnings, *self._notes(member, loading)],
            member_fields(field),
            charts=[Chart("deflection", "shear", {"peak": (deflection, shear)})],
            main_step=field.peak,
        )

    def _theory(self, member: Member) -> StressFieldTheory:
        stirrups, control = member.section.stirrups, 0.0
        if stirrups and member.stirrup_ratio:
            least = minimum_stirrup_strength(member.concrete.fc or 0.0)
            strength = member.stirrup_ratio * stirrups.material.bar_strength
            control = strength / max(strength, least)
        return StressFieldTheory(
            membrane_of=self._membrane_of,
            cracks=MemberCracks(member),
            web_control=control,
            interlock=interlock,
            bar_reach=bar_reach,
            crack_band=CRACK_BAND,
            crushing_energy=crushing_energy,
            crushing_band=CRUSHING_BAND,
            hinge_length=HINGE_LENGTH * member.height,
            bearing_factor=BEARING_FACTOR,
            bearing_depth=BEARING_DEPTH * member.height,
        )

    def _membrane_of(self, material: Material) -> MembraneLaw:
        if self.membrane is not None and material.fy is None:
            material = material.with_membrane(self.membrane)
        return _LAWS.membrane_of(material)

    def _notes(self, member: Member, loading: str) -> Iterator[str]:
        section = member.section
        if self.loading is None:
            yield (f"Assumed: {loading} loading (see the option `loading`)")
        is_beam = loading not in ("cantilever", "double-curvature")
        if is_beam and not (member.support_plate and (member.load_plate or loading == "uniform")):
            length = _ASSUMED_PLATE * member.height
            plate = f"a bearing plate that is not given is {length:.0f} mm long"
            if member.require("shear_span") < _DEEP * member.height:
                yield f"it is assumed that {plate}, and in such a short span its length may govern"
            else:
                yield f"Assumed: {plate}"
        yield "Assumed: the bars are anchored and do not slip, and bearing does not govern"
        for region in section.regions:
            if self.membrane is None or region.material.fy is not None:
                yield from _LAWS.membrane_warnings(region.material)
        yield from MemberCracks(member).warnings
        yield from symmetry_caveats(section, self.layers)
        if section.is_staged:
            yield "staging is left out: all parts are taken to act together from the start"
        if any(bars.slope for bars in section.bars):
            yield ("Note: the tendons are taken as level, so their vertical force is left out")


def _usual_loading(member: Member) -> Loading:
    if member.load_plate or member.support_plate:
        return "two-point"
    if is_wall(member):
        return "cantilever"
    # For the same shear span, a column is weaker in double curvature than as a cantilever.
    return "double-curvature" if member.axial_force and is_symmetric(member) else "two-point"
