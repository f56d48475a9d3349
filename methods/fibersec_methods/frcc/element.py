"""The FRCC study's softened truss as one web element between two chords."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any

from fibersec import Chart, Floats, Member, NoSolutionError, Result, section_fields
from fibersec_materials.frcc import softening
from fibersec_methods.common.strips import Strips
from fibersec_methods.common.web_element import WEB_UNITS, curves_of
from fibersec_methods.frcc.beam import Beam, FrccMethod
from fibersec_methods.frcc.truss import LARGEST_DIAMETER, State, history

_SHEAR = attrgetter("shear")


@dataclass(frozen=True)
class FrccElement(FrccMethod):
    """Shear strength of an FRCC beam, from one softened truss element with a clamping stress."""

    units = {
        **WEB_UNITS,
        **dict.fromkeys(["web_capacity", "flexural_limit", "web_thrust"], "N"),
        **dict.fromkeys(["top_chord_force", "bottom_chord_force"], "N"),
        "lever_arm": "mm",
    }
    main_values = ("shear_capacity", "mode", "governed_by", "flexural_limit")

    def run(self, member: Member) -> Result:
        beam = self.beam_of(member)
        found = history(beam)
        states = found.before_yield if self.flexure_limit else found.states
        if not states:
            raise NoSolutionError("no state of the web is compatible with chords that hold")
        peak = max(states, key=_SHEAR)
        # A chord that yields only after the web's peak has not set the capacity.
        at_yield = self.flexure_limit and states[-1].shear > (1.0 - 1e-9) * peak.shear
        chord = found.chord if at_yield else None

        values: dict[str, Any] = {
            "shear_capacity": peak.shear,
            "mode": "flexure" if chord else "shear",
            "governed_by": chord or "web",
            "web_capacity": max(map(_SHEAR, [peak, *found.states])),
            "flexural_limit": beam.chord_limit,
            "clamping": beam.clamping,
            "lever_arm": beam.z,
            **_quantities(peak),
        }
        del values["shear"]
        warnings = [
            *_notes(member, beam, peak, chord),
            *_gaps([d for d in found.skipped if d < states[-1].diameter or not chord], peak),
            *self.caveats(member, beam, peak.shear),
        ]
        marks = {"chord yield" if chord else "peak": (values["shear_strain"], peak.shear)}
        strips = Strips(member)
        arrays = partial(_arrays, states, strips.share(beam.b, 0.0, beam.h0))
        return Result(
            values,
            curves_of([_quantities(state) for state in states]),
            warnings,
            section_fields(strips.fibres, len(states), arrays),
            charts=[Chart("web_shear_strain", "shear", marks)],
            main_step=states.index(peak),
        )


def _quantities(state: State) -> dict[str, float]:
    return {
        "shear": state.shear,
        **state.web.quantities(),
        "softening": softening(state.web.strain_1),
        "web_thrust": state.thrust,
        "top_chord_force": state.top_force,
        "bottom_chord_force": state.bottom_force,
    }


def _arrays(states: Sequence[State], share: Floats, step: int) -> dict[str, Any]:
    return states[step].web.arrays(share)


def _notes(member: Member, beam: Beam, peak: State, chord: str | None) -> Iterator[str]:
    if chord:
        yield (f"Note: the capacity is set by yield of the {chord}, and is not a shear strength")
    if chord == "top chord" and not beam.top.amount:
        yield "without top bars, the top chord fails as soon as the web's thrust pulls on it"
    if not chord and peak.diameter > 0.999 * LARGEST_DIAMETER:
        yield f"the shear is still rising where the analysis ends, at e1 - e2 = {LARGEST_DIAMETER}"
    if member.shape != "rectangle":
        yield (
            f"Note: flanges are ignored: the section is taken as {beam.b:.4g} mm wide throughout"
        )
    if member.web_steel.area:
        yield ("Note: longitudinal web bars are ignored")
    yield "Assumed: the web is strained by the chords at the middle of the shear span"


def _gaps(skipped: Sequence[float], peak: State) -> Iterator[str]:
    if skipped:
        gaps = f"{len(skipped)} steps have no solution and are left out"
        is_early = skipped[0] < peak.diameter
        yield f"{gaps}, some before the peak" if is_early else f"Note: {gaps}, all after the peak"
