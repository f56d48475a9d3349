"""One best estimate of a member's strength, from its mechanisms."""

from dataclasses import dataclass
from functools import partial

from fibersec import Chart, InputError, LoadPath, Member, Method, Result, section_fields
from fibersec_materials.shear_defaults import ShearDefaults
from fibersec_methods.bending import base
from fibersec_methods.capacity.arch import mechanism
from fibersec_methods.capacity.caveats import caveats
from fibersec_methods.capacity.constants import LOWER_FACTORS, Constants
from fibersec_methods.capacity.flexure import best_section
from fibersec_methods.capacity.mechanisms import kind_of, mechanisms_of, web_lever, web_path
from fibersec_methods.common.elevation import elevation
from fibersec_methods.shear.layered_shear import LayeredShear
from fibersec_methods.shear.results import capacity_result

_SECOND_ORDER = 0.1


@dataclass(frozen=True)
class Capacity(Method):
    """Best estimate of the shear capacity of a beam or column, and a 5% lower estimate."""

    citation = "Layered shear after Bentz (2000), a direct strut, and Mander et al. (1988)"
    units = {
        **LayeredShear.units,
        **base.UNITS,
        **dict.fromkeys(
            ["lower_estimate", "beam_shear", "dowel_shear", "arch_shear", "flexural_shear"], "N"
        ),
    }
    main_values = ("shear_capacity", "mode", "lower_estimate")
    tested_range = {
        "height": (80, 2200),
        "concrete.fc": (6, 167),
        "span_ratio": (0.25, 12),
        "axial_ratio": (0.0, 0.9),
    }

    def run(self, member: Member) -> Result:
        return self.estimate(member, Constants())

    def estimate(self, member: Member, constants: Constants) -> Result:
        """Of a sagging member, with other constants."""
        span, beam = member.require("shear_span"), web_path(member, constants)
        web = capacity_result(beam, web_lever(member), None, LayeredShear().notes(member, beam))
        section, assumed = best_section(member)
        path = LoadPath(section, member.axial_force, open_ended=True)
        states = path.states()
        if states.peak.moment <= 0.0:
            raise InputError("the section has no sagging strength under this axial force")
        mechanisms = mechanisms_of(member, states.peak.moment / span)
        shares = mechanisms.shares(web.values["section_shear"], constants)
        capacity, kind = shares.capacity, kind_of(member, shares)
        values = {
            "shear_capacity": capacity,
            "mode": web.values["mode"],
            "lower_estimate": LOWER_FACTORS[kind] * capacity,
            "kind": kind,
            "beam_shear": shares.beam,
            "dowel_shear": shares.dowel,
            "arch_shear": shares.arch,
            "flexural_shear": shares.flexure,
            "axial_force": member.axial_force,
        }
        warnings, defaults = [*web.warnings], ShearDefaults(weakest_path=constants.weakest_path)
        for region in member.section.regions:
            warnings += defaults.membrane_warnings(region.material)
        # These assumptions raise the flexural strength, so they matter where that governs.
        lead = "flexure governs, and it is assumed that" if shares.is_flexural else "Assumed:"
        warnings += [f"{lead} {assumption}" for assumption in assumed]
        warnings += [*path.warnings, *caveats(member, shares, kind)]
        sway = states.peak.curvature * span**2 / 3.0
        if -member.axial_force * sway > _SECOND_ORDER * capacity * span:
            warnings.append(
                "second-order moments, which are left out, may lower the load by over 10%"
            )
        if shares.is_flexural:
            curves, mark = states.curves(), {"peak": states.peak[:2]}
            return Result(
                {**values, "mode": "flexure"},
                curves,
                warnings,
                section_fields(path.fibres, len(states), states.fibre_state),
                charts=[Chart("curvature", "moment", mark)],
                main_step=int(curves["moment"].argmax()),
            )
        if (strut := mechanisms.strut) and shares.is_mostly_arch:
            fields = elevation(
                member, partial(mechanism, member, strut, shares.arch, capacity), False
            )
            return Result({**values, "mode": "strut crushing"}, {}, warnings, fields)
        return Result(
            values, web.curves, warnings, web.fields, charts=web.charts, main_step=web.main_step
        )
