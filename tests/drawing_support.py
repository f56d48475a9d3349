"""Making drawings and meshes for the tests to read."""

import math

import pytest

from fibersec import Member, load_drawing
from fibersec.model.input_warnings import member_doubts
from support import CONCRETE, STEEL

KEY = {"concrete": CONCRETE, "steel": STEEL}
BLOCK = [(0, 0), (300, 0), (300, 500), (0, 500)]


def disc(diameter):
    return math.pi * diameter**2 / 4


def square(x, y, size):
    return [(x, y), (x + size, y), (x + size, y + size), (x, y + size)]


def areas(section):
    return {region.material.name: region.polygon.area for region in section.regions}


class Sheet:
    def __init__(self, path, version="R2010"):
        self.document = pytest.importorskip("ezdxf").new(version, units=4)
        self.space, self.path = self.document.modelspace(), path

    def outline(self, points, layer="CONCRETE", close=True, **attributes):
        self.space.add_lwpolyline(
            points, "xyb", close=close, dxfattribs={"layer": layer, **attributes}
        )

    def circle(self, centre, diameter, layer="STEEL", **attributes):
        self.space.add_circle(centre, diameter / 2, dxfattribs={"layer": layer, **attributes})

    def load(self, key=KEY, **options):
        self.document.saveas(self.path)
        return load_drawing(self.path, key, **options)


def warnings(section):
    return "\n".join(member_doubts(Member(section)))


# A 300 x 500 block of two triangles on a 300 x 20 plate, with a line and a point off the plane.
NAMES = """$PhysicalNames
4
1 1 "steel"
2 1 "concrete"
2 2 "steel"
2 7 "all"
$EndPhysicalNames
"""
ENTITIES = """$Entities
1 1 2 0
1 0 0 77 0
1 0 0 0 300 0 0 0 0
1 0 0 0 300 500 0 2 7 1 0
2 0 -20 0 300 0 0 2 7 2 0
$EndEntities
"""
MSH4 = f"""$MeshFormat
4.1 0 8
$EndMeshFormat
{NAMES}{ENTITIES}$Nodes
2 7 1 70
0 1 0 1
70
0 0 77
2 1 1 6
1 2 3 4 5 6
0 0 0 .1 .1
300 0 0 .2 .2
300 500 0 .3 .3
0 500 0 .4 .4
0 -20 0 .5 .5
300 -20 0 .6 .6
$EndNodes
$Elements
4 5 1 5
0 1 15 1
1 70
1 1 1 1
2 1 2
2 1 2 2
3 1 2 3
4 1 3 4
2 2 3 1
5 5 6 2 1
$EndElements
"""
PARTITIONED = (
    MSH4.replace(
        "$Nodes",
        """$PartitionedEntities
2
0
0 0 3 0
3 2 1 1 1 0 0 0 300 500 0 1 1 0
4 2 1 1 2 0 0 0 300 500 0 1 1 0
5 2 2 1 2 0 -20 0 300 0 0 1 2 0
$EndPartitionedEntities
$Nodes""",
    )
    .replace("4 5 1 5", "5 5 1 5")
    .replace("2 1 2 2\n3 1 2 3\n4 1 3 4\n2 2 3 1", "2 3 2 1\n3 1 2 3\n2 4 2 1\n4 1 3 4\n2 5 3 1")
)
MSH2 = f"""$MeshFormat
2.2 0 8
$EndMeshFormat
{NAMES}$ParametricNodes
6
1 0 0 0 0 1
2 300 0 0 1 1 .5
3 300 500 0 2 1 .5 .5
4 0 500 0 0 2
5 0 -20 0 0 3
6 300 -20 0 0 4
$EndParametricNodes
$Elements
7
1 1 2 1 1 1 2
2 2 2 1 1 1 2 3
3 2 2 7 1 1 2 3
4 2 2 1 1 1 3 4
5 2 2 7 1 1 3 4
6 3 2 2 2 5 6 2 1
7 3 2 7 2 5 6 2 1
$EndElements
"""
