"""A section drawn to scale, as SVG."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import cycle

import shapely

from fibersec.model.parts import Bars, Region
from fibersec.quantities import Point

_SIZE, _MARGIN, _LINE = 300.0, 40.0, 20.0
_FILLS = ("#dcdcd6", "#b9cde5", "#ecd3b0", "#c5dfbd", "#dcc5e0")
_BAR_FILLS = ("#222222", "#c0392b", "#1f6fb2", "#1b8a5a", "#b8860b")


def sketch(
    regions: Sequence[Region],
    bar_groups: Sequence[Bars],
    reference_point: Point,
    length: Callable[[float], str] = "{:.6g} mm".format,
) -> str:
    """With its overall size, its reference point and a key to its materials."""
    left, bottom, right, top = shapely.total_bounds([r.polygon for r in regions]).tolist()
    scale = _SIZE / max(right - left, top - bottom)
    width, height = scale * (right - left), scale * (top - bottom)

    def place(x: float, y: float) -> tuple[float, float]:
        return round(scale * (x - left), 2), round(scale * (top - y), 2)

    filled = dict.fromkeys(region.material.name for region in regions)
    fills = dict(zip(filled, cycle(_FILLS)))
    barred = dict.fromkeys(b.material.name for b in bar_groups if b.material.name not in fills)
    fills |= zip(barred, cycle(_BAR_FILLS))

    def shapes() -> Iterator[str]:
        for region in regions:
            rings = shapely.get_rings(shapely.get_parts(region.polygon))
            path = " ".join(
                "M" + " ".join("{},{}".format(*place(*point)) for point in ring.coords) + "Z"
                for ring in rings
            )
            yield f'<path d="{path}" fill="{fills[region.material.name]}" fill-rule="evenodd"/>'
        for bars in bar_groups:
            fill = fills[bars.material.name]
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
        for row, name in enumerate([*fills, "reference point"]):
            x, y = width + 24, row * _LINE
            yield _box(x, y, 12, 12, fills[name]) if row < len(fills) else _cross(x + 6, y + 6)
            yield _text(x + 18, y + 11, name)

    across = width + 2 * _MARGIN + 13 * max(10, *map(len, fills))
    down = max(height + _MARGIN, _LINE * (len(fills) + 1)) + 10
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across:.0f}" height="{down:.0f}" '
        f'viewBox="{-_MARGIN} -10 {across:.0f} {down:.0f}" font-family="sans-serif" font-size="13">'
        f'<rect x="{-_MARGIN}" y="-10" width="100%" height="100%" fill="white"/>'
        f'<g stroke="#333" stroke-width="0.8" fill="none">{"".join(shapes())}</g></svg>'
    )


def _box(x: float, y: float, width: float, height: float, fill: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width:.2f}" height="{height:.2f}" fill="{fill}"/>'


def _cross(x: float, y: float) -> str:
    return f'<path d="M{x - 6},{y}h12m-6,-6v12" stroke="#d95f02" stroke-width="1.6"/>'


def _text(x: float, y: float, text: str, extra: str = "") -> str:
    legal = "".join(c if c.isprintable() else " " for c in text)  # XML has no control characters
    return f'<text x="{x}" y="{y}" fill="#222" stroke="none" {extra}>{escape(legal)}</text>'
