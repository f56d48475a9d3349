"""The numba type that stands for `self` in compiled methods, and the code that fills it."""

from functools import cache
from inspect import getattr_static, signature
from typing import Any

from numba import extending, types
from numba.core import cgutils
from numba.np.arrayobj import populate_array

from fibersec.jit.dependency_hash import Survey
from fibersec.jit.functions import PLUGIN, twin
from fibersec.jit.layout import Layout, Member, method_of

_SCALARS = {"float": types.float64, "int": types.int64, "bool": types.boolean}


def layout_digest(layout: Layout) -> str:
    members = tuple(
        (name, kind, layout_digest(detail) if kind == "part" else detail)
        for name, kind, detail in layout.members
    )
    return Survey(layout.digest, members).digest


def struct_reader(layout: Layout) -> Any:
    """An intrinsic that builds the struct from a pointer to its flattened numbers."""

    def read(_: Any, pointer: Any) -> Any:
        def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            return _Cursor(context, builder, arguments[0]).struct(layout)

        return _struct_type(layout)(pointer), generate

    return extending.intrinsic(read)


@cache
def _struct_type(layout: Layout) -> Any:
    digest = layout_digest(layout)
    # Attributes are registered on a type's class, so each layout needs a class of its own.
    kind = type(layout.cls.__name__, (types.Type,), {})
    members = [(_field(m), _member_type(m)) for m in layout.members if m.kind != "text"]
    extending.register_model(kind)(
        lambda manager, struct: extending.models.StructModel(manager, struct, members)
    )
    for member in layout.members:
        if member.kind == "text":
            _add_constant(kind, member.name, member.detail)
        else:
            extending.make_attribute_wrapper(kind, _field(member), member.name)
    for name in layout.methods:
        _add_method(kind, layout.cls, name, digest)
    return kind(f"{layout.cls.__name__}_{digest}")


def _field(member: Member) -> str:
    """numba cannot read a field whose name starts with an underscore, as a law's may."""
    return f"field_{member.name}"


def _member_type(member: Member) -> Any:
    match member.kind:
        case "part":
            return _struct_type(member.detail)
        case "tuple":
            return types.NamedUniTuple(types.float64, len(member.detail._fields), member.detail)
        case "array":
            return types.Array(types.float64, member.detail, "C", readonly=True)
        case "none":
            return types.Optional(types.float64)
    return _SCALARS[member.kind]


def _add_constant(kind: type, name: str, value: str) -> None:
    extending.overload_attribute(kind, name)(lambda self: lambda self: value)


def _add_method(kind: type, cls: type, name: str, digest: str) -> None:
    function = method_of(cls, name)
    assert function is not None
    if isinstance(getattr_static(cls, name), staticmethod):
        function = _ignoring_self(function)
    method = twin(function, PLUGIN, digest)

    def choose(*args: Any, **kwargs: Any) -> Any:
        return method

    choose.__signature__ = signature(method)  # type: ignore[attr-defined]
    extending.overload_method(kind, name, jit_options=dict(PLUGIN))(choose)


def _ignoring_self(static: Any) -> Any:
    return lambda self, *args: static(*args)


class _Cursor:
    """Emits the loads that walk the numbers in the order in which `flatten` wrote them."""

    def __init__(self, context: Any, builder: Any, pointer: Any) -> None:
        self.context, self.builder, self.pointer = context, builder, pointer

    def struct(self, layout: Layout) -> Any:
        struct = cgutils.create_struct_proxy(_struct_type(layout))(self.context, self.builder)
        for member in layout.members:
            if member.kind != "text":
                struct[struct._datamodel.get_field_position(_field(member))] = self._member(member)
        return struct._getvalue()

    def _member(self, member: Member) -> Any:
        kind = _member_type(member)
        match member.kind:
            case "part":
                return self.struct(member.detail)
            case "tuple":
                items = [self._scalar(types.float64) for _ in range(kind.count)]
                return self.context.make_tuple(self.builder, kind, items)
            case "array":
                return self._array(kind)
            case "none":
                return self.context.make_optional_none(self.builder, types.float64)
        return self._scalar(kind)

    def _scalar(self, kind: Any) -> Any:
        value = self.builder.load(self.pointer)
        self.pointer = self.builder.gep(self.pointer, [cgutils.intp_t(1)])
        return self.context.cast(self.builder, value, types.float64, kind)

    def _array(self, kind: Any) -> Any:
        shape = [self._scalar(types.intp) for _ in range(kind.ndim)]
        item, count, strides = cgutils.intp_t(8), cgutils.intp_t(1), list[Any]()
        for length in reversed(shape):
            strides.insert(0, self.builder.mul(count, item))
            count = self.builder.mul(count, length)
        array = self.context.make_array(kind)(self.context, self.builder)
        populate_array(array, self.pointer, shape, strides, item, meminfo=None)
        self.pointer = self.builder.gep(self.pointer, [count])
        return array._getvalue()
