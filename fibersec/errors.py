"""The errors that fibersec raises on purpose, and the wording of those that it does not."""

from collections.abc import Iterable
from types import FrameType, FunctionType, ModuleType

_BUILT_IN = {"fibersec", "fibersec_materials", "fibersec_methods"}


class FibersecError(Exception):
    """The base class of all errors whose message is meant for the user."""


class InputError(FibersecError, ValueError):
    """The input is invalid, incomplete or outside the scope of a method."""


class PluginError(InputError):
    """A plugin is unknown, ambiguous or faulty."""


class NoSolutionError(FibersecError):
    """The input is valid, but no state of equilibrium was found."""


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


def explain(error: BaseException) -> str:
    """A message for an error that was not raised on purpose: whose it is, and at which line."""
    kind, text = type(error).__name__, f": {error}" if str(error) else ""
    if isinstance(error, MemoryError):
        return "there is not enough memory; use fewer fibres, steps or workers"
    if line := plugin_line(error):
        return f"{kind} in {line}{text}"
    if isinstance(error, OSError) and error.strerror:
        return f"the system refused to use {error.filename or 'a file'}: {error.strerror}"
    line = _last_line(_frames(error), _BUILT_IN) or "fibersec"
    return (
        f"{kind} in {line}{text} (fibersec did not expect this; if the input is right, report it)"
    )


def plugin_line(error: BaseException, package: str = "") -> str:
    """The last line of a third-party plugin on the way to an error, if there is one.

    What tells a plugin from the libraries that it calls is that it imports fibersec.
    """
    frames = _frames(error)
    users = {_package(frame) for frame, _ in frames if _imports_fibersec(frame)}
    return _last_line(frames, {package, *users} - _BUILT_IN)


def _frames(error: BaseException) -> list[tuple[FrameType, int]]:
    """Without the `__init__` that dataclasses write, which has no file."""
    from traceback import walk_tb

    return [
        (frame, line)
        for frame, line in walk_tb(error.__traceback__)
        if (frame.f_code.co_filename, frame.f_code.co_name) != ("<string>", "__init__")
    ]


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _imports_fibersec(frame: FrameType) -> bool:
    homes = (
        value.__name__ if isinstance(value, ModuleType) else str(value.__module__)
        for value in list(frame.f_globals.values())
        if isinstance(value, ModuleType | type | FunctionType)
    )
    return any(home.partition(".")[0] in _BUILT_IN for home in homes)


def _last_line(frames: list[tuple[FrameType, int]], packages: set[str]) -> str:
    from pathlib import Path

    for frame, line in reversed(frames):
        if _package(frame) in packages:
            # Only the path within the package, so that every machine of a cluster says the same.
            folders = (frame.f_globals.get("__package__") or "").split(".")
            file = "/".join(filter(None, (*folders, Path(frame.f_code.co_filename).name)))
            return f"{file}, line {line}"
    return ""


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
