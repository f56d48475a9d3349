"""What uniaxial and membrane laws have in common."""

from abc import ABC
from collections.abc import Mapping
from typing import Any, ClassVar

from fibersec.parameters.base import Parameters


class AnyLaw(Parameters, ABC):
    citation: ClassVar[str] = ""
    example: ClassVar[Mapping[str, Any]] = {}
    """Parameters for `fibersec check` and `describe --plot` to try it with."""

    @property
    def jumps(self) -> tuple[float, ...]:
        """The signed strains, besides those of `limits`, at which a stress is meant to jump."""
        return ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """Assumptions and caveats, repeated in every result that rests on this law."""
        return ()
