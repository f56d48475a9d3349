"""Running the checks that suit a plugin."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from fibersec.analysis import plugin_kinds
from fibersec.analysis.design_code import DesignCode
from fibersec.analysis.method import Method, make_method
from fibersec.batch.attempt import as_plugin_error
from fibersec.errors import FibersecError, InputError
from fibersec.laws.membrane import MembraneLaw
from fibersec.model.grades import GradeTable
from fibersec.model.member import Member
from fibersec.testing.grades import GradeChecks
from fibersec.testing.laws import LawChecks
from fibersec.testing.membranes import MembraneChecks
from fibersec.testing.methods import MethodChecks

_BASES = tuple(plugin_kinds.KINDS.values())


def subjects(plugin: Any, parameters: Mapping[str, Any]) -> list[Any]:
    """The instances that a name, a class or an instance stands for."""
    if isinstance(plugin, str):
        found = plugin_kinds.find(plugin, parameters)
        return [plugin_kinds.example_of(each.cls, parameters) for each in found]
    if isinstance(plugin, type) and issubclass(plugin, _BASES):
        return [plugin_kinds.example_of(plugin, parameters)]
    if isinstance(plugin, _BASES):
        return [replace(plugin, **parameters)]  # type: ignore[type-var]
    raise InputError(f"{plugin!r} is not a law, a membrane law or a method")


def verdicts(subject: Any, member: Member | None) -> Iterator[tuple[str, str | None]]:
    """Each check's name, with the first fault that it finds.

    The checks in `FIRST` make the others possible, so a fault in one of them ends the run.
    """
    checks: LawChecks | MembraneChecks | MethodChecks | GradeChecks
    if isinstance(subject, DesignCode):
        checks = MethodChecks(make_method("ultimate-moment", {"code": subject}), member)
    elif isinstance(subject, GradeTable):
        checks = GradeChecks(subject)
    elif isinstance(subject, Method):
        checks = MethodChecks(subject, member)
    else:
        checks = MembraneChecks(subject) if isinstance(subject, MembraneLaw) else LawChecks(subject)
    for name in (*checks.FIRST, *checks.THEN):
        try:
            fault = next(getattr(checks, name)(), None)
        except FibersecError as error:
            fault = str(error)
        except Exception as error:
            fault = str(as_plugin_error(error))
        yield name, fault
        if fault and name in checks.FIRST:
            return
