"""The errors that fibersec raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class FibersecError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(FibersecError, ValueError):
    """The input is malformed, incomplete or outside what a method can treat."""


class PluginError(InputError):
    """A plugin is unknown, ambiguous or broken."""


class NoSolutionError(FibersecError):
    """The input is valid, but no state in equilibrium answers it."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, key or row) before the message of any error raised inside."""
    try:
        yield
    except FibersecError as error:
        error.args = (f"{place}: {error}",)
        raise


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that lists the known names nearest to `name`, or all if none is near."""
    from difflib import get_close_matches

    names = sorted(known)
    near = get_close_matches(name.lower(), names, cutoff=0.6)
    if near:
        return f"Did you mean {' or '.join(map(repr, near))}?"
    return f"Known: {', '.join(names) or 'none'}."
