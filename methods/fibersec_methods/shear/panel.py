from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from fibersec import (
    Bars,
    Chart,
    CrackPattern,
    Fields,
    Floats,
    Frame,
    InputError,
    Material,
    Member,
    Method,
    PanelPath,
    Result,
)
from fibersec.quantities import Fraction, Length, SignedStress
from fibersec_materials.crack_spacing import ASSUMED_BAR, bar_diameter, spacing_at
from fibersec_materials.membranes.choice import membrane_of
from fibersec_materials.shear_defaults import ShearDefaults
from fibersec_methods.common.simple_member import refuse_initial_strain

_STRESSES = ("stress_x", "stress_y", "stress_xy", "stress_1", "stress_2")
_STEEL_STRESSES = ("steel_stress_x", "steel_stress_y")
_SQUARE = np.array([(0.0, 0.0, 0.0), (1000.0, 0.0, 0.0), (1000.0, 1000.0, 0.0), (0.0, 1000.0, 0.0)])


@dataclass(frozen=True)
class Panel(Method):
    """One reinforced membrane element under proportional in-plane stress, to failure.

    The section is a cut through the panel: its bars run along x, and its stirrups along y.
    """

    citation = "Vecchio and Collins (1986)"
    predicts_shear = False
    units = {
        **dict.fromkeys([*_STRESSES, *_STEEL_STRESSES], "MPa"),
        "angle": "deg",
        "largest_crack_width": "mm",
    }
    main_values = ("load_factor", "mode", "stress_xy", "angle", "largest_crack_width")

    stress_x: SignedStress = 0.0
    """Normal stress along x; tension is positive. `load_factor` scales all three stresses."""
    stress_y: SignedStress = 0.0
    """Normal stress along y; tension is positive."""
    stress_xy: SignedStress = 1.0
    """Shear stress."""
    ratio_x: Fraction | None = None
    """Reinforcement ratio along x. By default the area of the bars divided by the gross area."""
    ratio_y: Fraction | None = None
    """Reinforcement ratio along y; by default that of the stirrups. The material is that of the
    stirrups, or else that of the bars."""
    crack_spacing: Length | None = None
    """Crack spacing in both directions; estimated from the bar size and ratio if not given."""
    membrane: Any = None
    """A membrane law for the concrete: its name, or a table of `law` and parameters."""

    def __post_init__(self) -> None:
        if not (self.stress_x or self.stress_y or self.stress_xy):
            raise InputError("stress_x, stress_y and stress_xy are all zero")

    def run(self, member: Member) -> Result:
        if member.axial_force or member.prestress_force:
            raise InputError("a panel takes its load as stress_x, not as axial force or prestrain")
        refuse_initial_strain(member)
        concrete = member.concrete
        law = membrane_of(concrete.with_membrane(self.membrane) if self.membrane else concrete)
        along, across = self._steel(member)
        cracks, notes = self._cracks(member, along, across)
        path = PanelPath(law, along, across, cracks, (self.stress_x, self.stress_y, self.stress_xy))
        curves = path.curves()
        values = {"mode": path.mode, **{name: curve[path.peak] for name, curve in curves.items()}}
        loaded = "xy" if self.stress_xy else "x" if self.stress_x else "y"
        x, y = f"strain_{loaded}", f"stress_{loaded}"
        charts = [Chart(x, y, {"peak": (values[x], values[y])}), Chart("strain_1", "stress_1")]
        fields = Fields(len(curves[x]), partial(_frame, curves), [concrete.name])
        warnings, width = [*path.warnings, *notes], values["largest_crack_width"]
        if width > ShearDefaults().largest_opening(member):
            warnings.append(
                f"the cracks are {width:.3g} mm wide at the peak, which is past the opening at "
                "which layered-shear takes a section to fail; the strength may be too high"
            )
        return Result(values, curves, warnings, fields, charts=charts, main_step=path.peak)

    def _steel(self, member: Member) -> list[tuple[Material, float] | None]:
        bars, stirrups = member.section.bars, member.section.stirrups
        if any(other.material != bars[0].material for other in bars):
            raise InputError("a panel's bars must all be of one material")
        along = bars[0].material if bars else None
        area = sum(len(group.at) * group.bar_area for group in bars)
        found = []
        for name, material, ratio, default in (
            ("ratio_x", along, self.ratio_x, area / member.gross_area),
            (
                "ratio_y",
                stirrups.material if stirrups else along,
                self.ratio_y,
                member.stirrup_ratio,
            ),
        ):
            ratio = default if ratio is None else ratio
            if ratio and material is None:
                raise InputError(
                    f"{name} needs bars or stirrups in the section, for their material"
                )
            found.append((material, ratio) if material and ratio else None)
        return found

    def _cracks(
        self, member: Member, *steel: tuple[Material, float] | None
    ) -> tuple[CrackPattern, list[str]]:
        diameter = _mean_diameter(member.section.bars)
        bonds = [diameter / (4 * max(own[1] if own else 0.0, 1e-4)) for own in steel]
        x, y = (self.crack_spacing or spacing_at(2.5 * diameter, bond) for bond in bonds)
        notes = [
            f"Assumed: bars of {diameter:.3g} mm both ways, cracks {x:.0f} and {y:.0f} mm apart"
        ]
        return CrackPattern(x, y, min(bonds)), notes


def _mean_diameter(bars: tuple[Bars, ...]) -> float:
    """That of equal bars with the same area and perimeter, and so the same bond."""
    areas = [len(group.at) * group.bar_area for group in bars]
    sizes = [bar_diameter(group) for group in bars]
    return sum(areas) / float(np.divide(areas, sizes).sum()) if bars else ASSUMED_BAR


def _frame(curves: dict[str, Floats], step: int) -> Frame:
    """A square metre of the panel, in the x-y plane."""
    at = {name: float(curve[step]) for name, curve in curves.items()}
    angle = np.radians(at["angle"]) * np.copysign(1.0, at["strain_xy"])
    arrays = {
        "strain": at["strain_x"],
        "stress": at["stress_x"],
        "shear_strain": at["strain_xy"],
        "shear_stress": at["stress_xy"],
        "stress_tensor": (at["stress_x"], at["stress_y"], 0.0, at["stress_xy"], 0.0, 0.0),
        "strain_tensor": (at["strain_x"], at["strain_y"], 0.0, at["strain_xy"] / 2, 0.0, 0.0),
        **{
            f"principal_{name}": at[name]
            for name in ("strain_1", "strain_2", "stress_1", "stress_2")
        },
        "principal_direction_1": (np.sin(angle), np.cos(angle), 0.0),
        "principal_direction_2": (np.cos(angle), -np.sin(angle), 0.0),
        "crack_width": at["largest_crack_width"],
        "stirrup_stress": at["steel_stress_y"],
        "material": 0,
    }
    strain = np.diag([at["strain_x"], at["strain_y"], 0.0])
    strain[0, 1] = strain[1, 0] = at["strain_xy"] / 2
    cell = {name: np.array([value]) for name, value in arrays.items()}
    return Frame(_SQUARE, [range(4)], cell, {"displacement": _SQUARE @ strain})
