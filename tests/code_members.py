"""Members with round numbers, and the worked cases, for the tests of the design codes."""

import json
from dataclasses import replace

from fibersec import analyse
from random_members import member_from
from support import REFERENCE

_SETS = json.loads((REFERENCE / "formulas-worked.json").read_text(encoding="utf-8"))["sets"]

CIRCLE = {"shape": "C", "b_mm": 500, "h_mm": 500, "d_mm": 450, "as_mm2": 4800}
LINKS = {"rho_v": 0.002, "fyv_mpa": 400}


def worked(name):
    """Pairs of inputs and outputs from independent implementations."""
    return [(case["in"], case["out"]) for case in _SETS[name]["cases"]]


def beam(**cells):
    """b d = 200 x 500 = 1e5, b h = 1.1e5, a/d = 3, 1% of steel, sqrt(fc) = 6, no stirrups."""
    sizes = {"b_mm": 200, "h_mm": 550, "d_mm": 500, "a_mm": 1500, "as_mm2": 1000, "rho_v": 0}
    return member_from(**sizes | {"fc_mpa": 36, "ag_mm": 20, "fy_mpa": 500, "es_mpa": 2e5} | cells)


def prestressed(member, prestrain=0.002):
    """With the bottom steel of `beam`, the force at zero concrete strain is 400 kN."""
    bottom, *others = member.section.bars
    bars = (replace(bottom, prestrain=prestrain), *others)
    return replace(member, section=replace(member.section, bars=bars))


def capacity(member, method, **options):
    return analyse(member, method, **options).values["shear_capacity"]


def warned(result, text):
    return any(text in warning for warning in result.warnings)
