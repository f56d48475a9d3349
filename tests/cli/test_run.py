"""`fibersec run` and the case file."""

import json
import re
import tomllib

import pytest
from pytest import approx

import fibersec
from support import EXAMPLES, REFERENCE, ROOT

CASE = (REFERENCE / "rectangle.toml").read_text()
POLYGON = "polygon = [[0, 0], [300, 0], [300, 500], [0, 500]]"


def test_example_prints_its_points_and_capacity_beside_the_test(cli, tmp_path):
    done = cli("run", EXAMPLES / "rpc-beam.toml", "--out", "out")
    assert done.returncode == 0
    for text in ("cracking_moment", "yield_moment", "peak_moment", "kN m", "wang2018", "431.0"):
        assert text in done.stdout
    for name in ("moment-curvature", "wang2018"):
        assert all((tmp_path / "out" / f"{name}.{kind}").exists() for kind in ("pvd", "csv", "png"))


def test_json_is_all_that_is_printed(cli):
    document = json.loads(cli("run", REFERENCE / "rectangle-net-concrete.toml", "--json").stdout)
    assert document["format"] == 1
    assert [result["method"] for result in document["results"]] == ["moment-curvature"] * 2
    assert {len(curve) for curve in document["results"][1]["curves"].values()} == {10}
    assert document["results"][0]["reference_point"] == [150, 250]


def test_json_shapes_and_rows_describe_the_same_case(cli, tmp_path):
    text = CASE.replace(POLYGON, 'shape = "rectangle"\nwidth = 300\nheight = 500').replace(
        "at = [[50, 50], [150, 50], [250, 50]]",
        "row = {start = [50, 50], end = [250, 50], count = 3}",
    )
    (tmp_path / "case.json").write_text(json.dumps(tomllib.loads(text)))
    ours, original = (
        json.loads(cli("run", path, "--json").stdout)["results"][0]["curves"]["moment_x"]
        for path in ("case.json", REFERENCE / "rectangle.toml")
    )
    assert ours == approx(original)


def test_a_ring_starts_at_the_bottom(tmp_path):
    ring = "ring = {centre = [150, 250], radius = 100, count = 4}"
    (tmp_path / "case.toml").write_text(CASE.replace("at = [[50, 450], [250, 450]]", ring))
    first, second, *_ = fibersec.load_case(tmp_path / "case.toml").section.bars[1].at
    assert (*first, *second) == approx((150, 150, 250, 250))


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("format = 1", "", 2, "format is missing"),
        ("format = 1", "format = 2", 2, "format is 2"),
        ("format = 1", "format = 1\nmemebr = 1", 2, "Did you mean 'member'"),
        ("format = 1", "format = ", 2, "not a valid case file"),
        ("fc = 30.0", "fc = nan", 2, "materials.concrete: fc: should be a finite number"),
        ("fc = 30.0", "fc = -30.0", 2, "materials.concrete: fc: should be greater than 0"),
        ("fc = 30.0", "fck = 30.0", 2, "materials.concrete: unknown key 'fck'"),
        ('"bilinear"', '"bilinaer"', 2, "materials.steel: unknown law 'bilinaer'. Did you mean"),
        ('"bilinear"', "3", 2, "materials.steel: law: should be a name"),
        ('material = "concrete"', 'material = "c"', 2, "section.regions[0]: unknown material 'c'"),
        ("[300, 0], [300, 500]", "[300, 500], [300, 0]", 2, "regions[0]: the polygon is not valid"),
        ("[300, 0]", "[300, inf]", 2, "section.regions[0]: polygon[1][1]: should be a finite"),
        (POLYGON, 'shape = "rectangle"\nwidth = -1\nheight = 5', 2, "regions[0]: width: should be"),
        ("[250, 450]", "[350, 450]", 2, "section: bars[1] at (350, 450) is outside"),
        ("area = 201.0619", "area = 0", 2, "section.bars[1]: area: should be greater than 0"),
        ("bars_displace = false", "layers = 0", 2, "section: layers: should be greater"),
        ("curvature_angle", "angle", 2, "analyses[0]: unknown key 'angle'"),
        (
            "axial_force = 0.0",
            "axial_force = -9e6",
            1,
            "(moment-curvature): the section cannot carry",
        ),
        ("3.91e-05", "9e-05", 1, "cannot be reached"),
    ],
)
def test_one_message_and_no_output(cli, tmp_path, old, new, status, message):
    assert old in CASE
    (tmp_path / "case.toml").write_text(CASE.replace(old, new))
    done = cli("run", "case.toml", "--json", "--out", "out")
    assert (done.returncode, done.stdout) == (status, "")
    (line,) = [line for line in done.stderr.splitlines() if "compiling" not in line]
    assert line.startswith("error: case.toml: ")
    assert message in line
    assert not (tmp_path / "out").exists()


def test_a_missing_file_and_an_unwritable_folder(cli, tmp_path):
    assert "nowhere.toml: cannot be read" in cli("run", "nowhere.toml").stderr
    (tmp_path / "file").write_text("kept")
    done = cli("run", REFERENCE / "rectangle.toml", "--out", "file")
    assert (done.returncode, (tmp_path / "file").read_text()) == (2, "kept")


def test_version(cli):
    assert cli("--version").stdout.startswith("fibersec 0.")


def test_the_readme_shows_what_the_example_prints(cli):
    shown = re.search(
        r"    method .*?    test .*?\n", (ROOT / "README.md").read_text("utf-8"), re.S
    )
    printed = cli("run", EXAMPLES / "rpc-beam.toml").stdout
    assert " ".join(shown[0].split()) in " ".join(printed.split())
