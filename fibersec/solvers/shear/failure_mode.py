"""Naming the way in which a layered section fails, without knowing its laws."""

from fibersec._types import Floats
from fibersec.laws import membrane_element as el
from fibersec.laws.membrane import Crack, MembraneLaw
from fibersec.solvers.shear import layer_equilibrium as ly
from fibersec.solvers.shear.layer_setup import Layering
from fibersec.solvers.shear.results import ShearState

_NEARLY = 0.9


def failure_mode(layering: Layering, from_peak: list[ShearState], end_reason: str) -> str:
    peak, last = from_peak[0], from_peak[-1]
    cells = peak.cells
    if last is peak and end_reason in ("crushing", "bar rupture"):
        return "flexure"
    shear = cells[:, el.SHEAR_STRESS] * cells[:, ly.GROSS]
    web = cells[:, el.SHEAR_STRESS] > 0.3 * cells[:, el.SHEAR_STRESS].max()
    if not web.any():
        return "flexure"
    # Where the shear strain has gathered by the end is where the section fails.
    critical = int((last.cells[:, el.SHEAR_STRAIN] * web).argmax())
    lever, strength = layering.layers.chords[ly.LEVER], layering.layers.chords[ly.STRENGTH]
    has_yielded = peak.bars.stress >= 0.99 * strength
    needs_reserve = cells[:, ly.SHEAR_RATES + 2] > 0.0
    if lever @ has_yielded > 0.5 * lever.sum() or shear @ needs_reserve > 0.5 * shear.sum():
        return "flexure"
    return web_mode(layering.membranes[critical], cells[critical])


def web_mode(law: MembraneLaw, element: Floats) -> str:
    """How an element that is at its peak load fails."""
    stretch, squeeze = element[el.STRAIN_1].item(), element[el.STRAIN_2].item()
    crack = Crack(
        element[el.SIN], element[el.COS], element[el.SPACING_X], 0.0, 0.0, element[el.BOND]
    )
    struts = [-law.stresses(stretch, squeeze * 8.0 ** (n / 9), crack)[1] for n in range(10)]
    if squeeze < 0.0 and struts[0] >= _NEARLY * max(struts):
        return "web crushing"
    return (
        "fibre localisation" if stretch >= _NEARLY * law.limits.localisation else "diagonal tension"
    )
