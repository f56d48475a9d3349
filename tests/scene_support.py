"""Materials, results and readers that the tests of pictures share."""

import ast
from functools import cache

import numpy as np
import pytest
import shapely

import fibersec as fs
from fibersec.export.vtk import window
from support import beam

DECK = fs.Material.of("concrete", "deck", fc=30)
UHPC = fs.Material.of("concrete", "uhpc", fc=100)
STEEL = fs.Material.of("steel", "steel", fy=355)
LINKS = fs.Material.of("steel", "links", fy=250)
SLAB, WEB = shapely.box(-600, 600, 600, 750), shapely.box(-10, 0, 10, 600)
TITLE = "梁 \"B1\" 'x' {a} %s $a_$ | \\\n\0next @SETTINGS@"
SQUARE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], float)


def composite(web, deck=DECK):
    bars = fs.Bars(STEEL, [(0, 50)], area=200)
    return fs.Section([fs.Region(web, WEB), fs.Region(deck, SLAB)], [bars] * (web is UHPC))


def settings(script):
    nodes = ast.parse(script.read_text(encoding="utf-8")).body
    return next(ast.literal_eval(node.value) for node in nodes if isinstance(node, ast.Assign))


@cache
def span(hogging=False):
    bars = [fs.Bars(STEEL, [(-60, y), (60, y)], diameter=32) for y in (50, 450)]
    stirrups = fs.Stirrups(LINKS, diameter=8, spacing=250)
    section = fs.Section([fs.Region(DECK, shapely.box(-125, 0, 125, 500))], bars, stirrups)
    member = fs.Member(section, shear_span=1300, axial_force=-1e5, hogging=hogging)
    return member, fs.analyse(member, "shear-span", segments=5, steps=2, layers=12)


def showing(steps, values=None, **curves):
    frame = fs.Frame(SQUARE, [range(4)], {"stress": [1.0]})
    return fs.Result(values or {}, curves, fields=fs.Fields(steps, lambda _: frame), method="m")


def viewed(path, monkeypatch):
    """The scene that `fibersec view` composes from the files."""
    monkeypatch.setattr(pytest.importorskip("pyvista"), "Plotter", lambda **_: None)
    drawn = []
    monkeypatch.setattr(window, "draw_step", lambda *_: None)
    monkeypatch.setattr(window, "draw_fixed", lambda _, scene, title: drawn.append(scene))
    window.open_series(path, None, None, off_screen=True)
    return drawn[0]


LOADS = [(-5e5, 5e7, 0.0), (-5e5, 9e8, 2e7)]


@cache
def checked(method):
    options = {"angles": 8} if method == "interaction-surface" else {}
    return fs.analyse(beam(), method, points=7, loads=LOADS, **options)


@cache
def girder(method):
    options = {"segments": 3, "steps": 2} if method == "shear-span" else {}
    return fs.analyse(fs.Member(composite(STEEL), shear_span=1800), method, layers=12, **options)
