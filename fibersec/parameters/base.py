"""Frozen dataclasses whose fields are checked against their annotations."""

import dataclasses
import math
import reprlib
from collections.abc import Callable, Mapping
from functools import cache, wraps
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_origin, get_type_hints

from fibersec.errors import InputError, PluginError, add_to_message, explain, suggest
from fibersec.parameters.dataframe import is_frame, table_source
from fibersec.parameters.typical_ranges import Usual, doubt, likely_unit, usual_for
from fibersec.units.annotations import PLAIN, Measure, measure_of

P = TypeVar("P", bound="Parameters")


def without_caches(instance: object) -> dict[str, Any]:
    """The state to pickle. Caches may hold addresses that are valid in this process only."""
    return {name: value for name, value in vars(instance).items() if not name.startswith("_cached")}


class Parameters:
    """Base of laws, methods and model parts. Subclasses are frozen dataclasses.

    Fields are checked and converted on construction, before a subclass's own `__post_init__`.
    Any number may be given as a quantity, such as "22 ksi".
    """

    def __init_subclass__(cls) -> None:
        own = cls.__dict__.get("__post_init__")
        if own is not None:

            @wraps(own)
            def check_first(self: Parameters, *init_only: Any) -> None:
                Parameters.__post_init__(self)
                try:
                    own(self, *init_only)
                except InputError as error:  # a mistaken unit is often the real cause
                    add_to_message(error, doubts_about(self))
                    raise

            cls.__post_init__ = check_first  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        values = vars(self)
        cls: type = type(self)
        values.update(_checker(cls)(values))

    __getstate__ = without_caches


@cache
def fields_of(cls: type) -> dict[str, dataclasses.Field[Any]]:
    """The fields that the constructor of `cls` takes."""
    if not dataclasses.is_dataclass(cls) or not cls.__dataclass_params__.frozen:  # type: ignore[attr-defined]
        raise PluginError(f"{cls.__name__} must be declared with @dataclass(frozen=True)")
    return {field.name: field for field in dataclasses.fields(cls) if field.init}


def is_required(field: dataclasses.Field[Any]) -> bool:
    return field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING


def build(cls: type[P], values: Mapping[str, Any]) -> P:
    """Construct `cls`, turning unknown keys, missing keys and refusals into an InputError."""
    kind: type = cls
    fields = fields_of(kind)
    for key in values:
        if key not in fields:
            raise InputError(f"unknown key {key!r}. {suggest(key, fields)}")
    try:
        return cls(**values)
    except InputError:
        raise
    except (TypeError, ValueError, ArithmeticError) as error:
        missing = [name for name in fields if name not in values and is_required(fields[name])]
        raise InputError(f"missing {', '.join(missing)}" if missing else explain(error)) from error


@cache
def annotations_of(cls: type) -> dict[str, Any]:
    """Each constructor field's annotation, with its unit and range."""
    try:
        hints = get_type_hints(cls, include_extras=True)
    except NameError as error:
        raise PluginError(f"{cls.__name__}: an annotation cannot be resolved: {error}") from error
    return {name: hints[name] for name in fields_of(cls)}


@cache
def measures_of(cls: type) -> dict[str, Measure]:
    """The fields that hold numbers."""
    measures = {name: measure_of(hint) for name, hint in annotations_of(cls).items()}
    return {name: measure for name, measure in measures.items() if measure.has_numbers}


def doubts_about(instance: Parameters) -> list[str]:
    """A warning for each field whose magnitude suggests a mistaken unit."""
    cls: type = type(instance)
    found = []
    for name, usual in _usual(cls).items():
        if type(value := getattr(instance, name)) is tuple:
            value = max((n for _, n in measures_of(cls)[name].numbers(value)), key=abs, default=0)
        if type(value) is float and (warning := doubt(name, value, usual)):
            found.append(warning)
    return found


@cache
def _usual(cls: type) -> dict[str, Usual]:
    units = {name: (own.items or [own])[0].unit for name, own in measures_of(cls).items()}
    return {name: usual for name, unit in units.items() if (usual := usual_for(cls, name, unit))}


@cache
def _checker(cls: type) -> Callable[[dict[str, Any]], dict[str, Any]]:
    from pydantic import ConfigDict, TypeAdapter, ValidationError, with_config
    from typing_extensions import TypedDict

    hints = {name: _opaque_parts(hint) for name, hint in annotations_of(cls).items()}
    config = ConfigDict(allow_inf_nan=False, arbitrary_types_allowed=True)
    schema: Any = with_config(config)(TypedDict("Fields", hints))  # type: ignore[operator]
    validate = TypeAdapter(schema).validator.validate_python
    measures = tuple(measures_of(cls).items())
    capped = [(name, usual) for name, usual in _usual(cls).items() if usual.impossible < math.inf]

    def check(values: dict[str, Any]) -> dict[str, Any]:
        for name, measure in measures:
            if type(values[name]) in PLAIN:
                continue
            # A DataFrame of `loads` has headings with units, so it is read as `loads_file` is.
            if is_frame(values[name]) and values.get(f"{name}_file", "") is None:
                values[name], values[f"{name}_file"] = None, values[name]
            else:
                values[name] = measure.read(values[name], name)
        try:
            checked: dict[str, Any] = validate(values)
        except ValidationError as error:
            raise InputError(_describe(error.errors()[0], cls)) from None
        for name, usual in capped:
            if type(checked[name]) is float and checked[name] > usual.impossible:
                raise InputError(doubt(name, checked[name], usual))
        return checked

    return check


def _opaque_parts(hint: Any) -> Any:
    """Nested parameter sets have checked themselves, so only their class is left to check.

    A DataFrame may take the place of a file, since `read_columns` reads either.
    """
    from types import UnionType
    from typing import Union

    from pydantic import InstanceOf, WrapValidator

    if hint is Path:
        return Annotated[Path, WrapValidator(_file_or_frame)]
    origin = get_origin(hint)
    if origin is None and isinstance(hint, type) and issubclass(hint, Parameters):
        return Annotated[hint, InstanceOf()]  # type: ignore[type-arg]
    if origin in (tuple, Union, UnionType):
        container: Any = tuple if origin is tuple else Union
        return container[tuple(map(_opaque_parts, get_args(hint)))]
    return hint


def _file_or_frame(value: Any, as_path: Callable[[Any], Any]) -> Any:
    return table_source(value) if is_frame(value) else as_path(value)


def _describe(error: Mapping[str, Any], cls: type) -> str:
    name, *inner = error["loc"]
    place = name + "".join(f"[{index}]" for index in inner if isinstance(index, int))
    cause = error["msg"].removeprefix("Input ").removeprefix("Value error, ")
    given = error["input"]
    mend = _mend(cls, name, given) if error["type"].startswith(("less", "greater")) else ""
    return f"{place}: {cause[0].lower()}{cause[1:]} (got {reprlib.repr(given)}){mend}"


def _mend(cls: type, name: str, given: Any) -> str:
    """For a number that is out of range."""
    if not (measure := measures_of(cls).get(name)) or not isinstance(given, float | int):
        return ""
    unit = (measure.items or [measure])[0].unit
    if unit == "" and 1 <= abs(given) < 100:
        return likely_unit(given, _usual(cls).get(name) or Usual("", 0.0, 1.0))
    is_signless = given < 0 and (unit == "MPa" or name.endswith("_strain"))
    return "; give strengths and their strains as positive magnitudes" if is_signless else ""
