"""The paper's stress blocks and its web element, spread over the strips of the real section."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fibersec import Bars, Fibres, Fields, Member, cut, section_fields
from fibersec_methods.wang2018.equations import Beam, Web, block_force, plane_strain, shear_stress
from fibersec_methods.wang2018.solution import State

_LEAST_LAYERS = 200
"""Strip averages give the forces exactly, but the moment only if the strips are thin."""


def fields_of(member: Member, beam: Beam, states: Sequence[State]) -> Fields:
    gross = replace(member.section, bars_displace=False)
    fibres = cut(gross, layers=max(gross.layers, _LEAST_LAYERS))
    return section_fields(fibres, len(states), partial(_arrays, member, beam, fibres, states))


def _arrays(
    member: Member, beam: Beam, fibres: Fibres, states: Sequence[State], step: int
) -> dict[str, Any]:
    web, chords = state = states[step]
    depth, concrete, rows = member.top - fibres.y, ~fibres.is_bar, fibres.grid.rows
    edges = np.linspace(0.0, beam.h, rows + 1)
    row = np.minimum(depth / beam.h * rows, rows - 1).astype(int)
    # The theory knows only the web's width, so in a flange its forces are spread thinner.
    per_area = concrete / np.bincount(row, fibres.area * concrete)[row]
    share = beam.b * np.diff(np.clip(edges, beam.h0 - beam.dv, beam.h0))[row] * per_area
    bending = np.diff(_force_above(beam, state, edges))[row] * per_area

    stresses, strains = _web_stresses(beam, web), _web_strains(web)
    thrust = -web.nv / (beam.b * beam.dv) * share
    return {
        "strain": plane_strain(beam, chords.et, chords.es, depth),  # type: ignore[arg-type]
        "stress": bending + thrust + _bar_stresses(beam, state, fibres, depth),
        **{name: np.multiply.outer(share, value) for name, value in stresses.items()},
        **{name: np.multiply.outer(share > 1e-9, value) for name, value in strains.items()},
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


def _web_stresses(beam: Beam, web: Web) -> dict[str, Any]:
    """The concrete's, which a strip carries in proportion to its share of the web."""
    v = shear_stress(beam, web.shear)
    across, along = -beam.stirrups.amount * web.fs, -web.nv / (beam.b * beam.dv)
    return {
        "shear_stress": v,
        "stress_tensor": (0.0, across, along, 0.0, v, 0.0),
        "principal_stress_1": web.f1,
        "principal_stress_2": -web.f2,
    }


def _web_strains(web: Web) -> dict[str, Any]:
    """These, the directions and the stirrups' stress are the same wherever there is any web."""
    cos, sin = math.cos(web.theta), math.sin(web.theta)
    return {
        "shear_strain": web.gamma,
        "strain_tensor": (0.0, web.ey, web.ex, 0.0, web.gamma / 2.0, 0.0),
        "principal_strain_1": web.e1,
        "principal_strain_2": -web.e2,
        "principal_direction_1": (0.0, cos, sin),
        "principal_direction_2": (0.0, -sin, cos),
        "stirrup_stress": web.fs,
    }
