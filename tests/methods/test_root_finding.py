import math

import pytest

from fibersec_methods.common.root_finding import first_rise, root_search


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e9])
@pytest.mark.parametrize("power", [0.2, 1.0, 3.0, 9.0])
def test_a_root_is_found_to_round_off_at_any_scale(scale, power):
    search = root_search(lambda x, value: (x / scale) ** power - value)
    assert search(0.0, scale, 0.3) == pytest.approx(scale * 0.3 ** (1 / power), rel=1e-13, abs=0)


def test_there_is_no_root_without_a_change_of_sign_or_across_a_gap():
    assert math.isnan(root_search(lambda x: x + 1.0)(0.0, 1.0))
    assert math.isnan(root_search(lambda x: math.nan if abs(x) < 0.1 else x)(-1.0, 2.0))


@pytest.mark.parametrize("top", [0.6, 1.0, 1.4])
def test_two_roots_between_the_points_of_the_grid_are_not_missed(top):
    def hill(x):
        return 1e-8 - (x - top - 1e-3) ** 2

    assert first_rise(hill, [0.0, 1.0, 2.0]) == pytest.approx(top + 9e-4, rel=1e-9)
    assert first_rise(lambda x: hill(x) - 2e-8, [0.0, 1.0, 2.0]) is None
