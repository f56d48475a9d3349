"""The arrays through which kernels see a section, with a name for every field."""

from typing import NamedTuple

from fibersec._types import Floats
from fibersec.jit.functions import inlined
from fibersec.jit.records import Record, Records

# Events. The first two end a path.
EVENTS = ("crushing", "rupture", "cracking", "yielding")
CRUSHING, RUPTURE, CRACKING, YIELDING = range(len(EVENTS))
# How a material fails at its strain limit.
NO_SPALLING, SPALLS_AT_ONCE, SPALLS_GRADUALLY = range(3)


class LawBlock(Record):
    """Consecutive fibres that follow one law."""

    start: int
    stop: int
    law: int
    """The address of the law's compiled loop."""
    parameters: int
    """Where its numbers start in `Model.parameters`."""
    history: int
    """Where its fibres' histories start in `Model.history`."""
    has_history: bool
    spalling: int
    is_row: bool
    """Bars at one level have one strain, so they share one history and one evaluation."""
    least_strain: float
    """The law is never asked outside this range."""
    greatest_strain: float


class LimitPoint(Record):
    """A point at which a part may first reach the strain of an event."""

    u: float
    v: float
    initial_strain: float
    per_strain: float
    """One over the event's signed strain."""
    event: int
    part: int
    """The index into `Fibres.blocks`."""


class Geometry(NamedTuple):
    """One number for each fibre, in the local axes of the mesh."""

    u: Floats
    v: Floats
    area: Floats
    initial_strain: Floats


class Response(NamedTuple):
    """One number for each fibre, for the strain plane that was last evaluated."""

    strain: Floats
    stress: Floats
    tangent: Floats
    intact: Floats
    """The share of the fibre that has not spalled; NaN once its law has failed to remember."""


class Model(NamedTuple):
    """Fibre values are rows of two arrays, because each array adds to the cost of every call."""

    geometry_rows: Floats
    """Read these through `geometry`."""
    blocks: Records[LawBlock]
    parameters: Floats
    limit_points: Records[LimitPoint]
    response_rows: Floats
    """Read these through `response`."""
    history: Floats
    width: float
    depth: float
    cell_width: float
    cell_depth: float
    rotates: bool
    """Whether the lateral curvature is free, so that the lateral moment is the load's."""


@inlined
def geometry(model: Model) -> Geometry:
    rows = model.geometry_rows
    return Geometry(rows[0], rows[1], rows[2], rows[3])


@inlined
def response(model: Model) -> Response:
    rows = model.response_rows
    return Response(rows[0], rows[1], rows[2], rows[3])
