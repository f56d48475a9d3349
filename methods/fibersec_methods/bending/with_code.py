"""The option `code`, which turns a method's strengths into design resistances."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from fibersec import DesignCode, Envelope, InputError, Method, Section
from fibersec_methods.design.resistance import Design, DesignEnvelope

AnyEnvelope = Envelope | DesignEnvelope


@dataclass(frozen=True, kw_only=True)
class WithCode(Method):
    code: str | DesignCode | Mapping[str, Any] | None = None
    """The name of a design code, or a table of its `name` and options. Strengths are then
    characteristic values, forces are factored loads, and moments are design resistances."""

    @property
    def takes_characteristic_strengths(self) -> bool:
        return self.code is not None

    def settle_code(self, capacity: str) -> None:
        """For `__post_init__`, so that a mistake shows before any analysis runs."""
        if self.code is not None:
            if capacity != "limit":
                raise InputError(
                    f'a code defines its own failure: leave out capacity = "{capacity}"'
                )
            vars(self)["code"] = DesignCode.of(self.code)

    def design(self, section: Section) -> Design | None:
        return None if self.code is None else Design(section, DesignCode.of(self.code))

    def envelopes(self, section: Section, capacity: str) -> Callable[..., AnyEnvelope]:
        """Makes the envelope at an angle, which may be told that it `rotates`."""
        if design := self.design(section):
            return partial(DesignEnvelope, design)
        return partial(Envelope, section, peak=capacity == "peak")
