"""What uniaxial and membrane laws have in common."""

from abc import ABC
from collections.abc import Mapping
from typing import Any, ClassVar

from fibersec.parameters.base import Parameters


class AnyLaw(Parameters, ABC):
    citation: ClassVar[str] = ""
    """The paper or code that the law follows."""
    example: ClassVar[Mapping[str, Any]] = {}
    """Parameters that `fibersec check` and `fibersec describe --plot` use."""

    @property
    def jumps(self) -> tuple[float, ...]:
        """Signed strains at which the stress is discontinuous by design, other than `limits`."""
        return ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """Assumptions and limitations, repeated in the results that use this law."""
        return ()
