"""The manual's code runs, and its links lead somewhere."""

import re
import sys
import types

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.stem)
def test_python_runs(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "manual", module := types.ModuleType("manual"))
    exec("\n".join(blocks(page, "python")), vars(module))
    assert [name for name in vars(module) if not name.startswith("__")]


@pytest.mark.parametrize(
    "text",
    [text for page in PAGES for text in blocks(page, "toml") if text.startswith("format")],
    ids=lambda text: text.splitlines()[1],
)
def test_case_files_run(text, cli, tmp_path):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert cli("run", "case.toml").returncode == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
