"""The arrays of the layered kernel, with a name for every field.

A level is one strip of the depth. It holds a cell for each region that it crosses.
"""

from typing import NamedTuple

from fibersec._types import Floats
from fibersec.jit.records import Record, Records
from fibersec.laws.membrane_element import Element
from fibersec.solvers.continuation import FIRST_LIMIT
from fibersec.solvers.model import Model
from fibersec.solvers.smeared_steel import SteelLaw

LIMITS = ("crushing", "bar rupture", "stirrup rupture", "wide crack", "cracking")
CRUSHING, BAR_RUPTURE, STIRRUP_RUPTURE, WIDE_CRACK, CRACKING = range(
    FIRST_LIMIT, FIRST_LIMIT + len(LIMITS)
)


class StressRates(Record):
    """One column of a cell's stiffness."""

    x: float
    y: float
    shear: float


class CellChange(Record):
    """The change of a quantity in a cell that keeps its transverse balance."""

    constant: float
    by_strain_x: float
    by_shear_strain: float
    by_reserve: float


class Cell(Element):
    v: float
    area: float
    """Net of the bars. It carries the longitudinal stress."""
    gross_area: float
    """It carries the shear stress."""
    initial_strain: float
    cracking_strain: float
    law: int
    """The address of the membrane law's compiled loop."""
    parameters: int
    """Where the law's numbers start in `Layers.parameters`."""
    stirrup_tangent: float
    # Secant moduli.
    modulus_1: float
    modulus_2: float
    shear_modulus: float
    """In the principal axes."""
    stirrup_modulus: float
    """Times the stirrup ratio."""
    axial_stiffness: float
    """Along the member, with the other stresses held, times the area."""
    # The tangent, and how far the strains have moved since it was found.
    by_strain_x: StressRates
    by_strain_y: StressRates
    by_shear_strain: StressRates
    by_reserve: StressRates
    moved: float
    # The same after condensation.
    stress_x_change: CellChange
    shear_stress_change: CellChange
    strain_y_change: CellChange
    last_move: float
    """Of `strain_y`, in the last iteration."""


class Level(Record):
    low: float
    """The v of its lower edge."""
    high: float
    area: float
    first_cell: int
    stop_cell: int
    shape: float
    """The profile that its shear stress aims at, or that its shear strain follows."""
    flow: float
    """Its share of the shear force by longitudinal equilibrium, as used."""
    new_flow: float
    """The same for the present strains."""
    last_flow_move: float
    shear_strain: float
    shear_stress: float
    # The change of its shear strain.
    constant: float
    by_axial: float
    by_curvature: float
    by_drive: float
    last_move: float
    damping: float


class Chord(Record):
    """What a bar adds besides its longitudinal force."""

    strength: float
    sagging_share: float
    """Times its spare stress, this is the reserve that it gives every layer in sagging."""
    hogging_share: float
    vertical_area: float
    """Times its stress, this is the shear that a sloped tendon carries."""


class StrainLimit(Record):
    v: float
    initial_strain: float
    per_strain: float
    """One over the signed limiting strain."""
    limit: int


class Layers(NamedTuple):
    cells: Records[Cell]
    levels: Records[Level]
    parameters: Floats
    bars: Model
    chords: Records[Chord]
    stirrup: SteelLaw
    height: float
    largest_opening: float
    """Of a crack, across the member, in mm."""
    clamping: float
    """Transverse compression over shear stress."""
    coupling: float
    """r / (1 + r) for a redistribution factor r. At 1, the shear strain has a fixed profile."""


class SectionState(Record):
    """A state in equilibrium, apart from the strains of its layers."""

    axial: float
    curvature: float
    shear_modulus: float
    """G: the section's secant modulus, as used."""
    hogs: bool
    increment: float
    """The travel from the state before, if the way was smooth; otherwise zero."""
    misplaced: float
    """The share of the shear that lies in other layers than its own flow puts it in."""
    magnitude: float
    """The sum of the magnitudes of all forces in the section."""
    force: float
    moment: float
    shear: float
    mean_shear_strain: float
    """Weighted by the shear flow."""
    largest_crack_width: float
    largest_stirrup_stress: float


class StoredStates(NamedTuple):
    """A row for each state. Membrane laws have no history, so the strains define everything."""

    sections: Records[SectionState]
    strain_y: Floats
    shear_strain: Floats
    flow: Floats
