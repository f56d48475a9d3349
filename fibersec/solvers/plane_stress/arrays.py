"""The arrays of the plane-stress kernel, with a name for every field."""

from typing import NamedTuple

from fibersec._types import Floats, Integers
from fibersec.jit.records import Record, Records
from fibersec.laws.membrane_element import Element
from fibersec.solvers.smeared_steel import SteelLaw


class Softening(Record):
    """Past its peak, strain gathers in one element. The law sees only a share of that strain."""

    peak_strain: float
    share: float


class Quad(Element):
    """A rectangle with four nodes. Its Element is evaluated at each integration point in turn."""

    column: int
    row: int
    length: float
    height: float
    thickness: float
    initial_strain: float
    law: int
    """The address of the membrane law's compiled loop."""
    parameters: int
    modulus: float
    """The law's first slope."""
    is_coupled: int
    """Whether the law has Poisson's effect, as steel does."""
    strength_factor: float
    """The law's strains and stresses are both multiplied by this, at a plate or an anchorage."""
    cracking_strain: float
    first_crack: float
    """The angle between x and the normal of the element's first crack, or NaN before it."""
    interlock: float
    """The shear stress that this crack can carry while it is closed."""
    interlock_width: float
    """The width at which it carries half of that."""
    unclamped: float
    """How far that limit acts, from 0 to 1."""
    tension: Softening
    compression: Softening


class Average(Record):
    """Of one Quad's integration points. The stresses are the concrete's."""

    strain_x: float
    strain_y: float
    shear_strain: float
    stress_x: float
    stress_y: float
    shear_stress: float
    crack_width: float
    stirrup_stress: float


class BarLine(Record):
    """Equal bars at one level, bonded to one row of elements."""

    row: int
    rise: float
    """Its place in the row: 0 at the lower edge, and 1 at the upper."""
    area: float
    initial_strain: float
    law: int
    parameters: int
    history: int
    strength: float
    yield_strain: float
    """Infinite for a brittle bar."""
    least_strain: float
    greatest_strain: float


class Mesh(NamedTuple):
    x: Floats
    equations: Integers
    """For each grid line, level and direction."""
    quads: Records[Quad]
    bars: Records[BarLine]
    parameters: Floats
    history: Floats
    """Of unstrained bars."""
    reserve_shares: Floats
    """For each row and bar line: times the bars' spare stress, the reserve that the row gets."""
    web_steel: SteelLaw
    stirrups: SteelLaw


class Response(NamedTuple):
    """What the kernel writes."""

    forces: Floats
    """The internal force in each equation."""
    band: Floats
    """The secant stiffness: `band[j, i - j]` is its term (i, j) for i >= j."""
    averages: Records[Average]
    bar_strain: Floats
    """For each bar line and column."""
    bar_stress: Floats
    bar_tangent: Floats
    local: Floats
    """Room for one element's matrix, with its forces in the last row."""
