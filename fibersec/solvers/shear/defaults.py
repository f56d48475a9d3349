"""The theory that the layered solver needs, which a plugin supplies."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from fibersec import plugins
from fibersec._types import Floats
from fibersec.laws.membrane import MembraneLaw
from fibersec.model.material import Material
from fibersec.model.member import Member


class CrackPattern(NamedTuple):
    """Numbers, or an array of them for each level, in mm."""

    spacing_x: Floats | float
    """Of cracks normal to the member's axis."""
    spacing_y: Floats | float
    bond: Floats | float
    """The area of concrete for each unit of bar perimeter."""


class Cracks(Protocol):
    def __call__(self, y: Floats, /) -> CrackPattern: ...

    @property
    def warnings(self) -> Iterable[str]: ...


class Defaults(Protocol):
    """What `ShearPath` uses for each argument of the same name that is not given."""

    redistribution: float
    pivot: float

    def membrane_of(self, material: Material) -> MembraneLaw: ...

    def membrane_warnings(self, material: Material) -> Iterable[str]: ...

    def cracks(self, member: Member) -> Cracks: ...

    def largest_opening(self, member: Member) -> float: ...


def installed_defaults() -> Defaults:
    defaults: Defaults = plugins.load(plugins.DEFAULTS, "layered-solver", object)()  # type: ignore[assignment]
    return defaults
