"""The layered solver on random members as engineers build them, and on small changes to each.

The tests take a sample. `python tests/shear_sweep.py 10000` prints the figures of a whole sweep.
"""

import math
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np

import fibersec as fs
from random_members import member_from, random_row

MORE = {
    "stirrups": ["rho_v"],
    "bars": ["as_mm2", "as_top_mm2", "as_side_mm2"],
    "fibres": ["vf", "fr1_mpa", "fr3_mpa", "ft_loc_mpa"],
    "web": ["b_mm"],
}
NUDGED = ["fc_mpa", "a_mm", "as_mm2", "h_mm", "fy_mpa", "rho_v", "b_mm"]
DOUBTS = ("the response ends", "may be too high")


def recipe(seed):
    """The numbers of one member: 70% are rows of a table, and 30% prestressed girders."""
    rng = random.Random(seed)
    if rng.random() < 0.7:
        row = random_row(rng) | {"hogging": rng.random() < 0.25}
        if row["hogging"] and row["shape"] != "C":  # the main bars are then at the top
            main, other = row["as_mm2"], row.get("as_top_mm2", 0.25 * row["as_mm2"])
            row |= {"as_mm2": other, "as_top_mm2": main, "d_top_mm": row["h_mm"] - row["d_mm"]}
        return row
    h, hogging = rng.uniform(700, 2200), rng.random() < 0.2
    return {
        "shape": "girder",
        "hogging": hogging,
        "h_mm": h,
        "b_mm": rng.uniform(140, 250),
        "flanges": (rng.uniform(400, 1100), rng.uniform(500, 800), h * rng.uniform(0.1, 0.18)),
        "fc_mpa": rng.uniform(40, 85),
        "a_mm": h * rng.uniform(1.5, 7.0),
        "precompression": rng.uniform(0.06, 0.2),
        "prestrain": rng.uniform(0.005, 0.0065),
        "slope": rng.choice([0.0, rng.uniform(0.0, 0.08)]),
        "as_mm2": rng.uniform(200, 1500),
        "as_top_mm2": rng.uniform(4000, 9000)
        if hogging
        else rng.choice([0, rng.uniform(300, 2000)]),
        "fy_mpa": rng.uniform(400, 550),
        "rho_v": rng.choices([0.0, math.exp(rng.uniform(-6.5, -4.0))], [1, 9])[0],
        "s_mm": rng.uniform(100, 450),
        "deck": rng.choice([None, (rng.uniform(1500, 3000), rng.uniform(170, 250))]),
        "casting": rng.uniform(0.5, 1.2),
    }


def built(numbers):
    numbers = dict(numbers)
    hogging = numbers.pop("hogging")
    member = _girder(numbers) if numbers["shape"] == "girder" else member_from(**numbers)
    return replace(member, hogging=hogging)


def _girder(n):
    h, (top, bottom, flange) = n["h_mm"], n["flanges"]
    half = [(bottom, 0), (bottom, flange), (n["b_mm"], 1.7 * flange)]
    half += [(n["b_mm"], h - 1.3 * flange), (top, h - 0.8 * flange), (top, h)]
    outline = [(x / 2, y) for x, y in half] + [(-x / 2, y) for x, y in reversed(half)]
    regions = [fs.Region(fs.Material.of("concrete", "girder", fc=n["fc_mpa"], ag=19), outline)]
    steel = fs.Material.of("steel", "steel", fy=n["fy_mpa"], fu=1.2 * n["fy_mpa"])
    force = n["precompression"] * 55 * (flange * (top + bottom) + 180 * h)
    tendon = {"prestrain": n["prestrain"], "slope": n["slope"], "diameter": 15, "width": 400}
    bars = [fs.Bars(fs.Material.of("strand"), [(0, 0.8 * flange)], area=force / 1200, **tendon)]
    bars.append(fs.Bars(steel, [(0, 25)], area=n["as_mm2"], diameter=16, width=400))
    links = fs.Stirrups(steel, ratio=n["rho_v"], spacing=n["s_mm"])
    staged, upper = {}, (h - 35, 350)
    if n["deck"]:
        bare, (width, thickness) = fs.Section(regions, bars, links), n["deck"]
        moment = n["casting"] * force * (bare.origin[1] - 0.8 * flange)
        staged = {"initial_strain": {"cast_at": fs.analyse(bare, "stress-state", moment_x=moment)}}
        slab = fs.Rectangle(width, thickness, (-width / 2, h))
        regions.append(fs.Region(fs.Material.of("concrete", "deck", fc=30, ag=19), slab, **staged))
        upper = (h + thickness / 2, 0.8 * width)
    if area := n["as_top_mm2"]:
        bars.append(
            fs.Bars(steel, [(0, upper[0])], area=area, diameter=20, width=upper[1], **staged)
        )
    return fs.Member(fs.Section(regions, bars, links), shear_span=n["a_mm"])


def simple_bound(member):
    """Half of a 45 degree truss or of a small concrete stress, capped by struts and flexure."""
    member = member.upside_down() if member.hogging else member
    b, z, fc = member.web_width, 0.8 * member.effective_depth, member.concrete.fc
    concrete = 0.0 if member.axial_force > 0 else 0.1 * math.sqrt(min(fc, 60))
    web = max(min(member.stirrup_ratio * member.stirrup_yield, 0.2 * fc), concrete) * b * z
    tie = sum(bars.material.bar_strength * area for bars, area in member.tension_steel.shares)
    chord = min(tie - max(member.axial_force, 0.0), 0.25 * fc * b * z)
    return 0.5 * min(web, chord * z / (member.shear_span + z / 2))


def changed(numbers, names, factor):
    more = {name: numbers[name] * factor for name in names if numbers.get(name)}
    if "b_mm" in more:
        if numbers["shape"] == "C":
            return None
        more["rho_v"] = numbers["rho_v"] / factor  # the same stirrups
    if numbers["shape"] == "C" and "h_mm" in more:
        more["b_mm"] = more["h_mm"]
    return numbers | more if more else None


def solve(numbers, **options):
    """The capacity and the result, or NaN and the error."""
    try:
        result = fs.analyse(built(numbers), "layered-shear", **options)
    except fs.FibersecError as error:
        return math.nan, error
    return result.values["shear_capacity"], result


def examine(seed):
    """Each figure is a capacity over the member's own, less 1."""
    numbers = recipe(seed)
    capacity, result = solve(numbers)
    if math.isnan(capacity):
        return {"seed": seed, "error": str(result)}
    found = {"seed": seed, "over bound": capacity / simple_bound(built(numbers)), **result.values}
    found["doubted"] = any(doubt in note for note in result.warnings for doubt in DOUBTS)
    found["step"] = solve(numbers, step=0.1)[0] / capacity - 1
    found["layers"] = solve(numbers, layers=60)[0] / capacity - 1
    changes = {name: changed(numbers, keys, 1.1) for name, keys in MORE.items()}
    changes["nudge"] = changed(numbers, [NUDGED[seed % len(NUDGED)]], 1.001)
    return found | {name: solve(own)[0] / capacity - 1 for name, own in changes.items() if own}


def column(found, name):
    return np.array([own[name] for own in found if name in own])


def report(found):
    errors = [own for own in found if "error" in own]
    print(f"{len(found) - len(errors)} of {len(found)} give a capacity")
    for own in errors[:20]:
        print(" ", own["seed"], own["error"])
    print("least capacity over the simple bound:", column(found, "over bound").min().round(2))
    print("warned of a doubtful peak:", column(found, "doubted").sum())
    print(dict(Counter(column(found, "mode").tolist())))
    print(dict(Counter(column(found, "end_reason").tolist())))
    shear = [own for own in found if own.get("mode", "flexure") != "flexure"]
    widths = np.quantile(column(shear, "peak_crack_width"), [0.5, 0.99, 1.0]).round(1)
    print("crack width at a shear failure: median, 99% and largest", widths)
    for name in ("step", "layers", "nudge", *MORE):
        limit = 0.01 if name == "nudge" else 0.02
        size = (lambda change: -change) if name in MORE else abs
        rows = sorted(
            (o for o in found if name in o), key=lambda o: -np.nan_to_num(size(o[name]), nan=9)
        )
        beyond = [own for own in rows if not size(own[name]) <= limit]
        worst = ", ".join(f"{o['seed']}{'?' * o['doubted']}: {o[name]:+.1%}" for o in rows[:6])
        print(f"{name}: {len(beyond)} of {len(rows)} beyond {limit:.0%}; worst {worst}")


if __name__ == "__main__":
    solve(recipe(0))
    with ProcessPoolExecutor() as pool:
        report(list(pool.map(examine, range(int(sys.argv[1])), chunksize=20)))
