"""The width of cracks under service loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Literal, NamedTuple

from annotated_types import Ge, Le

from fibersec import InputError, Material, Member, NoSolutionError, Result, Section, section_fields
from fibersec.quantities import Fraction, Positive, Unit
from fibersec_materials.elastic import Elastic
from fibersec_methods.bending.base import UNITS
from fibersec_methods.bending.crack_width import formulas
from fibersec_methods.bending.crack_width.concrete import (
    Concrete,
    ServiceConcrete,
    is_concrete,
    with_concrete,
)
from fibersec_methods.bending.crack_width.tension_zone import Bar, TensionZone, tension_zones
from fibersec_methods.bending.elastic_section import linear
from fibersec_methods.bending.load_checks import FORCES, Forces, Response
from fibersec_methods.bending.loaded_section import LoadedSection, Service
from fibersec_methods.common.materials import is_tendon, modulus_of

_LISTED = ("cracked", "steel_stress", "crack_width")
_STRAND_BOND = 0.6
"""xi of pretensioned strand, from table 6.2 of EN 1992-1-1."""
_LEAST_STEEL_MODULUS = 180_000.0
_ASKEW = math.sin(math.radians(2.0))
"""A neutral axis that is turned further than this from x and from y is inclined."""
_MC2010_COVER = 75.0


class _Sections(NamedTuple):
    """One section, with the laws that each step needs."""

    given: Section
    cracked: Section
    uncracked: Sequence[Section]
    """Before creep, and after it."""


class _Crack(NamedTuple):
    values: dict[str, float]
    warnings: list[str]


@dataclass(frozen=True)
class CrackWidth(Service):
    """The design crack width under service loads, by EN 1992-1-1:2004 or Model Code 2010."""

    citation = "EN 1992-1-1:2004, 7.3.4; fib Model Code 2010, 7.6.4.4 and 7.7.4"
    example = {"moment_x": 8e7}
    units = {
        **UNITS,
        **dict.fromkeys(["crack_width", "cracked_width", "crack_spacing", "cover"], "mm"),
        **dict.fromkeys(["neutral_axis_depth", "bar_diameter", "bar_spacing"], "mm"),
        "surface_crack_width": "mm",
        "steel_stress": "MPa",
        "effective_area": "mm^2",
    }
    main_values = (
        "crack_width",
        "cracked_width",
        "utilisation",
        "governing_load",
        "crack_spacing",
        "steel_stress",
    )

    code: Literal["ec2-2004", "mc2010"] = "ec2-2004"
    """The design code. Only `mc2010` includes the effect of fibres."""
    width_limit: Annotated[float, Unit("mm"), Ge(0.01), Le(5)] | None = None
    """Maximum allowed crack width. Without it, the width is calculated but not checked."""
    duration: Literal["long", "short"] = "long"
    """Duration of the load. It affects the tension stiffening, but not the creep."""
    precracked: bool = False
    """Whether an earlier load or restraint has cracked the section already."""
    tendon_bond: Annotated[Fraction, Ge(0.15)] | None = None
    """Ratio xi of the bond strength of tendons to that of ribbed bars; 0.6 if not given."""
    k1: Positive | None = None
    """For `ec2-2004`: the bond factor. By default 0.8, or 1.6 if the tension zone has only tendons.
    Give 1.6 for plain bars."""
    k3: Positive | None = None
    """For `ec2-2004`: the factor on the cover; 3.4 if not given."""
    k4: Positive | None = None
    """For `ec2-2004`: the factor on the bond term; 0.425 if not given."""
    shrinkage_strain: Annotated[float, Unit(""), Ge(0), Le(0.005)] | None = None
    """For `mc2010` under long-term load: the free shrinkage strain, as a positive number."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.code != "ec2-2004" and (self.k1 or self.k3 or self.k4):
            raise InputError('k1, k3 and k4 are for code = "ec2-2004"')
        if self.shrinkage_strain and (self.code, self.duration) != ("mc2010", "long"):
            raise InputError('shrinkage_strain is for code = "mc2010" and duration = "long"')

    def run(self, member: Member) -> Result:
        section = member.section
        concretes = [region.material for region in section.regions if is_concrete(region.material)]
        if not concretes:
            raise InputError("no region is concrete; give the concrete fc, or modulus and ft_cr")
        warnings = [note for own in concretes for note in Concrete(own, self.code).warnings()]
        stretch = 1.0 + self.creep_coefficient

        def cracked(material: Material) -> ServiceConcrete:
            own = Concrete(material, self.code)
            return ServiceConcrete(own.modulus / stretch, own.fibre_stress)

        def uncracked(stretch: float, own: Material) -> Elastic:
            if is_concrete(own):
                return Elastic(Concrete(own, self.code).modulus / stretch)
            return Elastic(modulus_of(own))

        elastic = [linear(section, partial(uncracked, own)) for own in sorted({1.0, stretch})]
        sections = _Sections(section, with_concrete(section, cracked), elastic)
        respond = partial(self._respond, sections)
        return self._under_loads(member, respond, [*warnings, *self._caveats(section)])

    def _respond(self, sections: _Sections, forces: Forces) -> Response:
        # Linear concrete never crushes, so only the given laws show that the load is too much.
        LoadedSection(sections.given, forces)
        is_cracked = self.precracked or self._cracks(sections, forces)
        values: dict[str, Any] = dict(zip(FORCES, forces, strict=True))
        values |= {"cracked": is_cracked, "crack_width": 0.0}
        try:
            loaded = LoadedSection(sections.cracked, forces)
        except NoSolutionError:
            if is_cracked:
                raise
            warning = "the load does not crack the section, which could not carry it once cracked"
            used = 0.0 if self.width_limit else None
            return Response(Result(values, warnings=[warning]), used, "uncracked", _LISTED)

        regions = [region for region in sections.given.regions if is_concrete(region.material)]
        found = [self._crack(zone) for zone in tension_zones(loaded, regions)]
        crack = max(found, key=lambda own: own.values["crack_width"], default=_Crack({}, []))
        warnings, note = crack.warnings, ""
        if is_cracked:
            values |= loaded.neutral_axis | crack.values
            if not found and not self.precracked:
                warnings = [
                    "only concrete inside the section cracks, and the width of those cracks is "
                    "not calculated"
                ]
        elif found:
            values["cracked_width"], note = crack.values["crack_width"], "uncracked"
            warnings = [
                "the load does not crack the section, so the width is zero; if a larger load or "
                "restraint has cracked it, give precracked = true"
            ]
        used = values["crack_width"] / self.width_limit if self.width_limit else None
        if is_cracked and _yields(loaded):
            used, note = math.inf, "the bars yield"
            warnings.append(
                "the bars yield, so the formulas are not valid and the cracks stay open"
            )
        fields = section_fields(loaded.path.fibres, 1, loaded.state.fibre_state)
        result = Result(values, warnings=warnings, fields=fields if is_cracked else None)
        return Response(result, used, note, _LISTED, values["crack_width"])

    def _cracks(self, sections: _Sections, forces: Forces) -> bool:
        for section in sections.uncracked:
            loaded = LoadedSection(section, forces)
            for given, region in zip(sections.given.regions, section.regions, strict=True):
                if is_concrete(given.material):
                    stress = region.material.first_stress(max(loaded.strains(region)))
                    if stress > Concrete(given.material, self.code).tensile_strength:
                        return True
        return False

    def _crack(self, zone: TensionZone) -> _Crack:
        warnings = []
        if min(abs(zone.outward)) > _ASKEW:
            warnings.append(
                "the neutral axis is inclined, which the code does not cover; depths and the "
                "effective area are taken at right angles to it"
            )
        if not zone.bars:
            warnings.append(
                "a face in tension has no bars; its crack width is the strain at the face times "
                "1.3 (h - x), after eq. 7.14 of EN 1992-1-1"
            )
            spacing = formulas.ec2_free_spacing(zone.tension_depth)
            return _Crack(_width(spacing, zone.face_strain), warnings)

        concrete = Concrete(zone.region.material, self.code)
        tie, is_long_term = self._tie(zone, concrete), self.duration == "long"
        if self.code == "ec2-2004":
            strain = formulas.ec2_strain(tie, is_long_term)
            values = _width(self._ec2_spacing(zone, tie, warnings), strain)
        else:
            shrinkage = self.shrinkage_strain or 0.0
            values = _width(*formulas.mc2010(tie, is_long_term, concrete.fibre_stress, shrinkage))
            outward = zone.face_strain * tie.modulus / tie.stress
            values["surface_crack_width"] = values["crack_width"] * outward
            if tie.cover > _MC2010_COVER:
                warnings.append(f"the formula is for a cover of up to {_MC2010_COVER:g} mm")
            if not zone.is_spaced_within(formulas.ec2_bar_spacing_limit(tie)):
                warnings.append("the bars are far apart, so cracks between them are wider")
        values |= {"steel_stress": tie.stress, "effective_area": zone.effective_area}
        values |= {"effective_ratio": tie.ratio, "cover": tie.cover}
        values |= {"bar_diameter": tie.diameter, "bar_spacing": zone.spacing}
        return _Crack(values, warnings)

    def _tie(self, zone: TensionZone, concrete: Concrete) -> formulas.Tie:
        """Eq. 7.5, 7.10 and 7.12 of EN 1992-1-1."""
        ribbed = [bar for bar in zone.bars if not bar.is_tendon]
        largest = max((bar.diameter for bar in ribbed), default=None)

        def bonded_area(bar: Bar) -> float:
            xi = (self.tendon_bond or _STRAND_BOND) * (largest or bar.diameter) / bar.diameter
            return bar.bars.bar_area * (xi if bar.is_tendon else 1.0)

        sized = ribbed or zone.bars
        perimeters = sum(bar.bars.bar_area / bar.diameter for bar in sized)
        outermost = max(zone.bars, key=lambda bar: (bar.strain, modulus_of(bar.bars.material)))
        modulus = modulus_of(outermost.bars.material)
        return formulas.Tie(
            stress=modulus * outermost.strain,
            modulus=modulus,
            modular_ratio=modulus / concrete.modulus,
            ratio=sum(map(bonded_area, zone.bars)) / zone.effective_area,
            diameter=sum(bar.bars.bar_area for bar in sized) / perimeters,
            cover=zone.cover,
            tensile_strength=concrete.tensile_strength,
        )

    def _ec2_spacing(self, zone: TensionZone, tie: formulas.Tie, warnings: list[str]) -> float:
        k1 = self.k1 or (1.6 if all(bar.is_tendon for bar in zone.bars) else 0.8)
        k2 = formulas.ec2_distribution(zone.face_strain, zone.far_strain)
        close = formulas.ec2_spacing(tie, k1, k2, self.k3 or 3.4, self.k4 or 0.425)
        if zone.is_spaced_within(formulas.ec2_bar_spacing_limit(tie)):
            return close
        free = formulas.ec2_free_spacing(zone.tension_depth)
        wide = (
            "the bars are more than 5 (c + diameter / 2) apart, so the crack spacing is 1.3 (h - x)"
        )
        warnings.append(
            f"{wide}; eq. 7.11 for closer bars would give wider cracks"
            if close > free
            else f"Note: {wide}"
        )
        return free

    def _caveats(self, section: Section) -> Iterator[str]:
        if self.code == "mc2010":
            yield "the crack width of Model Code 2010 has not been checked against a source"
            if self.duration == "long" and self.shrinkage_strain is None:
                yield (
                    "shrinkage is left out, although it would widen the cracks; give "
                    "shrinkage_strain"
                )
        if self.tendon_bond is None and any(map(is_tendon, section.bars)):
            yield f"Assumed: tendon_bond = {_STRAND_BOND}, as for pretensioned strand"
        if any(bars.diameter is None for bars in section.bars):
            yield "Assumed: bars without a diameter are single round bars of their area"
        if any(modulus_of(bars.material) < _LEAST_STEEL_MODULUS for bars in section.bars):
            yield "the formulas assume the bond of steel, but some bars have a lower modulus"


def _width(spacing: float, strain: float) -> dict[str, float]:
    return {"crack_width": spacing * strain, "crack_spacing": spacing, "strain_difference": strain}


def _yields(loaded: LoadedSection) -> bool:
    for bars in loaded.section.bars:
        material, strain = bars.material, max(loaded.strains(bars))
        if strain > material.law.limits.yielding:
            return True
        if material.first_stress(strain) > (material.fy or math.inf):
            return True
    return False
