"""What `fibersec run` prints: the main values, and each warning once."""

import re
from dataclasses import dataclass, replace

import pytest

import fibersec as fs
from fibersec import plugins
from fibersec.analysis.method import make_method
from fibersec.cli.summary import show_summary
from fibersec.testing import members
from support import EXAMPLES, beam


@dataclass(frozen=True)
class Bare(fs.Method):
    def run(self, member):
        warnings = ["Assumed: shared input", "shared worry"]
        return fs.Result({"shear_capacity": 1e5, "mode": "shear"}, warnings=warnings)


@dataclass(frozen=True)
class ThirdParty(fs.Method):
    def run(self, member):
        values = {"detail": 1.5, "angle": 30.0, "shear_capacity": 2e5, "mode": "shear"}
        warnings = ["shared worry", "own worry", "Assumed: shared input", "Note: a", "Note: b"]
        return fs.Result(values, warnings=warnings)


@dataclass(frozen=True)
class Selective(ThirdParty):
    main_values = ("shear_capacity", "absent", "angle")


@pytest.fixture
def summary(capsys):
    def show(*methods, verbose=False):
        case = fs.Case(fs.Member(beam()), tuple(method() for method in methods), {})
        show_summary(case, [fs.analyse(case.member, own) for own in case.analyses], "si", verbose)
        return capsys.readouterr().out

    return show


def block(text, label):
    """The names of the values under a label."""
    found = re.search(rf"^{label}\n((?:  .*\n)*)", text, re.MULTILINE)
    return found and [line.split()[0] for line in found[1].splitlines()]


def test_the_main_values_come_first_and_the_rest_with_verbose(summary):
    short, long = summary(Selective), summary(Selective, verbose=True)
    assert block(short, "Selective") == ["shear_capacity", "angle"]
    assert block(long, "Selective") == ["shear_capacity", "angle", "detail", "mode"]
    assert "--verbose shows 2 more values" in short and "--verbose" not in long


def test_a_method_without_main_values_shows_all(summary):
    text = summary(ThirdParty)
    assert block(text, "ThirdParty") == ["detail", "angle", "shear_capacity", "mode"]
    assert "--verbose" not in text


def test_a_row_of_the_capacity_table_needs_no_block(summary):
    assert block(summary(Bare), "Bare") == ["shear_capacity", "mode"]
    both = summary(Bare, Selective)
    assert block(both, "Bare") is None and block(both, "Selective")
    assert block(summary(Bare, Selective, verbose=True), "Bare")
    assert "doubts mode Bare 100.0 1 shear Selective 200.0 2 shear" in " ".join(both.split())


@pytest.mark.parametrize("verbose", [False, True])
def test_each_warning_is_printed_once_and_the_doubts_come_last(summary, verbose):
    before, doubts = summary(Bare, Selective, verbose=verbose).split("DOUBTS")
    assert doubts.splitlines()[1:] == [
        "  ! [all analyses] shared worry",
        "  ! [Selective] own worry",
    ]
    assert "worry" not in before and "Shear capacity" in before
    assert before.count("shared input") == before.count("[all analyses] Assumed: shared") == 1
    assert ("Note: a. Note: b." in before) != verbose and "Note: b" in before


def test_the_verdict_follows_the_doubts(cli):
    text = cli("run", EXAMPLES / "column-check.toml").stdout
    assert text.index("Assumptions and notes") < text.index("DOUBTS") < text.index("Verdict: FAIL")


def test_a_report_has_each_warning_once(tmp_path):
    fs.write_report(tmp_path / "a.html", beam(), [Bare, Selective])
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert page.count("shared worry") == page.count("shared input") == 1
    doubts, routine = page.partition('class="doubts"')[2].split('class="assumptions"')
    assert "own worry" in doubts and "[Selective]" in doubts and "shared input" in routine


def test_jupyter_sets_the_doubts_apart():
    result = fs.analyse(beam(), Bare)
    doubts, routine = result._repr_html_().split("Assumptions and notes")
    assert "Doubts" in doubts and "shared worry" in doubts and "shared input" in routine
    assert "Doubts" not in replace(result, warnings=result.assumptions)._repr_html_()


BUILT_IN = [
    name
    for name, (entry, *_) in plugins.installed()[plugins.METHODS].items()
    if entry.module.startswith("fibersec_methods.")
]
WITH_OPTIONS = {
    "utilisation",
    "loads_exceeding",
    "governing_load",
    "resistance_factor",
    "ductility",
}
"""Values without a unit that need loads, a code or yielding."""


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_built_in_method_names_a_few_of_its_values(name):
    cls = plugins.load(plugins.METHODS, name, fs.Method)
    method = make_method(name, cls.example)
    for member in members.samples().values():
        try:
            values = fs.analyse(member, method).values
        except fs.FibersecError:
            continue
        assert 2 <= len(values.keys() & cls.main_values) <= 6
        assert {*cls.main_values} <= {*values, *cls.units, *WITH_OPTIONS}
        return
    pytest.fail("it refuses every sample")
