"""`history._replace(...)` in compiled code, which numba lacks. Importing this module adds it."""

from inspect import Parameter, Signature
from typing import Any

from numba import extending, types
from numba.core.typing import templates

_KEY = "fibersec.replace"


def _type_replace(_: Any, old: Any, args: Any, changes: Any) -> Any:
    """numba compiles no `**kwargs`, so every field becomes an argument that may be omitted."""
    is_float = dict(zip(old.fields, (kind == types.float64 for kind in old), strict=True))
    if args or not all(map(is_float.get, changes)):
        return None
    kinds = [changes.get(name, types.Omitted(None)) for name in old.fields]
    names = [Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=None) for name in old.fields]
    return templates.signature(old, *kinds).replace(pysig=Signature(names))


def _lower_replace(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    new = values[0]
    for index, (kind, value) in enumerate(zip(signature.args[1:], values[1:], strict=True)):
        if not isinstance(kind, types.Omitted):
            number = context.cast(builder, value, kind, types.float64)
            new = builder.insert_value(new, number, index)
    if context.enable_nrt:  # other fields may be arrays
        context.nrt.incref(builder, signature.return_type, new)
    return new


class _Methods(templates.AttributeTemplate):  # type: ignore[misc]
    key = types.BaseNamedTuple
    resolve__replace = templates.bound_function(_KEY)(_type_replace)


extending.infer_getattr(_Methods)
extending.lower_builtin(_KEY, types.BaseNamedTuple, types.VarArg(types.Any))(_lower_replace)
