"""Arrays whose rows have named fields.

A kernel reads a field as `blocks[i].start`. Python reads a whole column as `blocks["start"]`.
"""

from collections.abc import Iterable
from typing import Any, ClassVar, Protocol, Self, TypeVar, get_type_hints, overload

import numpy as np

Row = TypeVar("Row", covariant=True)


class Records(Protocol[Row]):
    """A structured numpy array, as the type checker should see it."""

    def __len__(self) -> int: ...

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: str | slice | list[str] | np.ndarray) -> Any: ...

    def tolist(self) -> list[Any]: ...

    def __setitem__(self, index: Any, value: Any) -> None: ...


class Record:
    """Base of a row's declaration. Each annotation is a float, an int or another Record."""

    dtype: ClassVar[np.dtype[np.void]]

    def __init_subclass__(cls) -> None:
        cls.dtype = dtype_of(cls)

    @classmethod
    def zeros(cls, count: int) -> Records[Self]:
        rows: Any = np.zeros(count, cls.dtype)
        return rows  # type: ignore[no-any-return]

    @classmethod
    def array(cls, rows: Iterable[tuple[Any, ...]]) -> Records[Self]:
        """From tuples that hold the fields in their declared order."""
        table: Any = np.array(list(rows), cls.dtype)
        return table  # type: ignore[no-any-return]


def dtype_of(cls: type) -> np.dtype[np.void]:
    """The row type with the fields of a Record or a NamedTuple."""
    kinds = {float: np.float64, int: np.int64, bool: np.int64}
    hints = {name: hint for name, hint in get_type_hints(cls).items() if name != "dtype"}
    fields = [(name, kinds.get(hint) or hint.dtype) for name, hint in hints.items()]
    return np.dtype(fields, align=True)
