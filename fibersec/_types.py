"""Types shared by all layers: arrays, and the read-only mappings that a result holds."""

from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
T = TypeVar("T")


class Frozen(dict[str, T]):
    """A dict, so that json and pandas take it, which refuses to change."""

    __slots__ = ()

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a result cannot be changed")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class Values(Frozen[Any]):
    """Known to be finite, and of Python's own types."""

    __slots__ = ()


class Curves(Frozen[Floats]):
    """Known to be finite, read-only and of one length."""

    __slots__ = ()
