"""A section as OpenSeesPy source.

Only numbers and escaped text are written, so no name can become code.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from annotated_types import Gt

from fibersec.errors import InputError, located
from fibersec.export.sampled_curve import sampled_curve
from fibersec.laws.uniaxial import HistoryLaw
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.model.section import Section
from fibersec.parameters.base import Parameters
from fibersec.quantities import Count, Unit
from fibersec.solvers.mesh.fibres import cut, cut_grid

_BAR_MARGIN, _REGION_MARGIN = 1.001, 1.1
"""Where fibersec stops at a limit, the material fails at this multiple of it.

With less, a trial step in OpenSees can settle on a false equilibrium in which some strips failed.
"""
_NO_LIMIT = 1e16
"""OpenSees' own default."""
_SPALLING_REFINEMENT = 4
"""OpenSees drops a whole strip at once, where fibersec drops only the part beyond the limit."""
_HEADER = """\
# A fibre section from fibersec, in N, mm and MPa. Tension is positive.
# Run this after ops.model("basic", "-ndm", {ndm}, "-ndf", {ndf}).
# The member's axis passes through the reference point (x0, y0) = ({x0:.10g}, {y0:.10g}).
# Local y = y - y0 and local z = x0 - x, so Mz is moment_x and My is moment_y.
# fibersec stops at the first strain limit. Here, materials fail a little after their limits.
import openseespy.opensees as ops
"""


@dataclass(frozen=True)
class _Options(Parameters):
    ndm: Literal[2, 3]
    torsional_stiffness: Annotated[float, Unit("N mm^2"), Gt(0)] | None
    section_tag: Count
    material_tag: Count

    def __post_init__(self) -> None:
        if (self.ndm == 3) != (self.torsional_stiffness is not None):
            raise InputError("give torsional_stiffness (GJ) with ndm = 3, and only then")


def to_opensees(
    section: Section,
    *,
    ndm: Literal[2, 3] = 2,
    torsional_stiffness: float | None = None,
    section_tag: int = 1,
    material_tag: int = 1,
) -> str:
    """Return OpenSeesPy code that defines the materials and the fibre section, in N and mm.

    - `ndm` is the dimension of the model, 2 or 3. In 2D the section bends about x.
    - `torsional_stiffness` is GJ in N mm^2. It is required in 3D, and not allowed in 2D.
    - `section_tag` is the tag of the section. The materials are numbered from `material_tag`.
    """
    if not isinstance(section, Section):
        raise InputError(f"to_opensees takes a Section (got {type(section).__name__})")
    options = _Options(ndm, torsional_stiffness, section_tag, material_tag)
    materials, fibres = _Materials(options.material_tag), []
    parts: tuple[Region | Bars, ...] = (*section.regions, *section.bars)
    for index, part in enumerate(parts):
        material = section.materials[section.materials.index(part.material)]
        margin = _REGION_MARGIN if isinstance(part, Region) else _BAR_MARGIN
        for u, v, area, initial in _fibres(section, index, options.ndm):
            tag = materials.tag_of(material, initial, 1.0 if material.spalls else margin)
            fibres.append(_call("fiber", v, -u if options.ndm == 3 else 0.0, area, tag))
    torsion = ("-GJ", options.torsional_stiffness) if options.ndm == 3 else ()
    x0, y0 = section.origin
    lines = [_HEADER.format(ndm=options.ndm, ndf=3 * (options.ndm - 1), x0=x0, y0=y0)]
    lines += [*materials.lines, f"# The next free material tag is {materials.next_tag}.", ""]
    if options.ndm == 2 and not cut(section).is_balanced:
        lines.append("# The section is not symmetric. In 2D its neutral axis stays parallel to x.")
    if section.bars and section.bars_displace:
        lines.append("# The areas are net of the bars.")
    lines.append(_call("section", "Fiber", options.section_tag, *torsion, "-noCentroid"))
    return "\n".join([*lines, *fibres, ""])


def _fibres(section: Section, part: int, ndm: int) -> list[list[float]]:
    """The u, v, area and initial strain of each fibre of one region or set of bars."""
    spalls = part < len(section.regions) and section.regions[part].material.spalls
    layers = section.layers * (_SPALLING_REFINEMENT if spalls else 1)
    mesh = cut(section, 0.0, layers) if ndm == 2 else cut_grid(section)
    block = mesh.blocks[part]
    rows: list[list[float]] = mesh.table[:, block.start : block.stop].T.tolist()
    return rows


class _Materials:
    """Each curve is defined once, and wrapped once for each initial strain."""

    def __init__(self, first_tag: int) -> None:
        self.lines: list[str] = []
        self.next_tag = first_tag
        self._curves: dict[tuple[int, bool], int] = {}
        self._wrapped: dict[tuple[int, str, float], int] = {}

    def tag_of(self, material: Material, initial: float, margin: float) -> int:
        # A law need not be hashable.
        if (key := (id(material), _literal(initial), margin)) not in self._wrapped:
            tag, limits = self._curve(material, bool(initial)), material.law.limits
            if initial:
                tag = self._add("InitStrainMaterial", tag, initial)
            if min(limits.crushing, limits.rupture) < math.inf:
                # Outermost, or an initial strain that the section relieves would break the fibre.
                least = max(-margin * limits.crushing - initial, -_NO_LIMIT)
                most = min(margin * limits.rupture - initial, _NO_LIMIT)
                tag = self._add("MinMax", tag, "-min", least, "-max", most)
            self._wrapped[key] = tag
        return self._wrapped[key]

    def _curve(self, material: Material, is_strained: bool) -> int:
        law = material.law
        has_history = isinstance(law, HistoryLaw)
        # OpenSees would remember the initial strain as a load, which fibersec does not.
        must_sample = has_history and is_strained
        if (key := (id(material), must_sample)) in self._curves:
            return self._curves[key]
        # A subclass may have changed the curve, so only a law's own class can name its equal.
        native = law.opensees_material if "opensees_material" in vars(type(law)) else None
        self.lines.append(f"# {material.name!a}, with the law {type(law).__name__!a}")
        self.lines += [f"# {warning!a}" for warning in law.warnings]
        if not has_history:
            self.lines.append("# As in fibersec, it unloads along its loading curve.")
        if native is None or must_sample:
            if has_history:
                self.lines.append("# HISTORY IS LOST: this is its first loading, not for cycles.")
            with located(f"material {material.name!r}"):
                strains, stresses = sampled_curve(material)
            native = ("ElasticMultiLinear", 0.0, "-strain", *strains, "-stress", *stresses)
        self._curves[key] = self._add(*native)
        return self._curves[key]

    def _add(self, kind: Any, *arguments: Any) -> int:
        self.lines.append(_call("uniaxialMaterial", kind, self.next_tag, *arguments))
        self.next_tag += 1
        return self.next_tag - 1


def _call(command: str, *arguments: Any) -> str:
    return f"ops.{command}({', '.join(map(_literal, arguments))})"


def _literal(value: Any) -> str:
    if isinstance(value, str):
        return ascii(value)
    return str(int(value)) if isinstance(value, int) else repr(float(f"{value:.12g}") + 0.0)
