"""Named concretes and steels. Every strength is characteristic or specified."""

from typing import Any

from fibersec import GradeTable
from fibersec_materials.ec2_nonlinear import MEAN_MARGIN, secant_modulus

KSI = 6.894757293168361
"""In MPa."""
_EN_CYLINDER = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_EN_CUBE = (15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105)
_GB_PRISM = (10.0, 13.4, 16.7, 20.1, 23.4, 26.8, 29.6, 32.4, 35.5, 38.5, 41.5, 44.5, 47.4, 50.2)


def _concrete(fc: float, modulus: float, **more: float) -> dict[str, Any]:
    return {"law": "concrete", "fc": float(fc), "modulus": modulus, **more}


def _bar(fy: float, rupture_strain: float, modulus: float = 200_000.0) -> dict[str, Any]:
    """Without fu, so that hardening counts only where the user asks for it."""
    return {"law": "steel", "fy": float(fy), "modulus": modulus, "rupture_strain": rupture_strain}


class European(GradeTable):
    """Concrete classes with fck and Ecm, bars of ductility classes A to C, and strand."""

    citation = "EN 1992-1-1:2004, table 3.1 and annex C; the steels not checked against a source"
    grades = {
        **{
            f"C{fck}/{cube}": _concrete(fck, secant_modulus(fck + MEAN_MARGIN), fcu=float(cube))
            for fck, cube in zip(_EN_CYLINDER, _EN_CUBE, strict=True)
        },
        "B450C": _bar(450, 0.075),
        "B500A": _bar(500, 0.025),
        "B500B": _bar(500, 0.05),
        "B500C": _bar(500, 0.075),
        "Y1860S7": {"law": "strand", "fu": 1860.0, "fy": 1600.0, "modulus": 195_000.0},
    }


class NorthAmerican(GradeTable):
    """Normal-weight concrete by its specified cylinder strength, ASTM and CSA bars, and strand."""

    citation = "ACI 318-19, 19.2.2; ASTM A615 and A416; CSA G30.18; not checked against a source"
    grades = {
        **{
            f"{psi} psi": _concrete(psi * KSI / 1000, 57.0 * psi**0.5 * KSI)
            for psi in (*range(2500, 6000, 500), *range(6000, 13_000, 1000))
        },
        **{f"{fc} MPa": _concrete(fc, 4700.0 * fc**0.5) for fc in range(20, 85, 5)},
        **{
            f"Grade {ksi}": _bar(ksi * KSI, elongation, 29_000.0 * KSI)
            for ksi, elongation in ((40, 0.11), (60, 0.07), (80, 0.06), (100, 0.06))
        },
        "Grade 270": {"law": "strand", "fu": 270 * KSI, "fy": 243 * KSI},
        "400W": _bar(400, 0.12),
        "500W": _bar(500, 0.1),
    }


class Chinese(GradeTable):
    """Concrete by its cube strength, with the prism strength fck as fc, and hot-rolled bars."""

    citation = "GB 50010-2010, 4.1 and 4.2; not checked against a source"
    grades = {
        **{
            f"C{cube}": _concrete(fck, 1e5 / (2.2 + 34.7 / cube), fcu=float(cube))
            for cube, fck in zip(range(15, 85, 5), _GB_PRISM, strict=True)
        },
        "HPB300": _bar(300, 0.1, 210_000.0),
        **{f"HRB{fyk}": _bar(fyk, 0.075) for fyk in (335, 400, 500)},
    }
