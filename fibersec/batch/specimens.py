"""The specimens with which methods are shipped."""

from importlib.resources import as_file, files

from fibersec import plugins
from fibersec.analysis.method import Method
from fibersec.batch.attempt import caught
from fibersec.errors import FibersecError, InputError, PluginError
from fibersec.readers.tables.member_table import Row, load_table


def methods_with_specimens() -> dict[str, PluginError | None]:
    """With the error of any plugin that cannot be asked."""
    found: dict[str, PluginError | None] = {}
    for name in plugins.names(plugins.METHODS):
        try:
            if plugins.load(plugins.METHODS, name, Method).specimens:  # type: ignore[type-abstract]
                found[name] = None
        except PluginError as error:
            found[name] = error
    return found


def load_specimens(method: Method) -> tuple[list[Row], str]:
    """The rows, and the column of the capacities that the method's paper prints."""
    if method.specimens is None:
        raise InputError("is shipped with no specimens")
    place, column = method.specimens
    package, _, within = place.partition("/")
    resource = caught(lambda: files(package).joinpath(within))
    if isinstance(resource, FibersecError):
        raise InputError(f"its specimens are in {place}, but there is no such package")
    with as_file(resource) as path:
        rows = load_table(path)
    if column and column not in rows[0].cells:
        raise InputError(f"{place} has no column {column!r}")
    return rows, column
