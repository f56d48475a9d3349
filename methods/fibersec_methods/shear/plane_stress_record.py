"""How `plane-stress` compares with tests, so that a result can say where it is unsafe."""

from collections.abc import Iterator
from typing import NamedTuple

from fibersec import Material, Member

_SYMMETRIC = 0.5
"""A member with this share of its tension steel at the other face too is a column or a wall."""
_WALL_ASPECT = 4.0
"""A wall is at least this many times as long as it is thick (EN 1992-1-1, 5.3.1)."""
_SLENDER, _SQUAT = 2.5, 1.0
"""Shear spans, over the effective depth of a beam and over the length of a wall."""
_HIGH_STRENGTH, _UHPC = 60.0, 100.0
"""In MPa."""


class Record(NamedTuple):
    """Of test / predicted."""

    tests: int
    mean: float
    least: float


RECORD: dict[str, Record] = {}
"""validation/plane_stress.py measures these, and says when they are out of date."""


def has_fibres(concrete: Material) -> bool:
    return bool(concrete.vf or concrete.fr1 or concrete.ft_loc)


def is_symmetric(member: Member) -> bool:
    return member.compression_steel.area >= _SYMMETRIC * member.tension_steel.area > 0.0


def is_wall(member: Member) -> bool:
    return is_symmetric(member) and member.height >= _WALL_ASPECT * member.web_width


def kind_of(member: Member) -> str:
    fc, web = member.concrete.fc or 0.0, "with" if member.stirrup_ratio else "without"
    if has_fibres(member.concrete):
        if fc < _UHPC:
            return "members of fibre concrete"
        is_measured = member.concrete.ft_loc or member.concrete.fr1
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
        yield "plane-stress has been compared with no tests on a member like this one"
        return
    tests, mean, least = RECORD[kind]
    worst = f"the worst test reached {least:.0%} of the prediction"
    if mean < 1.0:
        yield (
            f"plane-stress is unsafe for {kind}: {tests} tests reached {mean:.0%} of the "
            f"prediction on average, and {worst}"
        )
    elif least < 1.0:
        yield f"for {tests} {kind}, test / predicted has a mean of {mean:.2f}, but {worst}"
    if member.prestress_force:
        yield "plane-stress has been compared with no tests on prestressed members"
