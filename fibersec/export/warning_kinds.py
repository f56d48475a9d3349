"""Telling the warnings that put an answer in doubt from those that are routine."""

_ROUTINE = ("Assumed: ", "Note: ")
"""Any other warning is a doubt, so that a plugin's warning is never played down by accident."""


def is_doubt(warning: str) -> bool:
    return not warning.startswith(_ROUTINE)
