"""One best estimate of a member's strength, from its three mechanisms."""

from dataclasses import dataclass
from functools import partial

from fibersec import Chart, InputError, LoadPath, Member, Method, Result, section_fields
from fibersec_methods.bending import base
from fibersec_methods.capacity.arch import Strut, arch_share, mechanism, strut_of
from fibersec_methods.capacity.constants import LOWER_FACTORS, ArchConstants
from fibersec_methods.capacity.flexure import best_section
from fibersec_methods.common.elevation import elevation
from fibersec_methods.common.member_quantities import critical_lever, shear_depth
from fibersec_methods.shear.layered_shear import LayeredShear

_LEAST_LEVER = 2 / 3
_NEAR_FLEXURE = 0.95
_MOSTLY_BEAM = 0.85
_SECOND_ORDER = 0.1


@dataclass(frozen=True)
class Capacity(Method):
    """The best estimate of a beam's or column's peak shear force, and a 5% lower estimate."""

    citation = "Layered shear after Bentz (2000), a direct strut, and Mander et al. (1988)"
    units = {
        **LayeredShear.units,
        **base.UNITS,
        **dict.fromkeys(["lower_estimate", "beam_shear", "arch_shear", "flexural_shear"], "N"),
    }
    tested_range = {
        "height": (80, 2200),
        "concrete.fc": (6, 127),
        "span_ratio": (0.25, 12),
        "axial_ratio": (0.0, 0.9),
    }

    def run(self, member: Member) -> Result:
        span = member.require("shear_span")
        # With less moment than this, the web would need a tie at the top too.
        lever = max(critical_lever(member), _LEAST_LEVER * shear_depth(member))
        web = LayeredShear(moment_to_shear=lever, flexure_limit=False).run(member)
        section, assumed = best_section(member)
        path = LoadPath(section, member.axial_force, open_ended=True)
        states = path.states()
        beam, flexure = web.values["section_shear"], states.peak.moment / span
        if flexure <= 0.0:
            raise InputError("the section has no sagging strength under this axial force")
        strut = strut_of(member)
        arch = arch_share(strut.shear(ArchConstants()), beam, flexure) if strut else 0.0
        capacity = min(beam + arch, flexure)
        kind = kind_of(strut, beam, capacity, flexure)
        values = {
            "shear_capacity": capacity,
            "mode": web.values["mode"],
            "lower_estimate": LOWER_FACTORS[kind] * capacity,
            "kind": kind,
            "beam_shear": beam,
            "arch_shear": arch,
            "flexural_shear": flexure,
        }
        warnings = [note for note in web.warnings if "arch action" not in note]
        warnings += [*assumed, *path.warnings, *_caveats(member, arch)]
        sway = states.peak.curvature * span**2 / 3.0
        if -member.axial_force * sway > _SECOND_ORDER * capacity * span:
            warnings.append(
                "second-order moments, which are left out, may lower the load by over 10%"
            )
        if capacity >= _NEAR_FLEXURE * flexure:
            curves, mark = states.curves(), {"peak": states.peak[:2]}
            return Result(
                {**values, "mode": "flexure"},
                curves,
                warnings,
                section_fields(path.fibres, len(states), states.fibre_state),
                charts=[Chart("curvature", "moment", mark)],
                main_step=int(curves["moment"].argmax()),
            )
        if strut and arch > beam:
            fields = elevation(member, partial(mechanism, member, strut, arch, capacity), False)
            return Result({**values, "mode": "strut crushing"}, {}, warnings, fields)
        return Result(
            values, web.curves, warnings, web.fields, charts=web.charts, main_step=web.main_step
        )


def kind_of(strut: Strut | None, beam: float, capacity: float, flexure: float) -> str:
    """Which group of tests says how far the estimate can be trusted."""
    if strut and strut.bridged > 0.0:
        return "fibre concrete"
    if capacity >= _NEAR_FLEXURE * flexure:
        return "flexure"
    return "beam action" if beam >= _MOSTLY_BEAM * capacity else "arch action"


def _caveats(member: Member, arch: float) -> list[str]:
    notes = []
    if arch > 0.0:
        notes.append("Assumed: load and support press on opposite faces, and the bars are anchored")
        if not (member.load_plate and member.support_plate):
            notes.append("Assumed: a bearing plate that is not given has no length")
        if len({region.material.fc for region in member.section.regions} - {None}) > 1:
            notes.append("Assumed: the strut is all of the weakest concrete above the bars")
    if member.prestress_force or member.concrete.ft_loc or member.concrete.eps_t_loc:
        notes.append(
            "no test behind this method has prestress or measured direct tension, so the scatter "
            "of such members, and with it the lower estimate, is unverified"
        )
    if member.stirrup_ratio and member.concrete.vf and (member.concrete.fc or 0.0) < 100.0:
        notes.append("no test behind this method has both stirrups and ordinary fibre concrete")
    if member.concrete.fc is None or member.shape == "other" or len(member.section.regions) > 1:
        notes.append("the tests behind this method are of one concrete, in a simple shape")
    return notes
