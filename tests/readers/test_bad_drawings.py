"""Whatever a drawing or mesh holds, its reader gives a section or an InputError.

FUZZ_ROUNDS sets how many damaged files of each kind are tried.
"""

import os
import random
import re
from contextlib import suppress

import pytest

from drawing_support import KEY, MSH2, MSH4, PARTITIONED, Sheet, square
from fibersec import InputError, load_drawing

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
ODDITIES = ["0", "-1", "1", "2", "7", "1e-320", "1e-9", "1e9", "99999999", "1e308", "nan", "", "x"]
ON_CONCRETE = {"layer": "CONCRETE"}


def doubling_blocks(sheet):
    sheet.document.blocks.new("B0").add_text("")
    for n in range(1, 30):
        block = sheet.document.blocks.new(f"B{n}")
        for _ in range(2):
            block.add_blockref(f"B{n - 1}", (0, 0))
    sheet.space.add_blockref("B29", (0, 0))


def a_block_in_itself(sheet):
    sheet.document.blocks.new("B").add_blockref("B", (0, 0))
    sheet.space.add_blockref("B", (0, 0))


def a_vast_array(sheet):
    sheet.document.blocks.new("B").add_circle((0, 0), 1)
    sheet.space.add_blockref("B", (0, 0)).grid((30_000, 30_000), (5, 5))


def a_tangle(sheet):
    sheet.outline([(n % 2 * 500, n * 37 % 500) for n in range(4000)], close=False)


def a_long_spline(sheet):
    sheet.space.add_spline([(n, n % 2) for n in range(2001)], dxfattribs=ON_CONCRETE)


def many_arcs(sheet):
    sheet.outline([(n, 0, 50) for n in range(600)], close=False)


@pytest.mark.parametrize(
    ("draw", "what"),
    [
        pytest.param(doubling_blocks, "entities", marks=pytest.mark.slow),
        (a_block_in_itself, "levels of nesting"),
        (a_vast_array, "entities"),
        (a_tangle, "pairs of neighbours"),
        (a_long_spline, "points in a spline"),
        (many_arcs, "vertices"),
    ],
)
def test_too_much_is_refused(tmp_path, draw, what):
    draw(sheet := Sheet(tmp_path / "a.dxf"))
    with pytest.raises(InputError, match=f"too many {what}"):
        sheet.load()


def damaged(words, chance, first=0):
    words = list(words)
    for _ in range(chance.randint(1, 3)):
        words[chance.randrange(first, len(words), 2)] = chance.choice(ODDITIES)
    return "".join(words)


def test_fuzz_drawings(tmp_path):
    sheet = Sheet(tmp_path / "a.dxf")
    sheet.outline([(0, 500), (0, 0), (300, 0, 0.1), (300, 400)], close=False)
    sheet.space.add_arc((200, 400), 100, 0, 90, dxfattribs=ON_CONCRETE)
    sheet.space.add_line((200, 500), (100, 500), ON_CONCRETE)
    sheet.space.add_open_spline([(100, 500), (50, 520), (0, 500)], 2, dxfattribs=ON_CONCRETE)
    sheet.space.add_ellipse((150, 300), (60, 0), 0.5, dxfattribs=ON_CONCRETE)
    sheet.space.add_polyline2d(square(100, 100, 50), close=True, dxfattribs=ON_CONCRETE)
    sheet.space.add_text("A")
    sheet.space.add_hatch(dxfattribs={"layer": "STEEL"}).paths.add_edge_path().add_arc((250, 50), 9)
    sheet.outline([(195, 50, 1), (205, 50, 1)], "STEEL", const_width=10)
    sheet.document.blocks.new("BAR").add_circle((0, 0), 10)
    sheet.space.add_blockref("BAR", (50, 50), {"layer": "STEEL"}).grid((1, 2), (1, 50))
    assert sheet.load().bar_count == 4
    text = sheet.path.read_text()
    start = text.index("ENTITIES\n")
    end = text.index("ENDSEC", start)
    # Values alternate with their group codes.
    words = re.split(r"(\n.*\n)", text[start:end])
    for seed in range(ROUNDS // 5):
        sheet.path.write_text(text[:start] + damaged(words, random.Random(seed), 2) + text[end:])
        with suppress(InputError):
            assert load_drawing(sheet.path, KEY).outline.is_valid


@pytest.mark.parametrize("text", [MSH2, MSH4, PARTITIONED], ids=["2.2", "4.1", "partitioned"])
def test_fuzz_meshes(tmp_path, text):
    for seed in range(ROUNDS):
        (tmp_path / "a.msh").write_text(damaged(re.split(r"(\s+)", text), random.Random(seed)))
        with suppress(InputError):
            assert load_drawing(tmp_path / "a.msh", KEY, units="mm").outline.is_valid
