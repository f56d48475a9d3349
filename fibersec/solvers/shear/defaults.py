"""The theory that the layered solver needs, which a plugin supplies."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from fibersec import plugins
from fibersec._types import Floats
from fibersec.laws.membrane import MembraneLaw
from fibersec.model.material import Material
from fibersec.model.member import Member


class CrackPattern(NamedTuple):
    """Crack spacings and bond, in mm. Each is a number, or an array with a value for each level."""

    spacing_x: Floats | float
    """Spacing of the cracks that are normal to the axis of the member."""
    spacing_y: Floats | float
    """Spacing of the cracks that are parallel to the axis of the member."""
    bond: Floats | float
    """Bond parameter: the area of concrete divided by the perimeter of its bars."""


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
