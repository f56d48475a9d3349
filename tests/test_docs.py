"""The manual's code runs, and its links lead somewhere."""

import re
import runpy
import sys
import tomllib
import types

import pytest

from support import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
# follow_tutorial.py runs the tutorials, from a wheel.
RUN = [page for page in PAGES if page.parent.name != "tutorials"]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [p for p in RUN if blocks(p, "python")], ids=lambda p: p.stem)
def test_python_runs(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "manual", module := types.ModuleType("manual"))
    exec("\n".join(blocks(page, "python")), vars(module))
    assert [name for name in vars(module) if not name.startswith("__")]


@pytest.mark.parametrize(
    "text",
    [text for page in RUN for text in blocks(page, "toml") if text.startswith("format")],
    ids=lambda text: text.splitlines()[1],
)
def test_case_files_run(text, cli, tmp_path):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert cli("run", "case.toml").returncode == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_python_reference_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "api_page.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert page == script["page"](), "run: python scripts/api_page.py"
    assert "|  |" not in page, "a public name has no docstring"


def test_the_citation_has_the_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert f"\nversion: {project['version']}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
