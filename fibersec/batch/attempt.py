"""Running a method so that its failure stops nothing else."""

from fibersec.analysis.method import Method, analyse
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError, PluginError
from fibersec.model.member import Member


def attempt(member: Member, method: Method) -> Result | FibersecError:
    try:
        return analyse(member, method)
    except FibersecError as error:
        return error
    except Exception as error:
        return as_plugin_error(error)


def as_plugin_error(error: Exception) -> PluginError:
    """A fault in a plugin's code, with the line at which it occurred."""
    from traceback import extract_tb

    place = extract_tb(error.__traceback__)[-1]
    return PluginError(f"{type(error).__name__} in {place.filename}, line {place.lineno}: {error}")
