"""Pictures of results."""

import numpy as np
import pytest

import fibersec
from fibersec import Chart, Fields, Frame, InputError, Result
from support import beam

pytestmark = pytest.mark.filterwarnings("error")

BRICK = np.array([(x, y, z) for z in (0, 9) for x, y in ((0, 0), (1, 0), (1, 2), (0, 2))], float)


@pytest.fixture(scope="module")
def bending():
    return fibersec.analyse(beam(), "moment-curvature", steps=4)


def showing(frame, materials=(), **options):
    return Result({}, fields=Fields(1, lambda _: frame, materials), **options)


def test_page_is_readable(bending):
    figure = bending.plot()
    assert figure._repr_png_().startswith(b"\x89PNG")
    chart, strain, stress = figure.axes
    assert (chart.get_xlabel(), chart.get_ylabel()) == ("curvature (1/km)", "moment (kN m)")
    assert chart.get_legend().get_texts()[-1].get_text() == "step 4"
    assert (strain.get_title(), stress.get_aspect()) == ("strain (‰)", 1.0)
    scales = {bar.get_xlabel(): bar.get_xlim() for bar in stress.child_axes}
    assert scales == {"concrete": pytest.approx((-30, 0)), "steel": pytest.approx((0, 500))}
    assert all(bar.get_tightbbox().y0 >= 0 for bar in stress.child_axes)


@pytest.mark.parametrize(
    ("x", "drawn"),
    [([0, 2, 4], [0, 1, 2, 4]), ([4, 2, 0], [4, 2, 1, 0]), ([0, 2, 0], [0, 2, 0])],
)
def test_a_mark_joins_only_a_monotonic_line(x, drawn):
    chart = Chart("x", "y", {"cracking": (1, 5), "beyond": (9, 9)})
    figure = Result({}, {"x": x, "y": [0, 6, 7]}, charts=[chart]).plot()
    assert figure.axes[0].lines[0].get_xdata().tolist() == drawn


@pytest.mark.parametrize(
    ("frame", "panels"),
    [
        (Frame(BRICK, [range(8)], {"stress": [1.0]}, solid=True), [("stress (MPa)", "z (mm)")]),
        (Frame(BRICK[:2], [(0, 1)], {"crack_width": [1.0]}), [("crack width (mm)", "x (mm)")]),
        (Frame(BRICK[:4], [range(4)], {"shear_stress": [0]}), [("shear stress (MPa)", "x (mm)")]),
        (Frame(BRICK[:4], [range(4)], {}, {"u": BRICK[:4]}), [("u", "x (mm)")]),
        (Frame(BRICK[:4], [range(4)], {}), [("", "x (mm)")]),
        (Frame(BRICK, [(0, 1, 6)], {"moment": [1.0]}), []),
    ],
)
def test_any_frame_is_drawn(frame, panels, tmp_path):
    figure = showing(frame).plot(tmp_path / "a.svg")
    assert [(axes.get_title(), axes.get_xlabel()) for axes in figure.axes] == panels


def test_any_name_is_drawn_quietly(tmp_path, caplog):
    name = r"混凝土 $\oops_$"
    arrays = {"stress": [1.0, 50.0], "material": [0, 1], "area": [2.0, 1.0]}
    frame = Frame(BRICK[:4], [(0, 1, 2), (0, 2, 3)], arrays)
    chart = Chart(name, name, {name: (0, 0)})
    result = showing(frame, [name, name], curves={name: [0]}, charts=[chart], method=name)
    result.plot(tmp_path / "a.png")
    assert (tmp_path / "a.png").stat().st_size > 0
    assert not [record for record in caplog.records if "findfont" in record.message]


def test_bad_requests_are_refused(bending, tmp_path):
    with pytest.raises(InputError, match=r"\.png"):
        bending.plot(tmp_path / "a.doc")
    with pytest.raises(InputError, match="steps are 0 to 4"):
        bending.plot(step=5)
    assert not list(tmp_path.iterdir())
