"""The contract of a method, and running one."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from functools import cache, lru_cache, wraps
from operator import attrgetter
from typing import Any, ClassVar

from fibersec import plugins
from fibersec.analysis.hogging import run_ignoring_hogging, run_upside_down
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError, InputError, add_to_message
from fibersec.export.warning_kinds import as_warning
from fibersec.model.input_warnings import doubts
from fibersec.model.member import Member
from fibersec.model.section import Section
from fibersec.model.workload import check_workload
from fibersec.parameters.base import Parameters, build
from fibersec.units.annotations import PLAIN


class Method(Parameters, ABC):
    """An analysis or a theory. Subclass it as a frozen dataclass whose fields are its options."""

    citation: ClassVar[str] = ""
    """The paper or code that the method follows."""
    example: ClassVar[Mapping[str, Any]] = {}
    """Options with which `fibersec check` tests the method."""
    units: ClassVar[Mapping[str, str]] = {}
    """The unit of each value, curve and array that has one, such as "N", "N mm" or "MPa"."""
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {}
    """Tested minimum and maximum of member attributes, such as "span_ratio" or "concrete.fc".

    A member outside this range gets a warning.
    """
    predicts_shear: ClassVar[bool] = True
    """Whether the result has a `shear_capacity`, so that member tables can use the method."""
    specimens: ClassVar[tuple[str, str] | None] = None
    """For `fibersec validate`: a table ("package/file.csv") and its column of published values."""
    turns_for_hogging: ClassVar[bool] = False
    """Whether `run` gets a hogging member upside down even if `predicts_shear` is false."""
    main_values: ClassVar[tuple[str, ...]] = ()
    """The values that a summary shows without `--verbose`, in this order. By default, all.

    A result need not have each of them.
    """

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if not hasattr(cls.run, "_handles_hogging"):
            cls.run = _handling_hogging(cls.run)  # type: ignore[method-assign]

    @property
    def takes_characteristic_strengths(self) -> bool:
        """Whether the method expects characteristic strengths. If not, a grade gives a warning."""
        return False

    @abstractmethod
    def run(self, member: Member) -> Result:
        """Analyse the member, and return a `Result`.

        Raise InputError if the method does not apply, and NoSolutionError if there is no solution.
        """


def _handling_hogging(run: Callable[..., Result]) -> Callable[..., Result]:
    """`run` itself is wrapped, since scripts and other methods call it without `analyse`."""

    @wraps(run)
    def handled(self: Method, member: Member, *more: Any, **options: Any) -> Result:
        if not member.hogging:
            return run(self, member, *more, **options)
        handle = run_upside_down if _turns(self) else run_ignoring_hogging
        return handle(lambda seen: run(self, seen, *more, **options), member)

    vars(handled)["_handles_hogging"] = True
    return handled


def _turns(method: Method) -> bool:
    return method.predicts_shear or method.turns_for_hogging


MethodLike = str | Method | type[Method]


def make_method(method: MethodLike, options: Mapping[str, Any]) -> Method:
    if isinstance(method, str):
        # Other options may be unhashable, or name a file that has changed since.
        are_numbers = PLAIN.issuperset(map(type, options.values()))
        return (_named if are_numbers else _named.__wrapped__)(method, **options)
    if isinstance(method, Method):
        if not options:
            return method
        given = {field.name: getattr(method, field.name) for field in fields(method)}  # type: ignore[arg-type]
        method, options = type(method), {**given, **options}
    elif not (isinstance(method, type) and issubclass(method, Method)):
        raise InputError(f"a method is a name or a Method (got {method!r})")
    return build(method, options)


@lru_cache(maxsize=64, typed=True)
def _named(name: str, /, **options: Any) -> Method:
    return build(plugins.load(plugins.METHODS, name, Method), options)  # type: ignore[type-abstract]


@cache
def name_of(cls: type) -> str:
    """The name under which a method or a law is registered, or else the name of its class."""
    for group in plugins.installed().values():
        for name, (entry, *_) in group.items():
            if getattr(sys.modules.get(entry.module), entry.attr, None) is cls:
                return name
    return cls.__name__


def analyse(subject: Section | Member, method: MethodLike, /, **options: Any) -> Result:
    """Run one method on a section or a member, and return its `Result`.

    - `subject` is a `Section` or a `Member`.
    - `method` is the name of a method, such as "moment-curvature", or its class or an instance.
    - `options` are the options of the method, which `fibersec describe NAME` lists.
    """
    member = as_member(subject)
    return run_method(member, make_method(method, options), method)


def as_member(subject: Section | Member) -> Member:
    if isinstance(subject, Section):
        return subject._memo("member", lambda: Member(subject))
    if not isinstance(subject, Member):
        raise InputError(f"analyse takes a Section or a Member (got {type(subject).__name__})")
    return subject


def run_method(member: Member, instance: Method, given_as: MethodLike) -> Result:
    """The method's result, with its name, its units and the warnings about the input."""
    check_workload(member.section, instance)
    seen = member.upside_down() if member.hogging and _turns(instance) else member
    doubted = doubts(seen, instance)
    try:
        result = instance.run(member)
    except FibersecError as error:  # a mistaken unit is often the real cause
        add_to_message(error, doubted)
        raise
    warnings = [*doubted, *result.warnings, *_about_inputs(instance, seen)]
    return Result(
        result.values,
        result.curves,
        tuple(dict.fromkeys(warnings)),
        result.fields,
        charts=result.charts,
        main_step=result.main_step,
        checks=result.checks,
        method=given_as if isinstance(given_as, str) else name_of(type(instance)),
        citation=instance.citation,
        units={"shear_capacity": "N", **result.units, **instance.units},
        reference_point=member.section.origin,
    )


def _about_inputs(method: Method, member: Member) -> Iterator[str]:
    for name, (least, most) in method.tested_range.items():
        yield from range_warnings(name, attrgetter(name)(member), least, most)
    yield from map(as_warning, member.assumptions)
    materials = member.section.all_materials
    grades = dict.fromkeys(material.grade for material in materials if material.grade)
    if grades and not method.takes_characteristic_strengths:
        yield (
            f"the strengths of {', '.join(grades)} are characteristic values, and no safety factor "
            "is applied, so the calculated strength is neither a mean nor a design value"
        )


def range_warnings(name: str, value: float | None, least: float, most: float) -> list[str]:
    """Return a list with a warning if `value` is outside the tested range, `least` to `most`.

    `name` names the quantity in the warning. The list is empty if `value` is in range or None.
    """
    if value is None or least - _slack(least) <= value <= most + _slack(most):
        return []
    return [f"{name} = {value:.4g} is outside the tested range, {least:g} to {most:g}"]


def _slack(bound: float) -> float:
    """Bounds are quoted to about three figures."""
    return 0.005 * abs(bound)
