"""The errors that fibersec raises on purpose."""

from collections.abc import Iterable


class FibersecError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(FibersecError, ValueError):
    """The input is malformed, incomplete or outside what a method can treat."""


class PluginError(InputError):
    """A plugin is unknown, ambiguous or broken."""


class NoSolutionError(FibersecError):
    """The input is valid, but no state in equilibrium answers it."""


class located:
    """Put `place` (a file, key or row) before the message of any error raised inside."""

    # A class is four times quicker than contextlib's decorator, and tables use one for each cell.
    def __init__(self, place: object) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, FibersecError):
            error.args = (f"{self._place}: {error}",)


def add_to_message(error: FibersecError, notes: Iterable[str]) -> None:
    error.args = (str(error) + "".join(f" ({note})" for note in notes if note not in str(error)),)


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that lists the known names nearest to `name`, or all if none is near."""
    from difflib import get_close_matches

    names = sorted(known)
    spelt = {known.lower(): known for known in names}
    typed = name[:100].lower().strip()
    near = [typed] if typed in spelt else get_close_matches(typed, spelt, cutoff=0.6)
    if near:
        return f"Did you mean {' or '.join(repr(spelt[match]) for match in near)}?"
    return f"Known: {', '.join(names) or 'none'}."
