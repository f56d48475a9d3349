"""Which membrane law suits what is known of a material."""

from collections.abc import Mapping
from dataclasses import fields
from functools import lru_cache
from typing import Any

from fibersec import InputError, Law, Material, MembraneLaw
from fibersec_materials.membranes.composed import ComposedLaw
from fibersec_materials.membranes.fibre_concrete import FibreConcrete
from fibersec_materials.membranes.mcft import Mcft
from fibersec_materials.membranes.uhpc import Uhpc
from fibersec_materials.membranes.uncoupled import Uncoupled
from fibersec_materials.membranes.von_mises import VonMises


def has_fibres(concrete: Material) -> bool:
    """Whether any of its properties says so."""
    return any((concrete.vf, concrete.fr1, concrete.fr3, concrete.ft_loc, concrete.eps_t_loc))


def concrete_membrane(facts: Mapping[str, Any]) -> ComposedLaw:
    """The law that makes use of the best tension data among the facts."""
    kind: Any = Mcft
    if "ft_loc" in facts or "eps_t_loc" in facts:
        kind = Uhpc
    elif facts.get("vf") or "fr1" in facts or "fr3" in facts:
        kind = FibreConcrete
    return _made(kind, **{f.name: facts[f.name] for f in fields(kind) if f.name in facts})


@lru_cache(maxsize=256)  # a law keeps its compiled loop, and members share few concretes
def _made(kind: Any, **parameters: Any) -> ComposedLaw:
    law: ComposedLaw = kind(**parameters)
    return law


def membrane_of(material: Material, **parameters: float) -> MembraneLaw:
    """The material's own membrane law, or else one chosen from its facts and `parameters`."""
    if material.membrane is not None:
        return material.membrane
    if material.fc is not None:
        return concrete_membrane(
            {**material.facts, "fibre_type": material.fibre_type, **parameters}
        )
    if material.fy is not None:
        return VonMises(material.fy, material.require("modulus"))
    if isinstance(material.law, Law):
        return Uncoupled(material.law)
    raise InputError(f"missing input: a membrane law, fc or fy for material {material.name!r}")
