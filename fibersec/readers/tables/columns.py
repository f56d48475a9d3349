"""The columns of a member table that describe the member. No method sees any other."""

from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Ge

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

_Area = Annotated[float, Unit("mm^2"), Ge(0)]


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
    as_mm2: _Area
    d_mm: Length
    as_top_mm2: _Area | None = None
    d_top_mm: LengthOrZero | None = None
    as_side_mm2: _Area | None = None
    bar_dia_mm: Length | None = None
    cover_mm: LengthOrZero | None = None
    fy_mpa: Stress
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

    def __post_init__(self) -> None:
        needs = {"rho_v": "fyv_mpa", "rho_h": "fyh_mpa", "as_top_mm2": "d_top_mm"}
        for given, needed in needs.items():
            if getattr(self, given) and not getattr(self, needed):
                raise InputError(f"missing {needed}, which {given} needs")
        flanged = self.shape in ("T", "I")
        if flanged and not (self.bf_mm and self.hf_mm):
            raise InputError(f"missing bf_mm or hf_mm, which shape {self.shape} needs")
        if not flanged and self.hf_mm and (self.bf_mm or 0.0) > self.b_mm:
            raise InputError(f"a flange is given, but the shape is {self.shape}; write T or I")
        if self.shape == "C" and self.b_mm != self.h_mm:
            raise InputError("b_mm and h_mm must both be the diameter of a circle")
        if not self.h_mm / 2 < self.d_mm < self.h_mm:
            raise InputError(f"d_mm ({self.d_mm:g}) must lie between h_mm / 2 and h_mm")
        if self.as_top_mm2 and (self.d_top_mm or 0.0) >= self.h_mm / 2:
            raise InputError("d_top_mm must be less than h_mm / 2")
        if self.hogging and self.shape != "C" and not self.as_top_mm2:
            raise InputError("missing as_top_mm2, which is the tension steel of a hogging member")


TESTED_SHEAR = "v_test_kn"
# Were one of these passed over, the member would quietly lose its load or its steel.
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
    "rho_v": ("rho_sv", "rho_w", "rho_t", "stirrup_ratio", "av", "asv", "asw"),
    "as_top_mm2": ("as2", "asc", "as_comp"),
    "b_mm": ("bw", "width"),
    "h_mm": ("height",),
    "d_mm": ("h0",),
    "fc_mpa": ("fck", "fcm"),
    TESTED_SHEAR: ("v_exp",),
}
_REMARKS = {"compression_kn": ", in which compression is positive"}
_TEXT = ("id", "source", "shape", "failure", "assumed", "hogging")
LAYOUT = Layout(
    [
        *(
            Column(
                name,
                own.unit,
                is_required(fields_of(Columns)[name]),
                _MISTAKEN.get(name, ()),
                remark=_REMARKS.get(name, ""),
            )
            for name, own in measures_of(Columns).items()
        ),
        Column(TESTED_SHEAR, "kN", mistaken=_MISTAKEN[TESTED_SHEAR]),
        *(Column(name, is_text=True) for name in _TEXT),
    ]
)
