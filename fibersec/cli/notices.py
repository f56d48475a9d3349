"""Warnings in the terminal: the doubts one by one, and the assumptions compactly."""

from collections.abc import Sequence

from fibersec.cli.terminal import say, say_wrapped
from fibersec.export.warning_kinds import Notice, split


def show_doubts(notices: Sequence[Notice]) -> None:
    if doubts := split(notices)[0]:
        say()
        say("DOUBTS: check these before you use the results")
    for text, scope in doubts:
        say_wrapped(f"[{scope}] {text}" if scope else text, "  ! ")


def show_assumptions(notices: Sequence[Notice], one_by_one: bool = False) -> None:
    """Those with the same scope make one paragraph, unless they are wanted one by one."""
    by_scope: dict[str, list[str]] = {}
    for text, scope in split(notices)[1]:
        by_scope.setdefault(scope, []).append(f"{text.removesuffix('.')}.")
    if by_scope:
        say()
        say("Assumptions and notes")
    for scope, sentences in by_scope.items():
        for text in sentences if one_by_one else [" ".join(sentences)]:
            say_wrapped(f"[{scope}] {text}" if scope else text, "  - ")
