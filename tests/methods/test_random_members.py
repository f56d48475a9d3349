"""Each closed-form method answers a random member with a capacity or a named error."""

import math
import random
from operator import attrgetter

import pytest

from code_members import warned
from fibersec import FibersecError, Method, analyse, plugins
from random_members import random_member

# The least share of members that get a capacity. The rest are of a shape, a concrete or a
# loading that the method refuses: 40% are UHPC, 60% have fibres, 22% are columns, 20% are I beams.
CODES = {
    **dict.fromkeys(["aci318-19", "gb50010", "csa-a23.3"], 0.95),
    **dict.fromkeys(["ec2-2004", "mc2010"], 0.85),
    **dict.fromkeys(["nf-p18-710", "aashto-uhpc"], 0.3),
}
PAPERS = {"cao-plastic": 0.2, "cao-strut-tie": 0.3, "cao-rankine": 0.15}
SHARES = CODES | PAPERS | {"voo2006": 0.3, "kang2012": 0.15}
OPTIONS = {"voo2006": {"effective_strength": 20, "projection": 150}}


@pytest.fixture(scope="module")
def members():
    return [random_member(random.Random(seed)) for seed in range(500)]


def answers(members, method, **options):
    for member in members:
        try:
            yield member, analyse(member, method, **OPTIONS.get(method, {}), **options)
        except FibersecError as error:
            assert len(str(error).split()) > 3


@pytest.mark.parametrize("method", SHARES)
def test_a_capacity_or_a_named_error(members, method):
    tested_range = plugins.load(plugins.METHODS, method, Method).tested_range
    found, outside = list(answers(members, method)), 0
    assert len(found) >= SHARES[method] * len(members)
    for member, result in found:
        assert 0 < result.values["shear_capacity"] < math.inf
        assert result.values["mode"] and result.citation
        assert all(name in result.units for name in result.values if name.endswith("_shear"))
        assert all(len(frame.cells) > 4 for frame in result.fields or ())
        for name, (least, most) in tested_range.items():
            if not 0.99 * least <= attrgetter(name)(member) <= 1.01 * most:
                outside += 1
                assert any(w.startswith(name) and "tested range" in w for w in result.warnings)
    assert outside


@pytest.mark.parametrize("code", CODES)
def test_design_values_are_below_mean_values(members, code):
    mean = {id(member): result for member, result in answers(members, code)}
    for member, design in answers(members, code, design=True):
        assert 0 < design.values["shear_capacity"] < mean[id(member)].values["shear_capacity"]
        assert warned(design, "flexure is not checked")
