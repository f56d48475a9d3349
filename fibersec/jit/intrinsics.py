"""The few operations that kernels need and Python cannot spell."""

import ctypes
import os
import sys
import threading
from typing import Any

from llvmlite import binding, ir
from numba import extending, types
from numba.core import cgutils

_CLOCK = "_time64" if sys.platform == "win32" else "time"
"""The C function that counts whole seconds."""
_main_thread = ctypes.c_ulong(threading.main_thread().ident or 0)
_last_look = ctypes.c_int64()
"""The second in which a kernel last looked for Ctrl-C."""
binding.add_symbol("fibersec_main_thread", ctypes.addressof(_main_thread))
binding.add_symbol("fibersec_last_look", ctypes.addressof(_last_look))
if sys.platform != "win32":
    os.register_at_fork(
        after_in_child=lambda: setattr(_main_thread, "value", threading.get_ident())
    )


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
    """`heed_signals()` lets Ctrl-C raise here, as it would in Python.

    That needs Python's lock, which may mean a wait for other threads. So only the main thread
    looks, as no other gets signals, and only once a second.
    """

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        def c_call(name: str, returns: Any, *arguments: Any) -> Any:
            kind = ir.FunctionType(returns, [argument.type for argument in arguments])
            function = cgutils.get_or_insert_function(builder.module, kind, name)
            return builder.call(function, arguments)

        def variable(name: str, kind: Any) -> Any:
            return builder.module.globals.get(name) or ir.GlobalVariable(builder.module, kind, name)

        c_int, c_long = ir.IntType(32), ir.IntType(8 * ctypes.sizeof(ctypes.c_ulong))
        now = c_call(_CLOCK, ir.IntType(64), cgutils.voidptr_t(None))
        last_look = variable("fibersec_last_look", now.type)
        thread = c_call("PyThread_get_thread_ident", c_long)
        is_main = builder.icmp_unsigned(
            "==", thread, builder.load(variable("fibersec_main_thread", c_long))
        )
        is_due = builder.icmp_signed("!=", now, builder.load(last_look))
        with cgutils.if_unlikely(builder, builder.and_(is_main, is_due)):
            builder.store(now, last_look)
            lock = c_call("PyGILState_Ensure", c_int)
            raised = c_call("PyErr_CheckSignals", c_int)
            c_call("PyGILState_Release", ir.VoidType(), lock)
            with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, raised)):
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
