"""Many sections in one call, and analyses on threads."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice

import numpy as np
import pytest
from pytest import approx

import fibersec as fs

ELASTIC = fs.Material.of("elastic", modulus=30_000)
CONCRETE = fs.Material.of("kent-scott-park", fc=30, residual_stress=6, residual_strain=0.006)
STEEL = fs.Material.of("menegotto-pinto", fy=500)
CYCLE = [1e-5, 3e-5, -2e-5, 1e-5]
threaded = pytest.mark.parametrize("threads", [1, 3])


def plate(depth, material=ELASTIC):
    return fs.Section([fs.Region(material, fs.Rectangle(100, depth))])


def column(layers=2000):
    bars = fs.Bars(STEEL, [(50, 50), (250, 50), (50, 450), (250, 450)], diameter=25)
    return fs.Section([fs.Region(CONCRETE, fs.Rectangle(300, 500))], [bars], layers=layers)


def bend(sections, **options):
    return fs.analyse_many(sections, "moment-curvature", curvatures=[1e-6], **options)


@threaded
def test_results_come_in_order_from_an_endless_generator(threads):
    results = islice(bend(map(plate, count(100, 10)), threads=threads), 30)
    expected = [30_000 * 100 * depth**3 / 12 * 1e-6 for depth in range(100, 400, 10)]
    assert [result.curves["moment"][0] for result in results] == approx(expected, rel=1e-4)


def test_a_result_is_that_of_analyse():
    member = fs.Member(column(50), axial_force=-500.0)  # so small that it brings a warning
    (result,) = fs.analyse_many([member], "moment-curvature", curvatures=CYCLE)
    assert result.to_dict() == fs.analyse(member, "moment-curvature", curvatures=CYCLE).to_dict()


@threaded
def test_an_error_names_its_section_and_loses_no_result(threads):
    sections = [plate(100), plate(100, CONCRETE), plate(200)]
    results = bend(sections, axial_force=1e5, threads=threads)
    assert isinstance(next(results), fs.Result)
    with pytest.raises(fs.NoSolutionError, match=r"subjects\[1\]: .* axial tension"):
        next(results)
    kept = bend([*sections, "beam"], axial_force=1e5, threads=threads, return_errors=True)
    assert list(map(type, kept)) == [fs.Result, fs.NoSolutionError, fs.Result, fs.InputError]


@threaded
def test_a_section_that_cannot_be_built_stops_the_run_in_its_turn(threads):
    results = bend(map(plate, [100, 200, -1]), threads=threads)
    assert len(list(islice(results, 2))) == 2
    with pytest.raises(fs.InputError, match="height"):
        next(results)


def test_bad_arguments_are_refused_at_the_call():
    for sections, options, cause in (
        (plate(100), {}, "takes a list"),
        ([], {"threads": 0}, "threads must be"),
        ([], {"step": 5}, "unknown key 'step'"),
    ):
        with pytest.raises(fs.InputError, match=cause):
            bend(sections, **options)


def test_threads_share_one_section():
    def energy(section, force):
        result = fs.analyse(section, "moment-curvature", axial_force=force, curvatures=CYCLE)
        return result.values["dissipated_energy"]

    shared, forces = column(), np.linspace(0, -1e6, 12).tolist()
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(energy, [shared] * 12, forces))
    assert found == [energy(column(), force) for force in forces]


def test_threads_share_one_path_with_history():
    path = fs.LoadPath(column(), through=CYCLE)

    def stresses(step):
        return path.states().fibre_state(step)["stress"].tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(stresses, [3, 0, 2, 1] * 5)) == [*map(stresses, [3, 0, 2, 1])] * 5


@dataclass(frozen=True)
class Interpreted(fs.Law):
    def stress(self, strain):
        if abs(strain) > 0.01:
            raise RuntimeError("too far")
        return float(Fraction(30_000)) * strain


@pytest.mark.filterwarnings("ignore:Interpreted cannot be compiled")
def test_an_interpreted_law_that_fails_in_one_thread_still_serves_another():
    section = plate(100, Interpreted())
    path, errors = fs.LoadPath(section, through=[1e-6]), []

    def fail():
        errors.extend(
            fs.analyse_many([section], "moment-curvature", curvatures=[1e-3], return_errors=True)
        )

    thread = threading.Thread(target=fail)
    thread.start()
    thread.join()
    assert "too far" in str(errors[0])
    assert path.states([5e-7]).curves()["moment"] == approx([30_000 * 1e8 / 12 * 5e-7], rel=1e-4)
