"""The few operations that kernels need and Python cannot spell."""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils


def _call(_: Any, address: Any, arguments: Any) -> Any:
    """`call(address, (a, b, ...))` calls a law's loop. Arrays are passed as their data pointers.

    Taking laws by address is what lets a kernel be compiled once, whatever is installed.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        passed = []
        for index, kind in enumerate(signature.args[1]):
            value = builder.extract_value(values[1], index)
            if isinstance(kind, types.Array):
                value = context.make_array(kind)(context, builder, value).data
            passed.append(value)
        function = ir.FunctionType(ir.IntType(64), [value.type for value in passed])
        return builder.call(builder.inttoptr(values[0], function.as_pointer()), passed)

    return types.int64(types.int64, arguments), generate


def _read_tuple(_: Any, like: Any, pointer: Any, first: Any, stride: Any) -> Any:
    """`read_tuple(like, pointer, first, stride)` loads a tuple of the same type as `like`."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        slots = _slots(builder, len(like), *values[1:])
        return context.make_tuple(builder, like, [builder.load(slot) for slot in slots])

    return like(like, pointer, types.int64, types.int64), generate


def _write_tuple(_: Any, items: Any, pointer: Any, first: Any, stride: Any) -> Any:
    """`write_tuple(items, pointer, first, stride)` stores a tuple of numbers."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        for index, slot in enumerate(_slots(builder, len(items), *values[1:])):
            item = builder.extract_value(values[0], index)
            builder.store(context.cast(builder, item, items[index], types.float64), slot)
        return context.get_dummy_value()

    return types.none(items, pointer, types.int64, types.int64), generate


def _heed_signals(_: Any) -> Any:
    """`heed_signals()` lets Ctrl-C raise here, as it would in Python. It needs the GIL."""

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        kind = ir.FunctionType(ir.IntType(32), [])
        check = cgutils.get_or_insert_function(builder.module, kind, "PyErr_CheckSignals")
        with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, builder.call(check, []))):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.none(), generate


def _slots(builder: Any, count: int, pointer: Any, first: Any, stride: Any) -> list[Any]:
    offsets = [builder.add(first, builder.mul(stride, first.type(i))) for i in range(count)]
    return [builder.gep(pointer, [offset]) for offset in offsets]


call: Any = extending.intrinsic(_call)
heed_signals: Any = extending.intrinsic(_heed_signals)
read_tuple: Any = extending.intrinsic(_read_tuple)
write_tuple: Any = extending.intrinsic(_write_tuple)
