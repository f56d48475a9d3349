"""A law read from a CSV file, and paths in case files."""

import pytest
from pytest import approx

import fibersec
from fibersec import InputError, Limits, Material
from support import REFERENCE, beam

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

CURVE = "strain,stress\n-0.004,-40\n-0.002,-40\n0,0\n0.0001,2\n0.01,2\n"


@pytest.fixture
def measured(tmp_path):
    def make(text=CURVE, **options):
        (tmp_path / "curve.csv").write_text(text, encoding="utf-8")
        return Material.of("measured", file=tmp_path / "curve.csv", **options).law

    return make


def test_it_is_the_piecewise_linear_law_of_its_points(measured):
    points = {"strains": [-0.004, -0.002, 0, 0.0001, 0.01], "stresses": [-40, -40, 0, 2, 2]}
    ours, typed = (
        fibersec.analyse(beam(law), "moment-curvature")
        for law in (measured(cracking_strain=0.0001), Material.of("piecewise-linear", **points))
    )
    assert ours.curves["moment"] == approx(typed.curves["moment"])
    assert ours.values["cracking_moment"] == approx(typed.values["cracking_moment"])
    assert not ours.warnings


def test_the_record_of_a_cylinder_test(measured):
    text = "\ufefftime, Strain (%), ksi\n0,0,0\n\n1,0.2,5\n2,0.35,4\n"
    options = {"strain_column": "strain (%)", "stress_column": "ksi", "strain_scale": 0.01}
    law = measured(text, **options, stress_scale=6.9, compression_positive=True)
    assert [law.stress(strain) for strain in (-0.001, 0.001)] == approx([-17.25, 0])
    assert vars(law.limits) == approx(vars(Limits(crushing=0.0035)))


def test_a_likely_mistake_of_sign_or_unit_is_reported(measured):
    notes = " ".join(measured("strain,stress\n0,0\n0.2,30\n0.35,25\n").warnings)
    assert "set compression_positive" in notes
    assert "about 150 MPa" in notes


def test_a_law_keeps_the_points_that_it_read(measured):
    first, second = measured(), measured(CURVE.replace("-40", "-50"))
    assert (first.stress(-0.003), second.stress(-0.003)) == (-40, -50)
    assert first != second


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "missing column strain, stress"),
        ("0,0\n0.1,5\n", "missing column strain, stress"),
        ("strain,stress\n0,0\n", "two or more"),
        ("strain,stress\n0,0\n0.1,\n", "row 3: stress: should be a finite"),
        ("strain,stress\n0,0\n0.1,nan\n", "row 3: stress: should be a finite"),
        ("strain,stress\n0,0\n0,1,5\n", "more cells than the header"),
        ("strain,stress\n0,0\n2,5\n", "strain_scale"),
        ("strain,stress\n0,0\n0.2,5\n0.1,2\n0.3,6\n", "turns back at 0.1"),
        ("strain,stress\n0.1,5\n0.2,6\n", "through zero"),
        ("strain,stress\n0,0\n0.2,0\n", "every stress is zero"),
    ],
)
def test_bad_files(measured, text, message):
    with pytest.raises(InputError, match=f"curve.csv: .*{message}"):
        measured(text)


def test_the_path_is_relative_to_the_case_file(cli, tmp_path):
    folder = tmp_path / "job"
    (folder / "data").mkdir(parents=True)
    case = (REFERENCE / "rectangle.toml").read_text()
    (folder / "case.toml").write_text(
        f'{case}\n[materials.m]\nlaw = "measured"\nfile = "data/m.csv"'
    )
    done = cli("run", "job/case.toml")
    assert done.returncode == 2
    assert "m.csv: cannot be read" in done.stderr
    (folder / "data" / "m.csv").write_text(CURVE)
    assert fibersec.load_case("job/case.toml").materials["m"].law.stress(-0.001) == approx(-20)
