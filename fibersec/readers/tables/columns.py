"""The columns of a member table that describe the member. No method sees any other."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Ge, Le

from fibersec.errors import InputError
from fibersec.parameters.base import Parameters, fields_of, is_required, measures_of
from fibersec.quantities import (
    Fraction,
    Length,
    LengthOrZero,
    Modulus,
    Strain,
    Stress,
    StressOrZero,
    Unit,
)
from fibersec.readers.tables.headings import Column, Layout
from fibersec.readers.tables.type_names import BAR_CHOICES, is_frp, is_steel

_Area = Annotated[float, Unit("mm^2"), Ge(0)]

RING_BARS = 24
"""Enough to stand for a ring of bars whose number is not known."""
_FEWEST_IN_RING = 5
"""With fewer bars, the strength depends on how the ring is turned, which a table does not say."""
_BARS_PER_RADIUS = 5.5
"""Bars touch if there are 2 pi of them for each diameter in the ring's radius."""


@dataclass(frozen=True, kw_only=True)
class Columns(Parameters):
    """One row. A zero stands for none where that can only be its meaning."""

    shape: Literal["R", "T", "I", "C"] = "R"
    b_mm: Length
    h_mm: Length
    bf_mm: LengthOrZero | None = None
    hf_mm: LengthOrZero | None = None
    a_mm: Length | None = None
    compression_kn: Annotated[float, Unit("kN")] = 0.0
    load_plate_mm: LengthOrZero | None = None
    support_plate_mm: LengthOrZero | None = None
    as_mm2: _Area | None = None
    d_mm: LengthOrZero | None = None
    as_top_mm2: _Area | None = None
    d_top_mm: LengthOrZero | None = None
    as_side_mm2: _Area | None = None
    bar_dia_mm: Length | None = None
    cover_mm: LengthOrZero | None = None
    fy_mpa: StressOrZero | None = None
    fu_mpa: Stress | None = None
    es_mpa: Modulus | None = None
    rho_v: Fraction | None = None
    fyv_mpa: StressOrZero | None = None
    s_mm: LengthOrZero | None = None
    rho_h: Fraction | None = None
    fyh_mpa: StressOrZero | None = None
    fc_mpa: Stress
    fcu_mpa: Stress | None = None
    ft_split_mpa: Stress | None = None
    ec_mpa: Modulus | None = None
    ag_mm: LengthOrZero | None = None
    vf: Fraction | None = None
    lf_mm: LengthOrZero | None = None
    df_mm: LengthOrZero | None = None
    fr1_mpa: StressOrZero | None = None
    fr3_mpa: StressOrZero | None = None
    ft_cr_mpa: Stress | None = None
    ft_loc_mpa: Stress | None = None
    eps_t_loc: Strain | None = None
    hogging: bool = False
    ap_mm2: _Area | None = None
    dp_mm: LengthOrZero | None = None
    fpe_mpa: StressOrZero | None = None
    fpu_mpa: StressOrZero | None = None
    fpy_mpa: StressOrZero | None = None
    ep_mpa: StressOrZero | None = None
    tendon_slope: Annotated[float, Unit(""), Ge(-0.5), Le(0.5)] | None = None
    bar_type: str = ""
    stirrup_type: str = ""
    fuv_mpa: StressOrZero | None = None
    ev_mpa: StressOrZero | None = None
    fibre_type: str = ""
    fy_top_mpa: StressOrZero | None = None

    def __post_init__(self) -> None:
        self._check_bars()
        self._check_stirrups()
        self._check_tendons()
        self._needs("rho_h", "fyh_mpa", "d_mm")
        if self.hogging or not self.d_mm:
            self._needs("as_top_mm2", "d_top_mm")
        flanged = self.shape in ("T", "I")
        if flanged and not (self.bf_mm and self.hf_mm):
            raise InputError(f"missing bf_mm or hf_mm, which shape {self.shape} needs")
        if not flanged and self.hf_mm and (self.bf_mm or 0.0) > self.b_mm:
            raise InputError(f"a flange is given, but the shape is {self.shape}; write T or I")
        if self.shape == "C" and self.b_mm != self.h_mm:
            raise InputError("b_mm and h_mm must both be the diameter of a circle")
        if self.d_mm and not self.h_mm / 2 < self.d_mm < self.h_mm:
            raise InputError(f"d_mm ({self.d_mm:g}) must lie between h_mm / 2 and h_mm")
        if self.as_top_mm2 and (self.d_top_mm or 0.0) >= self.h_mm / 2:
            raise InputError("d_top_mm must be less than h_mm / 2")
        top_tendons = self.ap_mm2 and (self.dp_mm or 0.0) < self.h_mm / 2
        if self.hogging and self.shape != "C" and not (self.as_top_mm2 or top_tendons):
            raise InputError("missing as_top_mm2, which is the tension steel of a hogging member")

    @property
    def bar_area(self) -> float:
        """Of the bottom, top and side bars."""
        return (self.as_mm2 or 0.0) + (self.as_top_mm2 or 0.0) + (self.as_side_mm2 or 0.0)

    @property
    def bars_in_ring(self) -> int | None:
        """For shape C: how many bars of `bar_dia_mm` make `as_mm2`, if they can form a ring."""
        if not (self.as_mm2 and self.d_mm and self.bar_dia_mm):
            return None
        count = round(self.as_mm2 / (math.pi * self.bar_dia_mm**2 / 4))
        most = _BARS_PER_RADIUS * (self.d_mm - self.h_mm / 2) / self.bar_dia_mm
        return count if _FEWEST_IN_RING <= count < most else None

    def _needs(self, given: str, *needed: str) -> None:
        if getattr(self, given) and (missing := [n for n in needed if not getattr(self, n)]):
            raise InputError(f"missing {', '.join(missing)}, which {given} needs")

    def _check_bars(self) -> None:
        if self.ap_mm2 and not self.bar_area:
            return
        if self.as_mm2 is None and not self.ap_mm2:
            raise InputError("missing as_mm2")
        if not self.d_mm and (self.as_mm2 or self.as_side_mm2 or not self.ap_mm2):
            raise InputError("missing d_mm")
        self._check_strength("bar_type", "fy_mpa", "fu_mpa", "es_mpa")

    def _check_stirrups(self) -> None:
        if self.rho_v:
            self._check_strength("stirrup_type", "fyv_mpa", "fuv_mpa", "ev_mpa", given="rho_v")

    def _check_strength(self, kind: str, fy: str, fu: str, modulus: str, given: str = "") -> None:
        """Steel needs a yield stress, and FRP a tensile strength and a modulus."""
        text, yields = getattr(self, kind), getattr(self, fy)
        if is_frp(text):
            if yields:
                raise InputError(f"FRP does not yield: leave {fy} empty, and give {fu}")
            if missing := [name for name in (fu, modulus) if not getattr(self, name)]:
                raise InputError(f"missing {', '.join(missing)}, which {kind} {text} needs")
        elif not yields:
            if text and not is_steel(text):
                raise InputError(f"{kind} {text!r} is not known; {BAR_CHOICES}")
            cause = f", which {given} needs" if given else ""
            hint = f"; for FRP, give {kind}" if getattr(self, fu) and not text else ""
            raise InputError(f"missing {fy}{cause}{hint}")

    def _check_tendons(self) -> None:
        if self.ap_mm2 is None:
            self._needs("fpe_mpa", "ap_mm2")
        if not self.ap_mm2:
            return
        self._needs("ap_mm2", "dp_mm", "fpu_mpa")
        if self.fpe_mpa is None:
            raise InputError("missing fpe_mpa, which ap_mm2 needs; write 0 for unstressed strands")
        if self.fpe_mpa >= (self.fpy_mpa or self.fpu_mpa or 0.0):
            limit = "fpy_mpa" if self.fpy_mpa else "fpu_mpa"
            raise InputError(f"fpe_mpa ({self.fpe_mpa:g}) must be less than {limit}")
        depth = self.dp_mm or 0.0
        if depth >= self.h_mm:
            raise InputError(f"dp_mm ({depth:g}) must be less than h_mm")
        if self.shape == "C" and (depth <= self.h_mm / 2 or self.tendon_slope):
            raise InputError(
                "for shape C the strands lie on a ring, so dp_mm must exceed h_mm / 2, "
                "and there is no tendon_slope"
            )


TESTED_SHEAR = "v_test_kn"
RATIOS = {"rho_l": "as_mm2", "rho_top": "as_top_mm2", "a_d": "a_mm"}
"""Each with the column that it can replace."""
_ALIASES = {
    "b_mm": ("bw", "web_width", "width"),
    "h_mm": ("height", "overall_depth", "total_depth"),
    "d_mm": ("h0", "d_eff", "effective_depth"),
    "a_mm": ("shear_span",),
    "a_d": ("a/h0", "M/Vd", "a_over_d", "shear_span_ratio", "span_ratio"),
    "as_mm2": ("Asl", "As1"),
    "rho_l": ("rho", "rho_sl", "rho_long", "steel_ratio"),
    "as_top_mm2": ("As'", "As2", "Asc", "As_comp"),
    "rho_top": ("rho'", "rho_l'", "rho_comp"),
    "d_top_mm": ("d'",),
    "fy_mpa": ("fyl", "fsy"),
    "fy_top_mpa": ("fy'", "fyl'"),
    "rho_v": ("rho_sv", "rho_sw", "stirrup_ratio"),
    "fyv_mpa": ("fyw", "fyt"),
    "fc_mpa": ("fcm", "fc_cyl"),
    TESTED_SHEAR: ("Vexp", "Vu_exp", "Vu_test"),
}
# Each of these has another meaning too. Were one passed over in silence, the member would lose its
# load or its steel.
_MISTAKEN = {
    "compression_kn": (
        "axial",
        "axial_force",
        "axial_load",
        "n",
        "nu",
        "ned",
        "p",
        "tension",
        "axial_tension",
    ),
    "a_d": ("lambda", "\N{GREEK SMALL LETTER LAMDA}", "a/h", "av/d"),
    "rho_l": ("rho_w", "rho_t", "rho_s", "rho_g", "rho_tot", "rho_total"),
    "rho_v": ("rho_w", "rho_t", "rho_s", "av", "asv", "asw"),
    "h_mm": ("depth",),
    "fc_mpa": ("fck",),
    "ap_mm2": ("aps", "apt", "a_strand", "strand_area", "tendon_area"),
    "fpe_mpa": ("fse", "sigma_pe"),
    "fibre_type": ("fiber_type",),
    TESTED_SHEAR: ("vu", "v_max", "v_ult"),
}
_REMARKS = {
    "compression_kn": ", in which compression is positive",
    "rho_l": ", which is the tension steel alone over b d",
    "rho_v": ", which is the stirrups alone (for the tension steel, use 'rho_l')",
    "a_d": ", which is the shear span M/V over d",
}
_SAME_WITH_PRIME = ("fc_mpa", "fcu_mpa", "ft_split_mpa", "ft_cr_mpa", "ec_mpa", "bf_mm", "hf_mm")
_TENDONS = ("dp_mm", "fpe_mpa", "fpu_mpa", "fpy_mpa", "ep_mpa", "tendon_slope")
_ONLY_WITH = {
    "ap_mm2": _TENDONS[:3],
    **dict.fromkeys(_TENDONS, ("ap_mm2",)),
    **dict.fromkeys(("fuv_mpa", "ev_mpa"), ("stirrup_type",)),
}
_REQUIRED_UNLESS = {
    "as_mm2": ("ap_mm2", "rho_l"),
    "d_mm": ("ap_mm2",),
    "fy_mpa": ("ap_mm2", "bar_type"),
}
WORDS = ("hogging", "bar_type", "stirrup_type", "fibre_type")
"""The columns that `Columns` takes as they are written."""
_TEXT = ("id", "source", "shape", "failure", "assumed", *WORDS)


def _column(name: str, unit: str | None = None, required: bool = False) -> Column:
    return Column(
        name,
        unit,
        required or name in _REQUIRED_UNLESS,
        _MISTAKEN.get(name, ()),
        is_text=name in _TEXT,
        remark=_REMARKS.get(name, ""),
        only_with=_ONLY_WITH.get(name, ()),
        unless=_REQUIRED_UNLESS.get(name, ()),
        aliases=_ALIASES.get(name, ()),
        prime_matters=name not in (*_SAME_WITH_PRIME, *_TEXT),
        instead_of=RATIOS.get(name, ""),
    )


LAYOUT = Layout(
    [
        *(
            _column(name, own.unit, is_required(fields_of(Columns)[name]))
            for name, own in measures_of(Columns).items()
        ),
        *(_column(name, "") for name in RATIOS),
        _column(TESTED_SHEAR, "kN"),
        *map(_column, _TEXT),
    ]
)
