"""Magnitudes that suggest a mistaken unit, judged by a parameter's name."""

import math
from typing import NamedTuple

from fibersec.units.convert import factor


class Usual(NamedTuple):
    """Outside `least` to `most` a magnitude is doubted, and above `impossible` it is refused."""

    unit: str
    least: float
    most: float
    impossible: float = math.inf


_USUAL = {
    "fc fcu": Usual("MPa", 6.05, 300.0, 2000.0),
    "fy fyv fyh": Usual("MPa", 130.0, 2500.0, 20_000.0),
    "fu": Usual("MPa", 130.0, 7000.0, 20_000.0),
    "ft_cr ft_loc ft_split fr1 fr3": Usual("MPa", 0.0, 60.0),
    "Bars.effective_stress": Usual("MPa", 210.0, 2500.0),
    "Bars.slope": Usual("", 0.0, 0.5),
    "stresses": Usual("MPa", 0.0, 7000.0),
    "modulus": Usual("MPa", 5000.0, 1e6),
    "vf Stirrups.ratio": Usual("", 0.0, 0.06),
    "ratio_x ratio_y": Usual("", 0.0, 0.15),
    "peak_strain unconfined_peak_strain prestrain yield_strain": Usual("", 0.0, 0.04),
    "cracking_strain debonding_strain bar_yield_strain": Usual("", 0.0, 0.04),
    "crushing_strain hardening_strain eps_t_loc steel_strain_limit": Usual("", 0.0, 0.12),
    "residual_strain ultimate_strain axial_strain": Usual("", 0.0, 0.12),
    "rupture_strain tie_rupture_strain strains": Usual("", 0.0, 0.5),
    "Bars.diameter Stirrups.diameter tie_diameter": Usual("mm", 2.0, 200.0),
    "Stirrups.spacing": Usual("mm", 8.5, 5000.0),
    "Stirrups.cover": Usual("mm", 3.5, 500.0),
    "lf": Usual("mm", 3.0, 200.0),
    "df": Usual("mm", 0.005, 5.0),
    "ag load_plate support_plate": Usual("mm", 0.1, 10_000.0),
    "core_diameter core_width core_height": Usual("mm", 40.0, 60_000.0),
    "Bars.area Stirrups.area longitudinal_area": Usual("mm^2", 3.0, math.inf),
}
_BY_NAME = {name: usual for names, usual in _USUAL.items() for name in names.split()}
_MISTAKEN = {
    "MPa": ("ksi", "GPa", "psi", "kPa", "Pa"),
    "": ("%", "permille"),
    "mm": ("m", "in", "cm"),
    "mm^2": ("in^2", "cm^2", "m^2"),
}


def usual_for(cls: type, name: str, unit: str | None) -> Usual | None:
    """A table's `fc_mpa` counts as `fc`. A field with no stated unit is taken to be in ours."""
    usual = _BY_NAME.get(f"{cls.__name__}.{name}") or _BY_NAME.get(name.removesuffix("_mpa"))
    return usual if usual and unit in (None, usual.unit) else None


def doubt(name: str, value: float, usual: Usual) -> str:
    """A warning that names the likely unit, or nothing if the value is usual or zero."""
    if not value or usual.least <= abs(value) <= usual.most:
        return ""
    size = "small" if abs(value) < usual.least else "large"
    amount = f"{value:g} {usual.unit}".strip()
    return f"{name} = {amount} is implausibly {size}{likely_unit(value, usual)}"


def likely_unit(value: float, usual: Usual) -> str:
    """The end of a sentence, with the units in which the value would be usual."""
    units = (
        unit
        for unit in _MISTAKEN[usual.unit]
        if usual.least <= abs(value) * factor(unit, usual.unit) <= usual.most
    )
    mends = " or ".join(f'"{value:g} {unit}"' for unit in units)
    return f"; did you mean {mends}?" if mends else "; check its unit"
