import pytest
from pytest import approx

from fibersec import Member, Region, Section
from support import CONCRETE


@pytest.mark.parametrize(
    ("half", "width"),
    [
        ([(300, 0), (300, 80), (75, 200), (75, 800), (400, 920), (400, 1000)], 150),
        ([(300, 0), (300, 150), (75, 300), (75, 800), (400, 920), (400, 1000)], 150),
        ([(300, 0), (50, 500), (300, 1000)], 100),
        ([(100, 0), (200, 1000)], 220),
    ],
    ids=["long haunches", "one long haunch", "hourglass", "trapezium"],
)
def test_a_haunch_that_reaches_into_the_outer_tenth_does_not_hide_the_web(half, width):
    outline = half + [(-x, y) for x, y in reversed(half)]
    assert Member(Section([Region(CONCRETE, outline)])).web_width == approx(width, rel=1e-5)
