"""Telling the warnings that put an answer in doubt from those that are routine."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fibersec.model.input_warnings import member_doubts
from fibersec.model.member import Member

_ROUTINE = ("Assumed: ", "Note: ")
"""Any other warning is a doubt, so that a plugin's warning is never played down by accident."""
CHECK = "Check: "
"""Starts one of a member's `assumptions` that is a doubt."""


class Notice(NamedTuple):
    """A warning as it is shown: once, however many results have it."""

    text: str
    scope: str
    """The analyses, rows or runs that it concerns, in words."""


def is_doubt(warning: str) -> bool:
    return not warning.startswith(_ROUTINE)


def as_warning(assumption: str) -> str:
    """One of a member's `assumptions`, as a result repeats it."""
    is_doubtful = assumption.startswith(CHECK)
    return assumption.removeprefix(CHECK) if is_doubtful else f"Assumed: {assumption}"


def member_warnings(member: Member) -> list[str]:
    """Those about the input, which hold whatever the method."""
    return [*member_doubts(member), *map(as_warning, member.assumptions)]


def split(notices: Sequence[Notice]) -> tuple[list[Notice], list[Notice]]:
    """The doubts, and the assumptions."""
    doubts = [notice for notice in notices if is_doubt(notice.text)]
    return doubts, [notice for notice in notices if not is_doubt(notice.text)]


def each_once(warnings: Mapping[str, Sequence[str]]) -> list[Notice]:
    """The warnings of several analyses, given by label. Those that most share come first."""
    labels: dict[str, list[str]] = {}
    for label, own in warnings.items():
        for text in dict.fromkeys(own):
            labels.setdefault(text, []).append(label)
    return [
        Notice(text, "all analyses" if len(own) == len(warnings) > 1 else ", ".join(own))
        for text, own in sorted(labels.items(), key=lambda item: -len(item[1]))
    ]
