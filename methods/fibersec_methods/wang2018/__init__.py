"""Shear strength of reactive powder concrete beams, after Wang, Jin and Jiang (2018)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from fibersec import Chart, Member, Method, NoSolutionError, Result
from fibersec.quantities import Strain
from fibersec_materials.wang_rpc import CITATION
from fibersec_methods.common.web_element import WEB_UNITS, curves_of
from fibersec_methods.wang2018.equations import Beam, moment_gap, shear_stress
from fibersec_methods.wang2018.fields import element_of, fields_of
from fibersec_methods.wang2018.inputs import assumptions, beam_of, check, rpc_of, without_yield
from fibersec_methods.wang2018.solution import (
    LARGEST_STRAIN,
    State,
    axial_force,
    flexural_strength,
    history,
)

_NEAR = 0.999


@dataclass(frozen=True)
class Wang2018(Method):
    """Shear strength of a reactive powder concrete beam: a web compression field plus bending."""

    citation = CITATION
    specimens = ("fibersec_methods/specimens/wang2018.csv", "v_paper_kn")
    tested_range = {
        "span_ratio": (1.51, 3.02),
        "height": (250.0, 250.0),
        "steel_ratio": (0.0443, 0.0822),
        "stirrup_ratio": (0.0, 0.0075),
        "concrete.fc": (101.0, 117.0),
        "concrete.ft_split": (9.2, 9.2),
        "concrete.vf": (0.02, 0.03),
    }
    units = {
        **WEB_UNITS,
        **dict.fromkeys(["flexural_limit", "cracking_shear"], "N"),
        **dict.fromkeys(["axial_force", "web_thrust"], "N"),
        **dict.fromkeys(["moment_x", "applied_moment", "moment_gap"], "N mm"),
        **dict.fromkeys(["neutral_axis_depth", "web_depth"], "mm"),
        "bar_stress": "MPa",
    }
    main_values = ("shear_capacity", "mode")

    bars: Literal["yielding", "elastic"] = "yielding"
    """Behaviour of the bottom bars. "elastic" is close to the published results, but the stress can
    exceed fy, so it is for comparison only."""
    peak_strain: Strain | None = None
    """Strain at fc. By default it comes from a `wang-rpc` law, or else is 2 fc / modulus."""
    steel_strain_limit: Strain = 0.01
    """Steel strain limit esu. It applies to the bottom bars, and to the vertical strain of the web
    even without stirrups."""

    def run(self, member: Member) -> Result:
        check(member)
        rpc = rpc_of(member, self.peak_strain)
        beam = beam_of(member, rpc, self.steel_strain_limit)
        limit = flexural_strength(beam) / beam.a
        if self.bars == "elastic":
            states, _ = history(without_yield(beam), math.inf)
            flexure = False
        else:
            states, reached = history(beam, limit)
            flexure = reached or _fails_uncracked(beam, states, limit)
        if not (limit > 0.0 and (states or flexure)):
            raise NoSolutionError("no state of the web is in equilibrium with the section")

        peak = max(states, key=lambda state: state.web.shear, default=None)
        capacity = peak.web.shear if peak and not flexure else limit
        values: dict[str, Any] = {
            "shear_capacity": capacity,
            "mode": "flexure" if flexure else "shear",
            "flexural_limit": limit,
            "web_depth": beam.dv,
        }
        points: dict[str, dict[str, float]] = {}
        warnings: list[str] = []
        if cracking := next((state for state in states if state.web.e1 == beam.ecr), None):
            points["cracking"] = _quantities(beam, cracking)
            values["cracking_shear"] = cracking.web.shear
        if peak and peak.web.shear > _NEAR * capacity:
            points["peak"] = _quantities(beam, peak)
            values |= {name: value for name, value in points["peak"].items() if name != "shear"}
            warnings += self._caveats(beam, peak, limit, flexure)
        else:
            warnings.append(
                "the capacity is the flexural limit; the theory has no solution at that load, so "
                "the curves and fields stop before it"
            )
        warnings += [*assumptions(member, beam), rpc.peak_assumption, *rpc.warnings]
        if peak is None:
            return Result(values, warnings=warnings)

        curves = curves_of([_quantities(beam, state) for state in states])
        charts = [
            Chart(curve, "shear", {name: (row[x], row["shear"]) for name, row in points.items()})
            for curve, x in (
                ("stirrup_strain", "stirrup_strain"),
                ("web_principal_stress_1", "principal_stress_1"),
            )
        ]
        fields = fields_of(member, beam, states)
        return Result(values, curves, warnings, fields, charts=charts, main_step=states.index(peak))

    def _caveats(self, beam: Beam, peak: State, limit: float, flexure: bool) -> Iterator[str]:
        web, chords = peak
        if self.bars == "elastic":
            yield (
                "elastic bars are for comparison with the paper, not for design: their stress may "
                f"exceed fy ({chords.bottom_stress:.0f} MPa at the peak, fy = {beam.bottom.fy:.0f}"
                f" MPa), and the flexural limit of {limit / 1e3:.0f} kN is not applied"
            )
        gap = moment_gap(beam, web) / chords.moment
        if abs(gap) >= 0.005:
            note = (
                "eq. 34 leaves out the moment of the web's thrust: at the peak, the moment of the "
                f"stresses is {abs(gap):.0%}"
            )
            if gap > 0.0:
                yield f"Note: {note} more than V a, which is conservative"
            else:
                yield f"{note} less than V a, which is unconservative"
        if not flexure and max(web.ey, chords.es) > _NEAR * beam.esu:
            yield "the capacity is set by the assumed limit on the steel's strain"
        elif not flexure and web.e1 > _NEAR * LARGEST_STRAIN:
            yield f"the shear is still rising where the analysis ends, at e1 = {LARGEST_STRAIN}"


def _fails_uncracked(beam: Beam, states: list[State], limit: float) -> bool:
    """Whether the section fails in bending at a shear too small to crack the web."""
    return shear_stress(beam, limit) <= beam.fcr and all(s.web.e1 < beam.ecr for s in states)


def _quantities(beam: Beam, state: State) -> dict[str, float]:
    """One step of the curves, with tension positive."""
    web, chords = state
    return {
        "shear": web.shear,
        **element_of(web).quantities(),
        "web_thrust": web.nv,
        "bar_strain": chords.es,
        "bar_stress": chords.bottom_stress,
        "top_strain": -chords.et,
        "neutral_axis_depth": chords.xc,
        "axial_force": axial_force(state),
        "applied_moment": web.shear * beam.a,
        "moment_gap": moment_gap(beam, web),
        "moment_x": chords.moment + moment_gap(beam, web),
    }
