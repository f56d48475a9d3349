"""Checks for what the authors of plugins get wrong. The built-in plugins pass them too."""

from typing import Any

from fibersec.model.member import Member
from fibersec.testing.verdicts import subjects, verdicts

__all__ = ["check"]


def check(plugin: Any, member: Member | None = None, /, **parameters: Any) -> None:
    """Raise AssertionError, naming every fault, unless a law or a method passes all checks.

    `plugin` is a registered name, a class or an instance. Parameters that are not given come from
    its `example`. A method runs on `member`, or else on a few ordinary ones.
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
