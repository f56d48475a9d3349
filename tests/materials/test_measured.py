"""A law read from a CSV file, and paths in case files."""

import numpy as np
import pytest
from pytest import approx

import fibersec
from fibersec import InputError, Limits, Material
from support import REFERENCE, ROOT, beam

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
        ("strain,stress\n0,0\n0.2,5\n0.1,6\n0.3,6\n", "turns back at 0.2"),
        ("strain,stress\n0,0\n0.2,5\n0.1,-4\n0.3,6\n", "cyclic"),
        ("strain,stress\n0,0\n-0.1,5\n-0.2,6\n", "sign of its strain"),
        ("strain,load\n0,0\n0.1,5\n", "give area"),
        ("strain,stress\n0.1,5\n0.2,6\n", "through zero"),
        ("strain,stress\n0,0\n0.2,0\n", "every stress is zero"),
    ],
)
def test_bad_files(measured, text, message):
    with pytest.raises(InputError, match=f"curve.csv: .*{message}"):
        measured(text)


@pytest.mark.parametrize("name", ["raw-coupon", "units-row-scale"])
def test_raw_records_give_the_moment_by_hand(name):
    case = fibersec.load_case(ROOT / "tests" / "readers" / "published" / f"{name}.toml")
    moment = fibersec.analyse(case.member, "ultimate-moment").values["moment"]
    assert moment == approx(199.4e6, rel=1e-3)


def test_load_with_an_area_and_a_mirror(measured):
    text = "Time,Tensile strain,Force,Gauge,Clock\n(s),(µm/m),(kN),(mV),(s)\n0,0,0\n1,2500,100\n"
    law = measured(text + "2,100000,100", area=200, mirror=True)
    assert [law.stress(e) for e in (-0.05, -0.001, 0.001, 0.05)] == approx([-500, -200, 200, 500])
    assert (law.limits.crushing, law.limits.rupture, law.warnings) == (0.1, 0.1, ())
    with pytest.raises(InputError, match="mirror is for a tension test"):
        measured(mirror=True)


def test_a_scale_that_contradicts_the_unit_is_reported(measured):
    law = measured("strain,Stress (ksi)\n0,0\n0.002,60", stress_scale=0.85)
    assert "which would give 6.895" in law.warnings[0]


def record(strains, stresses):
    return "strain,stress\n" + "".join(f"{e},{f}\n" for e, f in zip(strains, stresses, strict=True))


@pytest.mark.parametrize("seed", range(8))
def test_a_noisy_coupon_gives_back_its_steel(measured, seed):
    def steel(strain):
        return np.interp(strain, (0, 0.0025, 0.02, 0.08, 0.1), (0, 500, 500, 600, 560))

    chance = np.random.default_rng(seed)
    true = np.concatenate([np.linspace(-0.0005, 0.004, 400), np.linspace(0.004, 0.1, 1500)])
    loop = 0.002 * np.sin(np.linspace(0, np.pi, 80))
    strains = np.append(np.insert(true, 900, true[900] - loop), [0.1, 0.11, 0.12])
    stresses = np.append(np.insert(steel(true), 900, steel(true[900]) - 2e5 * loop), [200, -9, 0])
    strains += chance.uniform(-0.002, 0.005) + chance.normal(0, 1e-5, len(strains))
    law = measured(record(strains, stresses + chance.normal(0, 2, len(strains))), mirror=True)
    probes = np.array([0.001, 0.002, 0.005, 0.015, 0.05, 0.08, 0.095])
    assert [law.stress(e) for e in probes] == approx(steel(probes), abs=6)  # three deviations
    assert law.limits.rupture == approx(0.1, rel=0.005)
    for done in ("shifted", "unloading", "backward", "smoothed", "at the end"):
        assert done in law.warnings[0]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("start", [0, 8])
def test_a_cylinder_with_a_preload_and_repeated_rows(measured, start, order):
    strains = np.repeat(np.linspace(0, 0.0035, 351), 2)[start:]
    stresses = 40 * (1 - (1 - strains / 0.002) ** 2)
    text = record((strains - strains[0])[::order], stresses[::order])
    law = measured(text, compression_positive=True)
    assert [law.stress(-0.001), law.stress(-0.002)] == approx([-30, -40], rel=0.015)


def test_both_sides_of_a_curve_are_cleaned_in_place(measured):
    law = measured(CURVE.replace("0,0\n", "-0.002,-40\n0,0.01\n"))
    assert law.curve == measured().curve


def test_noise_around_zero_is_no_compression_branch(measured):
    law = measured("strain,stress\n-0.000001,-0.1\n0,0\n0.0025,500\n0.1,500")
    assert law.curve.strains == approx((0, 0.0025, 0.1))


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
