"""Running a method so that its failure stops nothing else."""

from collections.abc import Callable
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
    from traceback import extract_tb

    place = extract_tb(error.__traceback__)[-1]
    return PluginError(f"{type(error).__name__} in {place.filename}, line {place.lineno}: {error}")
