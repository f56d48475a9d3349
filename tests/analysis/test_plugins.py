import json

import pytest

import fibersec
from support import REFERENCE, beam

METHOD = """
    from dataclasses import dataclass
    import fibersec

    @dataclass(frozen=True)
    class Area(fibersec.Method):
        "A stress on the web."
        tested_range = {"concrete.fc": (50, 100)}
        stress: float = 2.0

        def run(self, member):
            return fibersec.Result({"shear_capacity": self.stress * member.gross_area, "mode": "x"})
    """
CASE = (REFERENCE / "rectangle.toml").read_text()


def test_a_strangers_method_runs_beside_a_broken_plugin(install, python, tmp_path):
    install("good", METHOD, methods={"area": "Area"})
    install("bad", "open('imported', 'w'); raise RuntimeError('boom')", laws={"faulty": "X"})
    (tmp_path / "case.toml").write_text(CASE + '[[analyses]]\nmethod = "area"\nstress = 3')
    done = python("-m", "fibersec", "run", "case.toml", "--json")
    result = json.loads(done.stdout)["results"][1]
    assert (result["method"], result["values"]["shear_capacity"]) == ("area", 450_000)
    assert result["warnings"] == ["concrete.fc = 30 is outside the tested range, 50 to 100"]
    assert not (tmp_path / "imported").exists()

    listed = python("-m", "fibersec", "list")
    assert listed.returncode == 0
    assert "A stress on the web." in listed.stdout
    assert "'faulty' of package bad failed to load: RuntimeError: boom" in listed.stdout


def test_a_duplicate_name_is_an_error_naming_both_packages(install, python):
    install("rival", "", laws={"bilinear": "X"})
    done = python("-m", "fibersec", "run", REFERENCE / "rectangle.toml")
    assert done.returncode == 2
    assert "'bilinear' is registered by fibersec and rival" in done.stderr


def test_a_fault_inside_a_method_is_one_line(install, python, tmp_path):
    install("good", METHOD.replace("self.stress *", "1 / 0 *"), methods={"area": "Area"})
    (tmp_path / "case.toml").write_text(CASE + '[[analyses]]\nmethod = "area"')
    done = python("-m", "fibersec", "run", "case.toml")
    assert "analyses[1] (area): ZeroDivisionError in" in done.stderr
    assert "Traceback" not in done.stderr


def test_an_unknown_name_lists_the_near_ones():
    with pytest.raises(fibersec.PluginError, match="Did you mean 'moment-curvature'"):
        fibersec.analyse(beam(), "moment_curvatur")


def test_a_method_may_be_a_name_a_class_or_an_instance():
    from fibersec_methods.bending.moment_curvature import MomentCurvature

    results = [
        fibersec.analyse(beam(), "moment-curvature", steps=3, axial_force=-1e5),
        fibersec.analyse(beam(), MomentCurvature, steps=3, axial_force=-1e5),
        fibersec.analyse(beam(), MomentCurvature(steps=3), axial_force=-1e5),
    ]
    assert results[0].to_dict() == results[1].to_dict() == results[2].to_dict()
