"""Draw the manual's diagrams into docs/images: the signs, the layers and the strut."""

from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Polygon

IMAGES = Path(__file__).parent.parent / "docs" / "images"
CONCRETE, INK, BLUE, RED = "#e6e6e3", "#222222", "#2154b3", "#b81726"


class Sheet:
    """A drawing to scale, without axes."""

    def __init__(self, right, top):
        self.figure = Figure((9.0, 9.0 * top / right))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, right), ylim=(0, top))
        self.axes.axis("off")

    def shape(self, corners, fill=CONCRETE, edge=INK, alpha=1.0):
        self.axes.add_patch(Polygon(corners, facecolor=fill, edgecolor=edge, alpha=alpha))

    def box(self, left, bottom, right, top, **style):
        self.shape([(left, bottom), (right, bottom), (right, top), (left, top)], **style)

    def line(self, *points, colour=INK, width=0.8, style="-"):
        self.axes.plot(*np.transpose(points), style, color=colour, linewidth=width)

    def bars(self, *centres):
        self.line(*centres, style="o")

    def arrow(self, start, end, colour=INK, heads="-|>", bend=0.0):
        style = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate(
            "", end, start, arrowprops={**style, "connectionstyle": f"arc3,rad={bend}"}
        )

    def size(self, start, end, name, offset):
        self.arrow(start, end, heads="<|-|>")
        self.text(np.mean([start, end], axis=0) + offset, name)

    def angle(self, corner, radius, degrees):
        self.axes.add_patch(Arc(corner, 2 * radius, 2 * radius, theta2=degrees, color=INK))
        half = np.radians(degrees / 2)
        self.text(corner + (radius + 1.4) * np.array([np.cos(half), np.sin(half)]), "θ")

    def text(self, at, words, colour=INK):
        self.axes.text(*at, words, color=colour, ha="center", va="center", size=11)


def signs():
    sheet = Sheet(100, 42)
    sheet.box(6, 8, 22, 36)
    sheet.bars((9, 11), (14, 11), (19, 11))
    sheet.arrow((14, 22), (26, 22))
    sheet.arrow((14, 22), (14, 39))
    sheet.line((14, 22), style="+")
    for at, words in (((27.5, 22), "x"), ((14, 40.5), "y"), ((14, 19.5), "(x₀, y₀)")):
        sheet.text(at, words)
    sheet.text((14, 3), "The section")

    sheet.box(34, 8, 52, 36)
    sheet.line((34, 11), (52, 11), width=3)
    sheet.line((32, 22), (52, 22), style="-.")
    sheet.arrow((52, 22), (68, 22), RED)
    sheet.text((65, 19.5), "N > 0", RED)
    sheet.arrow((55, 11), (55, 33), BLUE, bend=0.45)
    sheet.text((61, 34), "Mx > 0", BLUE)
    sheet.text((48, 3), "From the side: tension and sagging")

    sheet.shape([(85, 36), (77, 36), (85, 26)], BLUE, alpha=0.3)
    sheet.shape([(85, 26), (99.4, 8), (85, 8)], RED, alpha=0.3)
    sheet.line((85, 8), (85, 36))
    sheet.line((77, 36), (99.4, 8), width=1.5)
    sheet.line((85, 22), (88.2, 22), width=2)
    sheet.text((78.5, 22), "axial strain")
    sheet.text((81, 38), "compression < 0", BLUE)
    sheet.text((92, 6.3), "tension > 0", RED)
    sheet.text((87, 3), "Strain, curvature > 0")
    return sheet


def layers():
    sheet, levels = Sheet(100, 40), np.linspace(8, 36, 11)
    sheet.box(3, 8, 18, 36)
    for level in levels:
        sheet.line((3, level), (18, level), width=0.5)
    sheet.box(3, levels[4], 18, levels[5], fill="#f2c14e")
    sheet.bars((6, 11), (10.5, 11), (15, 11))
    sheet.text((10.5, 3), "Layers and bars")

    sheet.shape([(29, 36), (24, 36), (29, 27)], BLUE, alpha=0.3)
    sheet.shape([(29, 27), (39.5, 8), (29, 8)], RED, alpha=0.3)
    sheet.text((31, 3), "Linear strain εx")

    stresses = (0.8, 6.0, 7.5, 7.8, 8.2, 8.6, 9.4, 9.8, 7.0, 2.6)
    for low, high, stress in zip(levels, levels[1:], stresses, strict=False):
        sheet.box(44, low, 44 + stress, high, fill="#f2c14e" if low == levels[4] else CONCRETE)
    sheet.text((49, 3), "Shear stress τ")

    corner, side, theta = np.array([70, 12]), 18, 35
    sheet.box(*corner, *(corner + side), fill="#fbebc0")
    rise = side * np.tan(np.radians(theta))
    for start in (0, 5.4):
        sheet.line(corner + (0, start), corner + (side, start + rise), width=1.3)  # noqa: RUF005
    sheet.angle(corner, 8, theta)
    # The cracks follow the principal compression. The shear arrows agree with that direction.
    for start, end in (((85, 31.5), (73, 31.5)), ((73, 10.5), (85, 10.5))):
        sheet.arrow(start, end)
    for start, end in (((89.5, 27), (89.5, 15)), ((68.5, 15), (68.5, 27))):
        sheet.arrow(start, end)
    sheet.text((79, 33.5), "τ")
    sheet.arrow((91, 21), (97, 21), RED)
    sheet.arrow((67, 21), (62, 21), RED)
    sheet.text((95, 23.5), "σx", RED)  # noqa: RUF001
    sheet.text((79, 3), "One layer, as a cracked membrane")
    return sheet


def strut():
    sheet = Sheet(100, 52)
    support, load = np.array([20, 16]), np.array([68, 35])
    sheet.box(10, 12, 88, 39)
    along = (load - support) / np.linalg.norm(load - support)
    across = 3.4 * np.array([-along[1], along[0]])
    sheet.shape([support - across, load - across, load + across, support + across], BLUE, alpha=0.3)
    sheet.line(support, load, colour=BLUE, style="--")
    sheet.line((12, 16), (88, 16), colour=RED, width=3)
    sheet.line((68, 27), (88, 27), style=":")
    sheet.text((45, 31.5), "strut", BLUE)
    sheet.text((56, 18), "tie", RED)
    sheet.angle(support, 16, np.degrees(np.arctan2(*along[::-1])))
    for x, bottom in ((20, 10.5), (68, 39)):
        sheet.box(x - 4, bottom, x + 4, bottom + 1.5, fill="0.4")
    sheet.arrow((20, 4), (20, 10.5))
    sheet.arrow((68, 50), (68, 40.5))
    sheet.text((17.5, 7), "V")
    sheet.text((70.5, 48), "V")
    sheet.size((64, 42.5), (72, 42.5), "lb", (-6.5, 0))
    sheet.size((20, 2), (68, 2), "a", (0, 1.8))
    sheet.line((68, 1), (68, 11), style=":")
    sheet.size((84, 27), (84, 39), "c", (-2, 0))
    sheet.size((92, 16), (92, 39), "d", (2, 0))
    sheet.size((6, 12), (6, 39), "h", (-2, 0))
    return sheet


if __name__ == "__main__":
    with rc_context(
        {"svg.hashsalt": "fibersec"}
    ):  # so that an unchanged figure gives the same file
        for draw in (signs, layers, strut):
            draw().figure.savefig(IMAGES / f"{draw.__name__}.svg", metadata={"Date": None})
