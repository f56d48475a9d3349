"""A material: its laws, and the measured facts that theories ask for."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal, get_args

from annotated_types import Gt

from fibersec import plugins
from fibersec.errors import InputError, located, suggest
from fibersec.laws.membrane import MembraneLaw
from fibersec.laws.uniaxial import HistoryLaw, Law, UniaxialLaw
from fibersec.model.grades import find_grade
from fibersec.parameters.base import Parameters, build, fields_of
from fibersec.quantities import (
    Fraction,
    Length,
    LengthOrZero,
    Modulus,
    Strain,
    Stress,
    StressOrZero,
)

MembraneChoice = str | MembraneLaw | type[MembraneLaw] | Mapping[str, Any]
"""A membrane law, its name or its class, or a table of `law` and parameters."""
FibreType = Literal["hooked", "crimped", "straight", "synthetic"]
_SMALL_STRAIN = 1e-9
"""The secant to this strain is a law's initial modulus."""
INSIDE_LIMIT = 1 - 1e-13
"""A law may drop to zero at its limit, so it is asked at this share of that strain."""
_OF_GRADE = ("fc", "fcu", "fy")
"""The strengths that define a grade."""


@dataclass(frozen=True)
class Material(Parameters):
    """A stress-strain law with a name and material properties.

    A property that is not given is taken from the law's attribute of the same name, if it has one.
    """

    law: UniaxialLaw
    """The uniaxial stress-strain law."""
    name: str = ""
    """Name used in results and messages; the class name of the law if not given."""
    _: KW_ONLY
    membrane: MembraneLaw | None = None
    """The law in plane stress. If not given, shear methods choose one from the properties."""
    spalls: bool = False
    """If true, the stress is zero beyond the strain limit, and the analysis continues."""
    fc: Stress | None = None
    """Compressive strength of a cylinder or a prism."""
    fcu: Stress | None = None
    """Compressive strength of a cube."""
    ft_split: Stress | None = None
    """Splitting tensile strength."""
    modulus: Modulus | None = None
    """Modulus of elasticity."""
    ag: LengthOrZero | None = None
    """Maximum aggregate size."""
    vf: Fraction | None = None
    """Fibre volume fraction."""
    lf: Length | None = None
    """Fibre length."""
    df: Length | None = None
    """Fibre diameter."""
    fr1: StressOrZero | None = None
    """Residual flexural strength at a crack mouth opening of 0.5 mm (EN 14651)."""
    fr3: StressOrZero | None = None
    """Residual flexural strength at a crack mouth opening of 2.5 mm (EN 14651)."""
    ft_cr: Stress | None = None
    """Cracking stress in direct tension."""
    ft_loc: Stress | None = None
    """Direct tensile stress at crack localisation."""
    eps_t_loc: Strain | None = None
    """Tensile strain at crack localisation."""
    gamma_u: Annotated[Fraction, Gt(0)] | None = None
    """Fibre orientation factor of UHPC. It multiplies ft_cr, ft_loc and eps_t_loc."""
    fy: Stress | None = None
    """Yield stress."""
    fu: Stress | None = None
    """Tensile strength of reinforcement."""
    fibre_type: FibreType | None = None
    """Type of fibre: "hooked", "crimped" or "straight" for steel, or "synthetic"."""
    grade: str | None = None
    """A grade such as "C35/45". It sets the strengths, which are then characteristic values."""

    def __post_init__(self) -> None:
        values = vars(self)
        values["name"] = self.name or type(self.law).__name__
        for fact in FACTS:
            if values[fact] is None and isinstance(found := getattr(self.law, fact, None), float):
                values[fact] = found
        if self.grade is not None:
            self._take_grade()
        if self.fibre_type is None:
            own = getattr(self.law, "fibre_type", None)
            values["fibre_type"] = own if own in get_args(FibreType) else None
        if self.fy and self.fu and self.fu < self.fy:
            raise InputError(f"fu ({self.fu:g}) is less than fy ({self.fy:g})")
        if self.gamma_u and not (self.ft_loc or self.eps_t_loc):
            raise InputError("gamma_u reduces ft_loc and eps_t_loc, and neither is given")

    def _take_grade(self) -> None:
        values = vars(self)
        values["grade"], entry = find_grade(self.grade)
        for fact in (fact for fact in _OF_GRADE if fact in entry):
            if values[fact] is None:
                values[fact] = float(entry[fact])
            elif not math.isclose(values[fact], entry[fact]):
                raise InputError(
                    f"{fact} is {values[fact]:g}, but grade {self.grade} has the characteristic "
                    f"value {entry[fact]:g}: give either the grade, or a law with this strength"
                )

    @classmethod
    def of(
        cls, law: str | type[UniaxialLaw] | None = None, name: str = "", /, **values: Any
    ) -> "Material":
        """Make a material as in a case file, from the name of a law or from a `grade`.

        `values` are the parameters of the law and the material properties.
        """
        if law is None and values.get("grade") is None:
            raise InputError("give a law or a grade")
        law = law or find_grade(values["grade"])[1]["law"]
        kind = plugins.load(plugins.LAWS, law, UniaxialLaw) if isinstance(law, str) else law
        # A law may have fibre types or grades of its own, so one that takes them also checks them.
        keys = {*FACTS, "spalls", *({"fibre_type", "grade"} - fields_of(kind).keys())}
        membrane, known = values.pop("membrane", None), {*fields_of(kind), *keys}
        if "grade" in keys and values.get("grade") is not None:
            grade, entry = find_grade(values["grade"])
            name, values = name or grade, {k: v for k, v in entry.items() if k in known} | values
        for key in values.keys() - known:
            raise InputError(f"unknown key {key!r}. {suggest(key, {*known, 'membrane'})}")
        own = {key: value for key, value in values.items() if key in keys}
        material = cls(build(kind, accepted_by(kind, values)), name, **own)
        return material if membrane is None else material.with_membrane(membrane)

    def with_membrane(self, membrane: MembraneChoice) -> "Material":
        """Return a copy with a membrane law, whose missing parameters come from the properties."""
        with located("membrane"):
            options = dict(membrane) if isinstance(membrane, Mapping) else {"law": membrane}
            law = options.pop("law", None)
            if isinstance(law, str):
                law = plugins.load(plugins.LAWS, law, MembraneLaw)  # type: ignore[type-abstract]
            if isinstance(law, type) and issubclass(law, MembraneLaw):
                known: dict[str, Any] = {**self.facts, "uniaxial": self.law}
                if self.fibre_type:
                    known["fibre_type"] = self.fibre_type
                law = build(law, accepted_by(law, known) | options)
            elif options or not isinstance(law, MembraneLaw):
                raise InputError("give a name, or a table with `law` and its parameters")
        return replace(self, membrane=law)

    @property
    def facts(self) -> dict[str, float]:
        """The numeric material properties that are known, by name."""
        return {fact: value for fact in FACTS if (value := getattr(self, fact)) is not None}

    @property
    def bar_strength(self) -> float:
        """The usable tensile stress of reinforcement of this material.

        It is fy. Without fy, it is the stress of a law without history at its yield or rupture
        strain, whichever is smaller. Otherwise it is fu, or infinite if fu is not known.
        """
        if self.fy is not None:
            return self.fy
        limits = self.law.limits
        strain = min(limits.yielding, limits.rupture)
        if isinstance(self.law, Law) and math.isfinite(strain):
            return self.law.stress(strain * INSIDE_LIMIT)
        return self.fu or math.inf

    def first_stress(self, strain: float) -> float:
        """The stress on first loading to `strain`, or to the strain limit if that comes first."""
        law, limits = self.law, self.law.limits
        strain = min(max(strain, -INSIDE_LIMIT * limits.crushing), INSIDE_LIMIT * limits.rupture)
        history = (law.initial_history,) if isinstance(law, HistoryLaw) else ()
        return float(law.stress(strain, *history))  # type: ignore[attr-defined]

    @cached_property
    def initial_modulus(self) -> float:
        """`modulus`, or else the initial slope of the law in compression (in tension if zero)."""
        slopes = (self.first_stress(strain) / strain for strain in (-_SMALL_STRAIN, _SMALL_STRAIN))
        return self.modulus or next(filter(None, slopes), 0.0)

    def require(self, fact: str) -> float:
        """Return the material property named `fact`. Raise InputError if it is not known."""
        value: float | None = getattr(self, fact)
        if value is None:
            raise InputError(f"missing input: {fact} of material {self.name!r}")
        return value


_NOT_NUMBERS = ("law", "name", "membrane", "spalls", "fibre_type", "grade")
FACTS = tuple(name for name in fields_of(Material) if name not in _NOT_NUMBERS)


def accepted_by(cls: type, values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if key in fields_of(cls)}
