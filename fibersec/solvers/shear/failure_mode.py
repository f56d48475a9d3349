"""Naming the way in which a layered section fails, without knowing its laws."""

from typing import Any

import numpy as np

from fibersec.laws.membrane import Crack, MembraneLaw
from fibersec.solvers.model import response
from fibersec.solvers.shear.arrays import StoredStates
from fibersec.solvers.shear.layer_setup import Layering
from fibersec.solvers.shear.path_following import restore

_NEARLY = 0.9
"""A strut or a fibre that is within a tenth of its limit at the peak is the cause of failure."""
_YIELDED = 0.99
"""Of a bar's strength. Rounded curves approach it without reaching it."""
_WEB_STRESS = 0.3
"""Of the largest shear stress. Layers with less are cover or flange."""
_MOST = 0.5
"""The section fails in flexure if more than this share of its tension chord is at yield."""
_STRUT_STRAINS = np.geomspace(1.0, 8.0, 10).tolist()
"""Times a strut's strain: far enough to pass its peak, if it is near that."""


def failure_mode(layering: Layering, states: StoredStates, peak: int, end_reason: str) -> str:
    if peak == len(states.sections) - 1 and end_reason in ("crushing", "bar rupture"):
        return "flexure"
    layers = layering.layers
    restore(layers, states, peak, True)
    cells, chords = layers.cells, layers.chords
    hogs = states.sections["hogs"][peak]
    # A column's peak comes before its face crushes, but after the stress there has begun to fall.
    face = cells[:1] if hogs else cells[-1:]
    if face["strain_x"][0] < 0.0 and face["by_strain_x"]["x"][0] < 0.0:
        return "flexure"
    stress = cells["shear_stress"]
    shear, web = stress * cells["gross_area"], stress > _WEB_STRESS * stress.max()
    share = chords["hogging_share" if hogs else "sagging_share"]
    has_yielded = response(layers.bars).stress >= _YIELDED * chords["strength"]
    if share @ has_yielded > _MOST * share.sum() or not web.any():
        return "flexure"
    # Where the shear strain has gathered by the end is where the section fails.
    counts = layers.levels["stop_cell"] - layers.levels["first_cell"]
    critical = int((np.repeat(states.shear_strain[-1], counts) * web).argmax())
    # Bars that yield only at the cracks limit the tension in the layers. That is flexure, unless
    # the stirrups have yielded first and passed their load on to the bars.
    needs_reserve = shear @ (cells["by_reserve"]["shear"] > 0.0) > _MOST * shear.sum()
    stirrups = cells["steel_y"][web]
    have_yielded = stirrups["bare_stress"] > _YIELDED * stirrups["strength"]
    if needs_reserve and not have_yielded.any():
        return "flexure"
    return web_mode(layering.membranes[layering.membrane_of_cell[critical]], cells[critical])


def web_mode(law: MembraneLaw, element: Any) -> str:
    """How an element that is at its peak load fails."""
    names = ("strain_1", "strain_2", "sin", "cos", "spacing_x", "bond")
    stretch, squeeze, sin, cos, spacing, bond = (float(element[name]) for name in names)
    crack = Crack(sin, cos, spacing, reserve_x=0.0, reserve_y=0.0, bond=bond)
    struts = (-law.stresses(stretch, squeeze * factor, crack)[1] for factor in _STRUT_STRAINS)
    present = next(struts)
    if squeeze < 0.0 and all(present >= _NEARLY * later for later in struts):
        return "web crushing"
    is_localised = stretch >= _NEARLY * law.limits.localisation
    return "fibre localisation" if is_localised else "diagonal tension"


def is_cracked_through(layering: Layering, states: StoredStates, step: int) -> bool:
    """Whether the compression face has cracked too, and its bars cannot take over that tension.

    The crack check looks only at the bars on the side that the moment stretches.
    """
    layers, state = layering.layers, states.sections[step : step + 1]
    hogs = state["hogs"][0]
    face = layers.cells[:1] if hogs else layers.cells[-1:]
    strain = state["axial"] - state["curvature"] * face["v"] + face["initial_strain"]
    if not strain[0] > face["cracking_strain"][0]:
        return False
    restore(layers, states, step, True)
    chords, bars = layers.chords, layers.bars
    share = chords["sagging_share" if hogs else "hogging_share"]
    reserve = share @ np.maximum(chords["strength"] - response(bars).stress, 0.0)
    law = layering.membranes[layering.membrane_of_cell[0 if hogs else -1]]
    names = ("strain_1", "strain_2", "spacing_x", "bond")
    strain_1, strain_2, spacing, bond = (float(face[name][0]) for name in names)
    checked, unchecked = (
        law.stresses(strain_1, strain_2, Crack(1.0, 0.0, spacing, own, 0.0, bond))[0]
        for own in (float(reserve), float(face["chord_reserve"][0]))
    )
    return bool(checked < _MOST * unchecked)
