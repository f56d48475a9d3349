"""`fibersec new`, `check` and `describe`, the reference, and the example plugin."""

import tomllib

import pytest

from fibersec import plugins
from fibersec.cli.reference import reference
from fibersec.parameters.introspection import class_doc, field_docs, parameters_of
from fibersec_materials.mander import Mander
from fibersec_methods.bending.moment_curvature import MomentCurvature
from support import EXAMPLES, ROOT


@pytest.fixture
def install_folder(install):
    """Install a package by what its pyproject.toml declares."""

    def lay_out(folder):
        settings = tomllib.loads((folder / "pyproject.toml").read_text())
        (file,) = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
        module, groups = file.removesuffix(".py"), settings["project"]["entry-points"]
        laws, methods = (
            {name: at.removeprefix(f"{module}:") for name, at in groups.get(group, {}).items()}
            for group in (plugins.LAWS, plugins.METHODS)
        )
        assert "dependencies" not in settings["project"]
        install(module, (folder / file).read_text(), laws, methods)

    return lay_out


def test_new_packages_and_the_example_pass_their_own_tests(cli, install_folder, python, tmp_path):
    folders = [EXAMPLES / "plugin"]
    for kind, name in (("law", "my-law"), ("membrane", "json"), ("method", "Class_2")):
        assert f"fibersec check {name}" in cli("new", kind, name).stdout
        folders.append(tmp_path / name)
    for folder in folders:
        install_folder(folder)
    done = python("-m", "pytest", "-p", "no:cacheprovider", "--rootdir", tmp_path, *folders)
    assert "10 passed" in done.stdout, done.stdout


@pytest.mark.parametrize(
    ("name", "message"),
    [
        *((name, "will not do") for name in ("../up", "a b", "2nd", "none", 'a"', "梁")),
        ("steel", "something installed"),
        ("materials", "something installed"),
        ("mine", "exists already"),
    ],
)
def test_new_refuses_a_name_and_writes_nothing(name, message, cli, tmp_path):
    (tmp_path / "mine").mkdir()
    done = cli("new", "law", name)
    assert (done.returncode, message in done.stderr) == (2, True)
    assert list(tmp_path.rglob("*")) == [tmp_path / "mine"]


def test_check_covers_a_law_a_method_and_a_code_of_one_name(cli):
    done = cli("check", "gb50010")
    assert (done.returncode, done.stdout.count(" ok\n")) == (0, 17)
    only_law = cli("check", "gb50010", "--set", "ft_cr=2.5").stdout
    assert "a law, with fc = 40, modulus = 33000, ft_cr = 2.5" in only_law
    assert "a method" not in only_law


def test_check_exits_with_1_on_a_fault_and_2_on_bad_input(cli):
    done = cli("check", "wang2018", "--case", EXAMPLES / "shear-span.toml")
    assert (done.returncode, "answers   FAILED" in done.stdout) == (1, True)
    assert "Did you mean 'steel'" in cli("check", "stel").stderr
    assert cli("check", "steel", "--set", "fz=1").returncode == 2


def test_describe(cli):
    text = " ".join(cli("describe", "gb50010").stdout.split())
    for part in ("a law of", "a method of", "fc number > 0 MPa required Prism", "GB 50010-2010"):
        assert part in text
    assert "Tested range: `concrete.fc` 11 to 66" in text


@pytest.mark.parametrize("name", ["menegotto-pinto", "mcft", "aashto-uhpc"])
def test_describe_plots_any_kind_of_law(name, cli, tmp_path):
    done = cli("describe", name, "--plot", "law.svg", "--set", "modulus=45000")
    assert "modulus = 45000" in done.stdout.splitlines()[-1]
    assert "stress (MPa)" in (tmp_path / "law.svg").read_text(encoding="utf-8")


def test_describe_refuses_what_it_would_ignore(cli):
    assert "--plot draws laws" in cli("describe", "panel", "--plot", "a.png").stderr
    assert "add --plot" in cli("describe", "steel", "--set", "fy=300").stderr


def test_metadata():
    found = {parameter.name: parameter[1:4] for parameter in parameters_of(MomentCurvature)}
    assert found["strength_loss"] == ("number > 0, < 1", "", None)
    assert found["curvatures"] == ("list", "1/mm", None)
    assert "moment_angle" in field_docs(MomentCurvature)  # inherited
    assert len(class_doc(Mander)) == 2
    assert field_docs(type("Sourceless", (), {})) == {}


def test_the_reference_is_current():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert page == reference(), "run: python -m fibersec.cli.reference docs/reference.md"
