"""Imports run one way."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

import fibersec
from support import ROOT

LAYERS = [
    *("errors", "_types", "quantities", "units", "parameters", "plugins"),
    *("jit", "laws", "model", "solvers", "fields", "export", "analysis"),
    *("readers", "batch", "report", "testing", "cli", "__main__"),
]
# Jupyter looks for `_repr_svg_` on the class, so a section must reach its own drawing.
AGAINST_THE_ORDER = {("fibersec.model.section", "fibersec.export.sketch.sketch")}
MODULES = {
    ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): path
    for folder, package in [
        (ROOT, "fibersec"),
        (ROOT / "materials", "fibersec_materials"),
        (ROOT / "methods", "fibersec_methods"),
    ]
    for path in (folder / package).rglob("*.py")
}


def imports(module, suffix=".py"):
    """Every name that it imports, in functions and under TYPE_CHECKING too."""
    path = MODULES[module].with_suffix(suffix)
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)


def modules_of(package):
    return [module for module in MODULES if module.split(".")[0] == package]


def test_framework_layers_import_only_earlier_ones():
    backwards = set()
    for module in modules_of("fibersec"):
        for name in imports(module):
            assert not name.startswith("fibersec_"), module
            if name.startswith("fibersec."):
                own, other = (LAYERS.index(each.split(".")[1]) for each in (module, name))
                if other > own:
                    backwards.add((module, name))
    assert backwards == AGAINST_THE_ORDER


def test_no_modules_import_each_other_in_a_cycle():
    public = {f"fibersec.{name.split('.')[-1]}": name for name in imports("fibersec", ".pyi")}

    def home(name):
        name = public.get(name, name)
        return name if name in MODULES else name.rpartition(".")[0]

    graph = {module: set(map(home, imports(module))) & MODULES.keys() for module in MODULES}
    assert "fibersec.model.member" in graph["fibersec_methods.shear.base"]
    TopologicalSorter(graph).prepare()  # its CycleError names the modules


@pytest.mark.parametrize("folder", ["materials", "methods"])
def test_built_in_plugins_use_only_public_names(folder):
    public = {*fibersec.__all__, "quantities"}
    for module in modules_of(f"fibersec_{folder}"):
        for name in imports(module):
            assert folder == "methods" or not name.startswith("fibersec_methods"), module
            if name.startswith("fibersec."):
                assert name.split(".")[1] in public, (module, name)


def test_help_imports_nothing_heavy(python):
    done = python("-X", "importtime", "-m", "fibersec", "--help")
    assert "Usage" in done.stdout
    assert not [name for name in ("numpy", "numba", "pydantic") if name in done.stderr]
