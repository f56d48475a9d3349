"""Checks for what the authors of plugins get wrong. The built-in plugins pass them too."""

from typing import Any

from fibersec.model.member import Member
from fibersec.testing.verdicts import subjects, verdicts

__all__ = ["check"]


def check(plugin: Any, member: Member | None = None, /, **parameters: Any) -> None:
    """Test a plugin for common faults, and raise an AssertionError that lists those found.

    `plugin` is a registered name, a class or an instance. `parameters` that are not given come from
    its `example`. A method runs on `member`, or else on a few typical members.
    """
    __tracebackhide__ = True
    faults = [
        f"{type(subject).__name__}: {name}: {fault}"
        for subject in subjects(plugin, parameters)
        for name, fault in verdicts(subject, member)
        if fault
    ]
    if faults:
        raise AssertionError("\n".join(faults))
