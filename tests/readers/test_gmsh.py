"""Meshes in Gmsh's own format, with the options that change how it is written."""

import meshio
import pytest
from pytest import approx

from drawing_support import KEY, MSH2, MSH4, PARTITIONED, areas, warnings
from fibersec import InputError, load_drawing
from support import CONCRETE, STEEL

AREAS = {"concrete": 150_000, "steel": 6000}
NUMBERED = {1: CONCRETE, 2: STEEL}


@pytest.fixture
def load(tmp_path):
    def run(text, key=KEY, **options):
        (tmp_path / "a.msh").write_text(text)
        return load_drawing(tmp_path / "a.msh", key, units="mm", **options)

    return run


@pytest.mark.parametrize("text", [MSH2, MSH4, PARTITIONED], ids=["2.2", "4.1", "partitioned"])
def test_all_elements_parametric_nodes_and_several_groups(load, text):
    for section in load(text), load(text, NUMBERED), load(text, NUMBERED, tag="gmsh:geometrical"):
        assert (areas(section), warnings(section)) == (approx(AREAS), "")


@pytest.mark.parametrize("version", ["gmsh22", "gmsh"])
def test_binary(tmp_path, version):
    points = [(0, 0, 0), (300, 0, 0), (300, 500, 0), (0, 500, 0.0)]
    mesh = meshio.Mesh(points, [("triangle", [(0, 1, 2), (0, 2, 3)])])
    mesh.write(tmp_path / "a.msh", version, binary=True)
    assert load_drawing(tmp_path / "a.msh", {0: CONCRETE}, units="mm").outline.area == 150_000


def test_a_cubic_triangle_in_version_1(load):
    nodes = [(0, 0), (300, 0), (0, 300), (100, -9), (200, -9), (200, 100), (100, 200), (0, 200)]
    rows = "".join(f"{n} {x} {y} 0\n" for n, (x, y) in enumerate([*nodes, (0, 100), (99, 99)], 1))
    text = f"$NOD\n10\n{rows}$ENDNOD\n$ELM\n1\n1 21 1 1 10 1 2 3 4 5 6 7 8 9 10\n$ENDELM\n"
    assert load(text, NUMBERED).outline.area == approx(45_000 + 9 * 200)


def test_a_surface_that_was_not_saved(load):
    text = MSH4.replace("4 5 1 5", "3 4 1 4").replace("2 2 3 1\n5 5 6 2 1\n", "")
    assert "surface 2 has no cells" in warnings(load(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PARTITIONED.replace("5 5 1 5", "4 4 1 4").replace("2 4 2 1\n4 1 3 4\n", ""), "partitions"),
        (MSH2.replace(" 3 2 2 2 5", " 3 2 0 2 5").replace(" 3 2 7", " 3 2 0"), "Mesh.SaveAll"),
        (MSH4.replace("4.1 0", "3 0"), "save it as version 4.1"),
        (MSH4.replace("2 2 3 1", "3 2 4 1"), "mesh the section in 2D"),
        (MSH4.replace("2 1 2 2\n", "2 1 2 9999999999\n"), "too many cells"),
        (MSH4[:-30], "damaged"),
    ],
    ids=lambda value: value[-12:],
)
def test_refusals_name_the_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)
