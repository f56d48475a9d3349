"""Running a method so that its failure stops nothing else."""

from collections.abc import Callable
from typing import TypeVar

from fibersec.analysis.method import Method, analyse
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError, PluginError, explain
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
    return PluginError(explain(error))
