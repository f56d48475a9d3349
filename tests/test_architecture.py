"""Imports run one way."""

import ast
from pathlib import Path

import pytest

import fibersec
from support import ROOT

LAYERS = [
    *("errors", "arrays", "frozen", "quantities", "ceilings", "numerals", "conversion", "measures"),
    *("plausibility", "parameters", "plugins", "metadata"),
    *("native", "laws", "model", "solvers", "fields", "export", "analysis"),
    *("catalogue", "readers", "batch", "report", "testing", "cli", "__main__"),
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_framework_layers_import_only_earlier_ones():
    for path in (ROOT / "fibersec").rglob("*.py"):
        layer = Path(path.relative_to(ROOT / "fibersec").parts[0]).stem
        for name in imports(path):
            assert not name.startswith("fibersec_"), path
            if name.startswith("fibersec."):
                assert LAYERS.index(name.split(".")[1]) <= LAYERS.index(layer), (path, name)


@pytest.mark.parametrize("folder", ["materials", "methods"])
def test_built_in_plugins_use_only_public_names(folder):
    public = {*fibersec.__all__, "quantities"}
    for path in (ROOT / folder).rglob("*.py"):
        for name in imports(path):
            assert folder == "methods" or not name.startswith("fibersec_methods"), path
            if name.startswith("fibersec."):
                assert name.split(".")[1] in public, (path, name)


def test_help_imports_nothing_heavy(python):
    done = python("-X", "importtime", "-m", "fibersec", "--help")
    assert "Usage" in done.stdout
    assert not [name for name in ("numpy", "numba", "pydantic") if name in done.stderr]
