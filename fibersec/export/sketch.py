"""A section drawn to scale, as SVG."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from html import escape
from itertools import cycle

import numpy as np
import shapely

from fibersec.export.captions import one_line
from fibersec.fields.material_names import name_among
from fibersec.model.material import Material
from fibersec.model.parts import Bars, Region
from fibersec.quantities import Point

_SIZE, _MARGIN, _LINE = 300.0, 40.0, 20.0
_DETAILED_SIZE, _ORDINATES = 600.0, 80.0
_CORNER = np.radians(10.0)
"""An outline that turns by less at a vertex is following a curve."""
_FILLS = ("#dcdcd6", "#b9cde5", "#ecd3b0", "#c5dfbd", "#dcc5e0")
_BAR_FILLS = ("#222222", "#c0392b", "#1f6fb2", "#1b8a5a", "#b8860b")


def sketch(
    regions: Sequence[Region],
    bar_groups: Sequence[Bars],
    materials: Sequence[Material],
    reference_point: Point,
    length: Callable[[float], str] = "{:.6g} mm".format,
    details: Mapping[str, Sequence[str]] | None = None,
) -> str:
    """With its overall size, its reference point and a key to its materials.

    `details` are lines for each material's entry in the key. With them the sketch is larger, and
    gives the distances of corners and bars from the left and from the bottom.
    """
    left, bottom, right, top = shapely.total_bounds([r.polygon for r in regions]).tolist()
    size, band = (_SIZE, 0.0) if details is None else (_DETAILED_SIZE, _ORDINATES)
    scale = size / max(right - left, top - bottom)
    width, height = scale * (right - left), scale * (top - bottom)

    def place(x: float, y: float) -> tuple[float, float]:
        return round(scale * (x - left), 2), round(scale * (top - y), 2)

    name_of = partial(name_among, materials)
    filled = dict.fromkeys(name_of(region.material) for region in regions)
    fills = dict(zip(filled, cycle(_FILLS)))
    barred = dict.fromkeys(
        name_of(b.material) for b in bar_groups if name_of(b.material) not in fills
    )
    fills |= zip(barred, cycle(_BAR_FILLS))
    key: list[tuple[str | None, str]] = []
    for name, fill in fills.items():
        key += [(fill, name), *((None, line) for line in (details or {}).get(name, ()))]

    def ordinates() -> Iterator[str]:
        points = [*_corners(regions), *(at for bars in bar_groups for at in bars.at)]
        for x in _spaced((x - left for x, _ in points), scale):
            yield f'<path d="M{scale * x:.2f},-4v-8"/>'
            yield _text(16, scale * x + 4, length(x), 'transform="rotate(-90)"')
        for y in _spaced((y - bottom for _, y in points), scale):
            yield f'<path d="M{width + 4},{height - scale * y:.2f}h8"/>'
            yield _text(width + 16, height - scale * y + 4, length(y))

    def shapes() -> Iterator[str]:
        for region in regions:
            rings = shapely.get_rings(shapely.get_parts(region.polygon))
            path = " ".join(
                "M" + " ".join("{},{}".format(*place(*point)) for point in ring.coords) + "Z"
                for ring in rings
            )
            yield f'<path d="{path}" fill="{fills[name_of(region.material)]}" fill-rule="evenodd"/>'
        for bars in bar_groups:
            fill = fills[name_of(bars.material)]
            for x, y in bars.at:
                if bars.width is None:
                    (u, v), radius = place(x, y), scale * bars.radius
                    yield f'<circle cx="{u}" cy="{v}" r="{radius:.2f}" fill="{fill}"/>'
                else:
                    w, h = bars.width, bars.bar_area / bars.width
                    yield _box(*place(x - w / 2, y + h / 2), scale * w, scale * h, fill)
        yield _cross(*place(*reference_point))
        yield f'<path d="M0,{height + 6}v8m0,-4h{width}m0,-4v8M-6,0h-8m4,0v{height}m-4,0h8"/>'
        yield _text(width / 2, height + 26, length(right - left), 'text-anchor="middle"')
        turned = 'text-anchor="middle" transform="rotate(-90)"'
        yield _text(-height / 2, -17, length(top - bottom), turned)
        if details is not None:
            yield from ordinates()
        x = width + band + 24
        for row, (swatch, text) in enumerate([*key, (None, "reference point")]):
            if swatch:
                yield _box(x, row * _LINE, 12, 12, swatch)
            yield _text(x + 18, row * _LINE + 11, text)
        yield _cross(x + 6, len(key) * _LINE + 6)

    across = width + band + 2 * _MARGIN + 13 * max(10, *(len(text) for _, text in key))
    above = band + 10
    down = max(height + _MARGIN, _LINE * (len(key) + 1)) + above
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across:.0f}" height="{down:.0f}" '
        f'viewBox="{-_MARGIN} {-above} {across:.0f} {down:.0f}" '
        'font-family="sans-serif" font-size="13">'
        f'<rect x="{-_MARGIN}" y="{-above}" width="100%" height="100%" fill="white"/>'
        f'<g stroke="#333" stroke-width="0.8" fill="none">{"".join(shapes())}</g></svg>'
    )


def bar_sizes(
    bar_groups: Sequence[Bars], materials: Sequence[Material], show: Callable[[float, str], str]
) -> dict[str, list[str]]:
    """For each material's name, how many bars there are of each size."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for bars in bar_groups:
        size = show(bars.area, "mm^2") if bars.area else show(2 * bars.radius, "mm")
        counts[name_among(materials, bars.material)][size] += len(bars.at)
    return {name: [f"{n} x {size}" for size, n in own.items()] for name, own in counts.items()}


def _corners(regions: Sequence[Region]) -> Iterator[Point]:
    """The ends of each outline and hole in x and y, and then their sharp corners."""
    rings = shapely.get_rings(shapely.get_parts([region.polygon for region in regions]))
    for left, bottom, right, top in shapely.bounds(rings).tolist():
        yield from ((left, bottom), (right, top))
    for ring in rings:
        points = shapely.get_coordinates(ring)
        sides = np.diff(points @ (1, 1j))
        turns = np.abs(np.angle(sides * np.roll(sides, 1).conj()))
        yield from map(tuple, points[:-1][turns > _CORNER].tolist())


def _spaced(distances: Iterable[float], scale: float) -> list[float]:
    """Those whose labels are clear of the labels before them."""
    kept: list[float] = []
    for distance in distances:
        if all(scale * abs(distance - other) >= 0.6 * _LINE for other in kept):
            kept.append(round(distance, 6))
    return kept


def _box(x: float, y: float, width: float, height: float, fill: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width:.2f}" height="{height:.2f}" fill="{fill}"/>'


def _cross(x: float, y: float) -> str:
    return f'<path d="M{x - 6},{y}h12m-6,-6v12" stroke="#d95f02" stroke-width="1.6"/>'


def _text(x: float, y: float, text: str, extra: str = "") -> str:
    legal = one_line(text)  # XML has no control characters
    return f'<text x="{x}" y="{y}" fill="#222" stroke="none" {extra}>{escape(legal)}</text>'
