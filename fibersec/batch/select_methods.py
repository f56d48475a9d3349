"""The methods of a batch, from names or objects and the options that they share."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fibersec import plugins
from fibersec.analysis.method import Method, MethodLike, make_method, name_of
from fibersec.errors import InputError, PluginError, located, suggest
from fibersec.jit.dependency_hash import Survey
from fibersec.parameters.base import fields_of

ALL = "all"
Methods = MethodLike | Sequence[MethodLike] | Mapping[str, MethodLike]
Chosen = dict[str, Method | InputError]
"""By label. A method that cannot be made is the error that each of its rows will get."""


def choose_methods(methods: Methods, options: Mapping[str, Any]) -> Chosen:
    """Each option goes to every method that has it, or to one as `label.option`."""
    chosen: Chosen = {}
    known: set[str] = set()
    for label, method, is_named in _labelled(methods):
        try:
            kind = _class_of(method)
            if not (is_named or kind.predicts_shear):
                continue
            with located(label):
                keys = {key: name for name in fields_of(kind) for key in (name, f"{label}.{name}")}
                known |= keys.keys()
                given = {name: options[key] for key, name in keys.items() if key in options}
                chosen[label] = make_method(method, given)
        except InputError as error:
            is_broken = isinstance(error, PluginError) and method in plugins.names(plugins.METHODS)
            if is_named and not is_broken:
                raise
            chosen[label] = error
    for key in options.keys() - known:
        raise InputError(f"no chosen method has the option {key!r}. {suggest(key, known)}")
    if not chosen:
        raise InputError("no method is chosen")
    return chosen


def describe(chosen: Chosen) -> str:
    """Text that changes with any option, or with the code of a method that is in no package."""
    code = Survey(*(type(m).run for m in chosen.values() if isinstance(m, Method) and _is_loose(m)))
    return f"{chosen!r} {code.digest}"


def _is_loose(method: Method) -> bool:
    return name_of(type(method)) not in plugins.names(plugins.METHODS)


def _labelled(methods: Methods) -> Iterator[tuple[str, MethodLike, bool]]:
    """Each method's label, and whether it was asked for by more than `all`."""
    if isinstance(methods, Mapping):
        yield from ((label, method, True) for label, method in methods.items())
        return
    listed = [methods] if isinstance(methods, str | Method | type) else list(methods)
    found: dict[str, MethodLike] = {}
    for method in listed:
        for one in plugins.names(plugins.METHODS) if method == ALL else [method]:
            label = one if isinstance(one, str) else name_of(_class_of(one))
            if found.setdefault(label, one) != one:
                raise InputError(f"two methods are called {label!r}; label them in a dictionary")
    yield from ((label, method, method in listed) for label, method in found.items())


def _class_of(method: MethodLike) -> Any:
    if isinstance(method, str):
        return plugins.load(plugins.METHODS, method, Method)
    kind = method if isinstance(method, type) else type(method)
    if not issubclass(kind, Method):
        raise InputError(f"a method is a name or a Method (got {method!r})")
    return kind
