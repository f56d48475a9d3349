"""All that a release offered is still offered, and its files still open. See README.md."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import fibersec
import public_surface as surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.txt"))
CASES = [path for release in RELEASES for path in sorted(release.glob("cases/*.toml"))]

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def calls(arguments):
    """The ways of calling that a signature allows, and the arguments that it requires."""
    allowed, required, place = set(), set(), 0
    is_named, is_placed = "/" not in arguments, True
    for word in arguments:
        name = word.rstrip("=")
        if word == "/":
            is_named = True
        elif word.startswith("**"):
            allowed.add("further keywords")
        elif word.startswith("*"):
            is_placed = False
            allowed |= {"further positions"} if word != "*" else set()
        else:
            allowed |= {f"{name} by name"} if is_named else set()
            allowed |= {f"{name} at position {place}"} if is_placed else set()
            required |= {name} if name == word else set()
            place += 1
    return allowed, required


def losses(released, current):
    found = []
    for label, old in released.items():
        if (new := current.get(label)) is None:
            found.append(f"{label} is gone")
        elif label.endswith("()"):
            (old_calls, old_required), (new_calls, new_required) = calls(old), calls(new)
            found += [f"{label} lost {call}" for call in sorted(old_calls - new_calls)]
            found += [f"{label} now requires {n}" for n in sorted(new_required - old_required)]
        else:
            found += [f"{label} lost {word}" for word in old if word not in new]
    return found


def assert_kept(released, current):
    assert released, "nothing is recorded"
    lost = losses(released, dict(current))
    assert not lost, "\n".join(lost)


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (lambda a, b=1, *, c=2: None, []),
        (lambda a=0, b=1, c=2, d=3: None, []),
        (lambda a, b=1: None, ["f() lost c by name"]),
        (lambda a, /, b=1, *, c=2: None, ["f() lost a by name"]),
        (lambda a, d=3, b=1, *, c=2: None, ["f() lost b at position 1"]),
        (lambda a, *, b=1, c=2: None, ["f() lost b at position 1"]),
        (lambda a, b, *, c=2: None, ["f() now requires b"]),
        (lambda a, b=1, *, c=2, d: None, ["f() now requires d"]),
    ],
)
def test_a_signature_may_only_grow(now, expected):
    assert losses({"f()": ["a", "b=", "*", "c="]}, {"f()": surface.arguments(now)}) == expected


def test_a_missing_name_or_key_is_found():
    assert losses({"a": ["x", "y"], "b": []}, {"a": ["z", "x"]}) == ["a lost y", "b is gone"]


def test_there_is_a_record():
    assert RELEASES and CASES


@each_release
def test_names_and_arguments(release):
    assert_kept(surface.read(release / "names.txt"), surface.names(with_imported=True))


@each_release
def test_plugins_and_their_parameters(release):
    assert_kept(surface.read(release / "plugins.txt"), surface.plugins())


@each_release
def test_commands_and_flags(release):
    assert_kept(surface.read(release / "flags.txt"), surface.flags())


@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parents[1].name}-{path.stem}")
def test_a_case_file_gives_its_member_and_its_result_keys(path):
    recorded = surface.read(path.parents[1] / "cases.txt")
    own = {label: words for label, words in recorded.items() if label.split()[0] == path.name}
    assert_kept(own, surface.case(path))


@each_release
def test_a_table_gives_its_members_and_its_output_columns(release):
    assert_kept(surface.read(release / "table.txt"), surface.table(release / "table.csv"))


@each_release
def test_a_plugin_runs(release):
    # The script's folder is on its path, so the plugin is found as an installed one would be.
    program = [sys.executable, release / "plugin" / "use_plugin.py"]
    environment = {**os.environ, "PYTHONSAFEPATH": ""}
    done = subprocess.run(program, env=environment, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr


@each_release
def test_a_series_opens_in_the_viewer(release, cli, tmp_path):
    pytest.importorskip("pyvista")
    done = cli("view", release / "series" / "beam.pvd", "--array=strain", "--screenshot=a.png")
    if "renderer crashed" in done.stderr:
        pytest.skip("no display, EGL or OSMesa to render with")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "a.png").stat().st_size


@each_release
def test_a_series_can_be_written_again_with_all_its_arrays(release, tmp_path):
    def arrays(folder):
        for step in sorted(folder.glob("beam/*.vtu")):
            named = ElementTree.parse(step).iterfind(".//*[@Name]")
            yield step.name, [array.get("Name") for array in named]

    folder = shutil.copytree(release / "series", tmp_path / "series")
    case = fibersec.load_case(folder / "case.toml")
    fibersec.analyse(case.member, case.analyses[0]).write_vtk(folder / "beam.pvd")
    assert_kept(dict(arrays(release / "series")), arrays(folder))
