"""Running a method so that its failure stops nothing else."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from fibersec.analysis.method import Method, analyse
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError, PluginError
from fibersec.model.member import Member

T = TypeVar("T")


def attempt(member: Member, method: Method | FibersecError) -> Result | FibersecError:
    if isinstance(method, FibersecError):
        return method
    return caught(lambda: analyse(member, method))


def caught(work: Callable[[], T]) -> T | FibersecError:
    try:
        return work()
    except FibersecError as error:
        return error
    except (Exception, SystemExit) as error:
        return as_plugin_error(error)


def as_plugin_error(error: BaseException) -> PluginError:
    """A fault in a plugin's code, with the line at which it occurred."""
    from traceback import walk_tb

    *_, (frame, line) = walk_tb(error.__traceback__)
    # Only the path within the package, so that every machine of a cluster says the same.
    package = frame.f_globals.get("__package__") or ""
    file = "/".join(filter(None, (*package.split("."), Path(frame.f_code.co_filename).name)))
    return PluginError(f"{type(error).__name__} in {file}, line {line}: {error}")
