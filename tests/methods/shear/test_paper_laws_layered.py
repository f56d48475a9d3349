"""`wang2018-layered` and `deng2015-layered`, against each paper's own procedure."""

from dataclasses import replace

import pytest
from pytest import approx

import fibersec as fs
from fibersec import Material, analyse
from fibersec.testing import check
from support import SPECIMENS

WANG, DENG = (
    {row.id: row.member for row in fs.load_table(SPECIMENS / f"{paper}.csv")}
    for paper in ("wang2018", "deng2015")
)
SAMPLES = {"wang2018-layered": WANG["LB-2"], "deng2015-layered": DENG["Si-8"]}


def capacity(member, method, **options):
    return analyse(member, method, **options).values["shear_capacity"]


def with_section(member, **changes):
    return replace(member, section=replace(member.section, **changes))


@pytest.mark.parametrize("name", WANG)
def test_wang_peaks_under_the_load_within_the_strain_limit(name):
    member = WANG[name]
    result = analyse(member, "wang2018-layered")
    shear, frame = result.values["shear_capacity"], result.fields[result.main_step].arrays
    assert result.curves["moment_x"][result.main_step] == approx(shear * member.shear_span, 1e-4)
    assert frame["strain_tensor"][:, 1].max() <= 0.01
    # The paper's eq. 34 asks the section for more than V a, and its flexure has no web thrust.
    paper = analyse(member, "wang2018").values
    assert paper["shear_capacity"] < shear < paper["flexural_limit"]


def test_a_few_stirrups_do_not_weaken_a_wang_beam():
    bare = WANG["LA-1"]
    links = fs.Stirrups(Material.of("bilinear", fy=441), ratio=1e-4)
    tied = capacity(with_section(bare, stirrups=links), "wang2018-layered")
    assert tied == approx(capacity(bare, "wang2018-layered"), rel=0.005)


@pytest.mark.parametrize("name", [name for name in DENG if name.startswith("C-")])
def test_slender_deng_columns_fail_in_flexure_as_on_the_fibre_solver(name):
    values = analyse(DENG[name], "deng2015-layered").values
    limit = analyse(DENG[name], "deng2015").values["flexural_limit"]
    assert (values["shear_capacity"], values["mode"]) == (approx(limit, rel=0.01), "flexure")


@pytest.mark.parametrize("method", SAMPLES)
def test_the_steel_is_the_papers_whatever_its_own_law(method):
    member = SAMPLES[method]

    def with_steel(**hardening):
        steel = Material.of("bilinear", fy=400, **hardening)
        bars = tuple(replace(own, material=steel) for own in member.section.bars)
        return capacity(with_section(member, bars=bars), method)

    assert with_steel(hardening_modulus=10_000) == approx(with_steel())


@pytest.mark.parametrize(
    ("method", "member", "message"),
    [
        ("wang2018-layered", replace(WANG["L-0"], axial_force=-1e5), "no axial force"),
        ("wang2018-layered", with_section(WANG["L-0"], bars=()), "bars"),
        ("deng2015-layered", replace(DENG["C-8"], axial_force=1e5), "in tension"),
        ("deng2015-layered", with_section(DENG["C-8"], stirrups=None), "stirrups"),
    ],
)
def test_the_papers_refusals(method, member, message):
    with pytest.raises(fs.InputError, match=message):
        analyse(member, method)


@pytest.mark.parametrize("method", SAMPLES)
def test_they_pass_the_plugin_checks(method):
    check(method, SAMPLES[method])


def test_deng_is_not_for_design():
    warnings = " ".join(analyse(DENG["C-8"], "deng2015-layered").warnings)
    assert "not for design" in warnings and "unconservative at long shear spans" in warnings
