"""Regions that take their outline from other regions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import shapely

from fibersec.errors import InputError
from fibersec.laws.uniaxial import UniaxialLaw
from fibersec.model.material import Material
from fibersec.model.overlap_checks import check_regions
from fibersec.model.parts import Region
from fibersec.model.polygons import footprint, lies_within, shrunk, without
from fibersec.quantities import Length
from fibersec.units.annotations import measure_of


class Piece(NamedTuple):
    """A region before any has displaced another."""

    name: str
    """How errors refer to it."""
    region: Region
    envelope: Any = None
    """If it is embedded, the area that it takes; a tube and its filling share one."""


def cover_and_core(
    region: Region, core_material: Material | UniaxialLaw, inset: float
) -> list[Region]:
    """Split a region into its cover and a core of `core_material`, and return both regions.

    `inset` is the distance from the core to each face, including the faces of holes.
    """
    inset = measure_of(Length).read(inset, "inset")
    if not inset > 0:
        raise InputError(f"inset should be greater than 0 (got {inset})")
    core = shrunk(region.polygon, inset)
    if core.is_empty:
        raise InputError(f"an inset of {inset:g} leaves no core")
    return [
        _reshaped(region, without(region.polygon, core)),
        Region(core_material, core, initial_strain=region.initial_strain),
    ]


def filling(
    tube: Region, material: Material | UniaxialLaw, *, initial_strain: Any = None
) -> Region:
    """Return a region of `material` that fills all the holes of the region `tube`."""
    holes = without(footprint(tube.polygon), tube.polygon)
    if holes.is_empty:
        raise InputError("the region has no hole to fill")
    return Region(material, holes, initial_strain=initial_strain)


def embed(inner: Region | Sequence[Region], into: Region | Sequence[Region]) -> list[Region]:
    """Place the regions `inner` inside the regions `into`, such as a steel shape in concrete.

    The result is the regions of `into` with that space cut out, followed by those of `inner`.
    `inner` must lie wholly inside `into`. Its holes stay empty, unless it includes a `filling`.
    """
    guests, hosts = ([r] if isinstance(r, Region) else list(r) for r in (inner, into))
    envelope = footprint(shapely.union_all([region.polygon for region in guests]))
    pieces = [Piece(f"into[{n}]", region) for n, region in enumerate(hosts)]
    pieces += [Piece(f"inner[{n}]", region, envelope) for n, region in enumerate(guests)]
    return arrange(pieces)


def arrange(pieces: Sequence[Piece]) -> list[Region]:
    """Cut the embedded pieces out of the others. The outcome does not depend on their order."""
    embedded = [piece for piece in pieces if piece.envelope is not None]
    if embedded:
        hosts = shapely.union_all([p.region.polygon for p in pieces if p.envelope is None])
        for piece in embedded:
            if not lies_within(piece.envelope, hosts):
                raise InputError(
                    f"{piece.name} is embedded, but {piece.envelope.difference(hosts).area:.4g} "
                    "mm^2 of it lie outside the other regions, or in a hole"
                )
    regions = [_displaced(piece, embedded) for piece in pieces]
    check_regions(regions, [piece.name for piece in pieces])
    return regions


def _displaced(piece: Piece, embedded: Sequence[Piece]) -> Region:
    own = piece.envelope
    # An embedded piece yields only to one wholly inside it; any other overlap is an accident.
    cuts = [
        part
        for other in embedded
        if other.envelope is not own
        for part in shapely.get_parts(other.envelope)
        if own is None or (lies_within(part, own) and not lies_within(own, part))
    ]
    if not cuts:
        return piece.region
    rest = without(piece.region.polygon, shapely.union_all(cuts))
    if rest.is_empty:
        raise InputError(f"nothing is left of {piece.name}: an embedded region takes all its place")
    return _reshaped(piece.region, rest)


def _reshaped(region: Region, polygon: Any) -> Region:
    return Region(region.material, polygon, initial_strain=region.initial_strain)
