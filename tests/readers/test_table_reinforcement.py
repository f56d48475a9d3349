"""Rows with strands, FRP and a type of fibre, against the same members built in Python."""

import re

import pytest
from pytest import approx

from fibersec import (
    Bars,
    InputError,
    Material,
    Member,
    Rectangle,
    Region,
    Section,
    Stirrups,
    analyse,
    load_table,
)

SIZES = {"b_mm": 300, "h_mm": 600, "a_mm": 1800, "fc_mpa": 45, "ag_mm": 20}
STEEL = {"as_mm2": 1500, "d_mm": 550, "fy_mpa": 500, "es_mpa": 200_000, "rho_v": 0}
STRANDS = {"ap_mm2": 800, "dp_mm": 480, "fpe_mpa": 1100, "fpu_mpa": 1860}
FRP = {"as_mm2": 1500, "d_mm": 550, "bar_type": "GFRP", "fu_mpa": 700, "es_mpa": 45_000}
LINKS = {"rho_v": 0.003, "fyv_mpa": 420}
FRP_LINKS = {"rho_v": 0.003, "stirrup_type": "cfrp", "fuv_mpa": 600, "ev_mpa": 120_000}
CIRCLE = {"shape": "C", "b_mm": 600}
CODES = ["aci318-19", "csa-a23.3", "ec2-2004", "mc2010", "gb50010"]


@pytest.fixture
def row(tmp_path):
    def read(cells):
        path, cells = tmp_path / "in.csv", SIZES | cells
        path.write_text(f"{','.join(cells)}\n{','.join(map(str, cells.values()))}\n")
        return load_table(path)[0]

    return read


def layer(material, area, depth, **more):
    return Bars(material, [(0, 600 - depth)], area=area, width=210, **more)


def by_hand(*bars, stirrups=None, **fibres):
    concrete = Material.of("concrete", "concrete", fc=45, ag=20, **fibres)
    region = Region(concrete, Rectangle(300, 600, (-150, 0)))
    return Member(Section([region], bars, stirrups), shear_span=1800)


def assert_same(found, expected, *methods):
    assert found.section.bars == expected.section.bars
    assert found.section.stirrups == expected.section.stirrups
    assert found.concrete == expected.concrete
    for method in methods:
        shears = [analyse(own, method).values["shear_capacity"] for own in (found, expected)]
        assert shears[0] == approx(shears[1]) and shears[0] > 0


def assumes(member, text):
    return any(text in assumption for assumption in member.assumptions)


STEEL_BARS = layer(Material.of("steel", "bars", fy=500, modulus=200_000), 1500, 550)
FRP_BARS = layer(Material.of("frp", "FRP bars", fu=700, modulus=45_000), 1500, 550)


@pytest.mark.parametrize("blank", [None, "", 0])
def test_a_girder_with_strands_only(row, blank):
    no_bars = {} if blank is None else dict.fromkeys(["as_mm2", "d_mm", "fy_mpa"], blank)
    found = row(STRANDS | no_bars).member
    strands = layer(Material.of("strand", "strands", fu=1860), 800, 480, effective_stress=1100)
    methods = ["capacity", "layered-shear", "aci318-19"] if blank is None else []
    assert_same(found, by_hand(strands), *methods)
    assert found.effective_depth == approx(480)
    assert assumes(found, "bonded") and assumes(found, "ep_mpa is not given")
    assert not assumes(found, "es_mpa")


def test_sloped_strands_with_bars(row):
    more = {"fpy_mpa": 1600, "ep_gpa": 195, "tendon_slope_pct": 5}
    found = row(STEEL | STRANDS | more).member
    strand = Material.of("strand", "strands", fu=1860, fy=1600, modulus=195_000)
    strands = layer(strand, 800, 480, effective_stress=1100, slope=0.05)
    assert_same(found, by_hand(STEEL_BARS, strands))
    assert analyse(found, "csa-a23.3").values["tendon_shear"] == approx(880e3 * 0.05 / 1.0025**0.5)


@pytest.mark.parametrize("depth", [550, 546])
def test_strands_at_the_level_of_the_bars(row, depth):
    found = row(STEEL | STRANDS | {"dp_mm": depth}).member
    assert found.tension_steel[:2] == approx((2300, (1500 * 550 + 800 * depth) / 2300))
    bars = Bars(STEEL_BARS.material, [(-90, 50), (90, 50)], area=750)
    strand = Material.of("strand", fu=1860)
    expected = by_hand(bars, Bars(strand, [(0, 600 - depth)], area=800, effective_stress=1100))
    assert found.prestress_force == approx(expected.prestress_force)
    shears = [analyse(own, "aci318-19").values["shear_capacity"] for own in (found, expected)]
    assert shears[0] == approx(shears[1])


def test_strands_in_other_units(row):
    found = row({"Ap (in2)": 1, "dp_in": 20, "fpe_ksi": 160, "fpu": "270 ksi"}).member
    (strands,) = found.section.bars
    assert (strands.area, found.effective_depth) == approx((645.16, 508))
    assert (strands.effective_stress, strands.material.fu) == approx((1103.1612, 1861.5845))


def test_a_pile_has_a_ring_of_strands(row):
    (strands,) = row(STRANDS | CIRCLE).member.section.bars
    assert strands.area * len(strands.at) == approx(800)
    assert [x**2 + (y - 300) ** 2 for x, y in strands.at] == approx([180**2] * 24)
    assert strands.effective_stress == 1100


def test_top_strands_are_the_tension_steel_in_hogging(row):
    found = row(STRANDS | {"dp_mm": 120, "hogging": "yes"}).member
    assert found.upside_down().effective_depth == approx(480)


def test_frp_bars_and_stirrups(row):
    links = Material.of("frp", "FRP stirrups", fu=600, modulus=120_000)
    expected = by_hand(FRP_BARS, stirrups=Stirrups(links, ratio=0.003))
    assert_same(row(FRP | FRP_LINKS).member, expected, "capacity", "layered-shear")


@pytest.mark.parametrize("name", ["frp", "GFRP", "Cfrp", "BFRP bars", "AFRP", "glass"])
def test_names_of_frp(row, name):
    assert_same(row(FRP | {"bar_type": name}).member, by_hand(FRP_BARS))


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("cells", [FRP, STEEL | FRP_LINKS])
def test_codes_for_steel_refuse_frp(row, code, cells):
    with pytest.raises(InputError, match="fy of material 'FRP"):
        analyse(row(cells).member, code)


@pytest.mark.parametrize(
    ("cells", "text"),
    [
        (STEEL | {"es_mpa": 45_000}, "write FRP under bar_type"),
        (STEEL | {"bar_type": "GFPR"}, "'GFPR' is not known, so it is taken as steel"),
        (STEEL | {"bar_type": "GFRP + steel"}, "is not known, so it is taken as steel"),
        (STEEL | LINKS | {"stirrup_type": "", "ev_mpa": 45_000}, "write FRP under stirrup_type"),
        (FRP | LINKS, "the stirrups are steel"),
        (FRP | {"rho_h": 0.002, "fyh_mpa": 400}, "(rho_h) are taken as steel"),
        (STRANDS | {"ep_mpa": 140_000}, "FRP tendons need a case file"),
        (STEEL | {"fibre_type": "Steel"}, "does not give the fibres' shape"),
    ],
)
def test_nothing_is_steel_in_silence(row, cells, text):
    assert assumes(row(cells).member, text)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("hooked", ["Hooked", "hooked-end", "end-hooked", "Hooked end steel fibers"]),
        ("crimped", ["crimped", "corrugated"]),
        ("straight", ["smooth", "straight steel", "micro-straight"]),
        ("synthetic", ["PVA", "PP", "polypropylene fibres", "macro-synthetic"]),
        (None, ["", "-", "none"]),
    ],
)
def test_names_of_fibres(row, kind, names):
    expected = by_hand(STEEL_BARS, vf=0.01, lf=30, df=0.5, fibre_type=kind)
    for name in names:
        cells = {"vf": 0.01, "lf_mm": 30, "df_mm": 0.5, "fibre_type": name}
        assert_same(row(STEEL | cells).member, expected)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (STEEL | {"fibre_type": "flax"}, "write hooked, crimped or straight for steel fibres, or"),
        (STEEL | {"fibre_type": "steel + PVA"}, "is not known"),
        (STEEL | {"fibre_type": "hooked/straight"}, "is not known"),
        (STEEL | {"as_mm2": ""}, "missing as_mm2"),
        (STEEL | {"d_mm": ""}, "missing d_mm"),
        (STEEL | {"fy_mpa": ""}, "missing fy_mpa"),
        (STEEL | STRANDS | {"ap_mm2": ""}, "missing ap_mm2, which fpe_mpa needs"),
        (STRANDS | {"fpe_mpa": ""}, "missing fpe_mpa"),
        (STRANDS | {"fpu_mpa": "", "dp_mm": ""}, "missing dp_mm, fpu_mpa"),
        (STRANDS | {"fpe_mpa": 1900}, "must be less than fpu_mpa"),
        (STRANDS | {"dp_mm": 600}, "must be less than h_mm"),
        (STRANDS | {"tendon_slope": 5}, "tendon_slope: should be less than or equal to 0.5"),
        (STRANDS | {"as_top_mm2": 200, "d_top_mm": 50}, "missing fy_mpa"),
        (STRANDS | {"rho_h": 0.002, "fyh_mpa": 400}, "missing d_mm"),
        (STRANDS | CIRCLE | {"dp_mm": 300}, "the strands lie on a ring"),
        (STEEL | STRANDS | CIRCLE | {"dp_mm": 550}, "d_mm and dp_mm must differ"),
        (FRP | {"es_mpa": ""}, "missing es_mpa, which bar_type GFRP needs"),
        (FRP | {"fy_mpa": 700}, "FRP does not yield"),
        (FRP | {"bar_type": "bamboo"}, "write steel, FRP, GFRP"),
        (FRP | {"bar_type": ""}, "missing fy_mpa; for FRP, give bar_type"),
        (FRP | FRP_LINKS | {"ev_mpa": ""}, "missing ev_mpa"),
    ],
)
def test_faults_are_named(row, cells, message):
    with pytest.raises(InputError, match=re.escape(message)):
        row(cells).member  # noqa: B018


@pytest.mark.parametrize(
    "other",
    [
        {"ap_mm": 100},
        {"dp": "x", "Ep": 3},
        {"fuv_mpa": 600, "ev_mpa": 190_000},
        {"bar_type": "HRB400", "stirrup_type": "plain"},
        {"fiber_type": "anything"},
        dict.fromkeys(STRANDS, 0),
    ],
)
def test_other_columns_change_nothing(row, other):
    found, expected = row(STEEL | LINKS | other).member, row(STEEL | LINKS).member
    assert_same(found, expected)
    assert found.assumptions == expected.assumptions


def test_strands_are_not_dropped_in_silence(row):
    assert row(STEEL | {"Aps_mm2": 800, "dp_mm": 480}).notes == (
        "the column 'Aps_mm2' is not read; did you mean 'ap_mm2'?",
        "the column 'dp_mm' is not read without ap_mm2",
    )
