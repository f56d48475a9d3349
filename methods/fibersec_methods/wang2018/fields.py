"""The paper's stress blocks and its web element, spread over the strips of the real section."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from fibersec import Bars, Fibres, Fields, Member, section_fields
from fibersec_methods.common.strips import Strips
from fibersec_methods.common.web_element import WebElement
from fibersec_methods.wang2018.equations import Beam, Web, block_force, plane_strain
from fibersec_methods.wang2018.solution import State


def fields_of(member: Member, beam: Beam, states: Sequence[State]) -> Fields:
    strips = Strips(member)
    return section_fields(strips.fibres, len(states), partial(_arrays, beam, strips, states))


def element_of(web: Web) -> WebElement:
    return WebElement(web.theta, web.e1, -web.e2, web.f1, -web.f2, web.fs)


def _arrays(beam: Beam, strips: Strips, states: Sequence[State], step: int) -> dict[str, Any]:
    web, chords = state = states[step]
    share = strips.share(beam.b, beam.h0 - beam.dv, beam.h0)
    bending = strips.spread(_force_above(beam, state, strips.edges))
    thrust = -web.nv / (beam.b * beam.dv) * share
    return {
        "strain": plane_strain(beam, chords.et, chords.es, strips.depth),  # type: ignore[arg-type]
        "stress": bending + thrust + _bar_stresses(beam, state, strips.fibres, strips.depth),
        **element_of(web).arrays(share),
    }


def _force_above(beam: Beam, state: State, depth: Any) -> Any:
    """The integral from the top face of the parabola of eq. 24 and the triangle of eq. 27."""
    et, xc, ftb = state.chords.et, state.chords.xc, state.chords.ftb
    above, below = np.maximum(xc - depth, 0.0), np.maximum(depth - xc, 0.0)
    compression = xc * block_force(et / beam.ec) - above * block_force(et / beam.ec * above / xc)
    return beam.b * (0.5 * ftb * below**2 / (beam.h - xc) - beam.fc * compression)


def _bar_stresses(beam: Beam, state: State, fibres: Fibres, depth: Any) -> Any:
    """Each bar has the stress of its group. One at mid-depth is half in each, as in Member."""
    offset = depth / beam.h - 0.5
    lower = np.where(np.abs(offset) < 1e-6, 0.5, offset > 0.0)
    by_level = lower * state.chords.bottom_stress - (1.0 - lower) * state.chords.top_stress
    stress = np.zeros(len(fibres))
    for block in fibres.blocks:
        if isinstance(block.part, Bars) and not block.part.web:
            stress[block.start : block.stop] = by_level[block.start : block.stop]
    return stress
