"""Plausible beams and columns at random, built as the rows of a member table are."""

import math

from fibersec.parameters.base import build
from fibersec.readers.tables.columns import Columns
from fibersec.readers.tables.row_member import member_of


def member_from(**cells):
    """The member of one table row."""
    return member_of(build(Columns, cells))


def random_member(rng):
    """`rng` is a `random.Random`."""
    return member_from(**random_row(rng))


def random_row(rng):
    """The cells of a valid row: any shape, plain, fibre or UHPC, with or without stirrups."""
    kind = rng.choices(["plain", "fibre", "uhpc"], [4, 2, 4])[0]
    row = _outline(rng) | _concrete(rng, kind)
    column = row["shape"] == "C" or (row["shape"] == "R" and rng.random() < 0.25)
    row |= _bars(rng, row, column, most=0.07 if kind == "uhpc" else 0.035)
    row["a_mm"] = row["d_mm"] * rng.uniform(1.0, 6.0)
    row["load_plate_mm"] = row["h_mm"] * rng.uniform(0.15, 0.5)
    row["support_plate_mm"] = row["h_mm"] * rng.uniform(0.15, 0.5)
    row["rho_v"] = 0.0
    if column or rng.random() < 0.55:
        row["rho_v"] = math.exp(rng.uniform(math.log(0.0006), math.log(0.015)))
        row["fyv_mpa"] = rng.uniform(280, 600)
        row["s_mm"] = row["d_mm"] * rng.uniform(0.15, 0.7)
    if column:
        area = row["b_mm"] * row["h_mm"] * (math.pi / 4 if row["shape"] == "C" else 1.0)
        tension = -rng.uniform(0.0, 0.4) * row["as_mm2"] * row["fy_mpa"]
        compression = rng.uniform(0.0, 0.5) * row["fc_mpa"] * area
        row["compression_kn"] = (tension if rng.random() < 0.15 else compression) / 1e3
    return row


def _outline(rng):
    shape = rng.choices("RTIC", [5, 2, 2, 1])[0]
    h = math.exp(rng.uniform(math.log(200), math.log(1500)))
    slenderness = {"R": (0.3, 1.0), "T": (0.2, 0.6), "I": (0.12, 0.3), "C": (1.0, 1.0)}[shape]
    b = h * rng.uniform(*slenderness)
    row = {"shape": shape, "b_mm": b, "h_mm": h, "d_mm": h * rng.uniform(0.8, 0.92)}
    if shape in "TI":
        row |= {"bf_mm": b * rng.uniform(1.5, 4.0), "hf_mm": h * rng.uniform(0.12, 0.25)}
    return row


def _concrete(rng, kind):
    fc = rng.uniform(*{"plain": (18, 95), "fibre": (25, 80), "uhpc": (110, 190)}[kind])
    row = {"fc_mpa": fc, "fcu_mpa": fc * rng.uniform(1.08, 1.3)}
    if kind == "uhpc":
        cracking = rng.uniform(5.5, 10.0)
        return row | {
            "ec_mpa": rng.uniform(42_000, 55_000),
            "ag_mm": rng.uniform(0.5, 2.0),
            "ft_split_mpa": cracking * rng.uniform(1.0, 1.4),
            "vf": rng.uniform(0.015, 0.03),
            "lf_mm": 13.0,
            "df_mm": 0.2,
            "fr1_mpa": cracking * rng.uniform(2.2, 2.8),
            "fr3_mpa": cracking * rng.uniform(1.6, 2.4),
            "ft_cr_mpa": cracking,
            "ft_loc_mpa": cracking * rng.uniform(1.0, 1.3),
            "eps_t_loc": rng.uniform(0.0025, 0.007),
        }
    row |= {
        "ec_mpa": (3320 * math.sqrt(fc) + 6900) * rng.uniform(0.95, 1.15),
        "ag_mm": rng.choice([10, 16, 20, 25]),
        "ft_split_mpa": 0.33 * fc ** (2 / 3) * rng.uniform(0.85, 1.1),
        "vf": 0.0,
    }
    if kind == "fibre":
        vf, length = rng.uniform(0.003, 0.012), rng.uniform(30, 60)
        fr1 = 600 * vf * rng.uniform(0.8, 1.3)
        row |= {"vf": vf, "lf_mm": length, "df_mm": length / rng.uniform(50, 80)}
        row |= {"fr1_mpa": fr1, "fr3_mpa": fr1 * rng.uniform(0.6, 1.2)}
    return row


def _bars(rng, row, column, most):
    b, h, d, fy = row["b_mm"], row["h_mm"], row["d_mm"], rng.uniform(350, 650)
    bars = {"fy_mpa": fy, "fu_mpa": fy * rng.uniform(1.1, 1.4), "es_mpa": 200_000.0}
    if row["shape"] == "C":
        return bars | {"as_mm2": rng.uniform(0.01, 0.04) * math.pi * h * h / 4}
    area = rng.uniform(0.004, 0.02 if column else most) * b * d
    bars |= {"as_mm2": area, "bar_dia_mm": rng.choice([12, 16, 20, 25, 32])}
    if column or rng.random() < 0.5:
        top = area if column else area * rng.uniform(0.1, 0.5)
        bars |= {"as_top_mm2": top, "d_top_mm": h - d}
    if column and rng.random() < 0.5:
        bars["as_side_mm2"] = area * rng.uniform(0.3, 1.0)
    return bars
