"""How `plane-stress` compares with tests, so that a result can say where it is unsafe."""

from collections.abc import Iterator
from typing import NamedTuple

from fibersec import Member
from fibersec_materials.membranes.choice import has_fibres
from fibersec_methods.common.member_quantities import is_symmetric, is_wall

_SLENDER, _SQUAT = 2.5, 1.0
"""Shear spans, over the effective depth of a beam and over the length of a wall."""
_HIGH_STRENGTH, _UHPC = 60.0, 100.0
"""In MPa."""


class Record(NamedTuple):
    """Of test / predicted."""

    tests: int
    mean: float
    least: float


RECORD = {
    "slender beams without stirrups": Record(24, 1.15, 0.88),
    "deep beams without stirrups": Record(44, 1.12, 0.73),
    "deep beams with stirrups, over 60 MPa": Record(56, 0.98, 0.56),
    "slender beams with stirrups": Record(15, 1.07, 0.66),
    "deep beams with stirrups": Record(150, 1.12, 0.67),
    "deep beams without stirrups, over 60 MPa": Record(5, 1.25, 0.85),
    "taller walls": Record(181, 1.06, 0.62),
    "squat walls": Record(121, 0.89, 0.37),
    "columns": Record(23, 1.02, 0.69),
    "members of fibre concrete": Record(31, 0.91, 0.58),
    "UHPC members with measured fibre stress": Record(8, 0.75, 0.63),
    "UHPC members with estimated fibre stress": Record(27, 1.13, 0.91),
    "columns of fibre concrete": Record(16, 0.74, 0.42),
}
"""validation/plane_stress.py measures these, and says when they are out of date."""


def kind_of(member: Member) -> str:
    fc, web = member.concrete.fc or 0.0, "with" if member.stirrup_ratio else "without"
    if has_fibres(concrete := member.concrete):
        if member.axial_force:
            return "columns of fibre concrete"
        if fc < _UHPC:
            return "members of fibre concrete"
        is_measured = concrete.ft_loc or concrete.eps_t_loc or concrete.fr1
        return f"UHPC members with {'measured' if is_measured else 'estimated'} fibre stress"
    if is_wall(member):
        is_squat = member.require("shear_span") <= _SQUAT * member.height
        return "squat walls" if is_squat else "taller walls"
    if member.axial_force and is_symmetric(member):
        return "columns"
    if member.span_ratio > _SLENDER:
        return f"slender beams {web} stirrups"
    return f"deep beams {web} stirrups" + (fc > _HIGH_STRENGTH) * f", over {_HIGH_STRENGTH:g} MPa"


def record_warnings(member: Member) -> Iterator[str]:
    kind = kind_of(member) if member.concrete.fc and member.tension_steel.area else ""
    if kind not in RECORD:
        yield ("plane-stress has not been compared with tests on a member like this one")
        return
    tests, mean, least = RECORD[kind]
    worst = f"the worst test reached {least:.0%} of the prediction"
    if mean < 1.0:
        yield (
            f"plane-stress is unconservative for {kind}: {tests} tests reached {mean:.0%} of the "
            f"prediction on average, and {worst}"
        )
    elif least < 1.0:
        yield (f"Note: for {tests} {kind}, test / predicted has a mean of {mean:.2f}, but {worst}")
    if member.prestress_force:
        yield ("plane-stress has not been compared with tests on prestressed members")
