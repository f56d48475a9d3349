"""What the installed fibersec offers, as lines of `label: words`. See README.md.

Run with a release's folder as the argument, this writes that release's record.
"""

import dataclasses
import inspect
import io
import json
import pkgutil
import re
import sys
import tempfile
from contextlib import redirect_stdout, suppress
from importlib import import_module
from importlib.metadata import distribution
from operator import attrgetter
from pathlib import Path
from typing import Annotated, get_origin
from unittest.mock import patch

import fibersec
import fibersec.quantities
import fibersec.testing
import fibersec_materials

# These show that a file means what it did. No solver has a part in them.
MEMBER = (
    "height web_width gross_area effective_depth steel_ratio stirrup_ratio stirrup_yield "
    "shear_span axial_force prestress_force load_plate support_plate "
    "concrete.fc concrete.ag concrete.vf concrete.ft_cr"
)


def command(*words):
    """The output of a command that must succeed."""
    main = distribution("fibersec").entry_points["fibersec"].load()
    with patch("sys.argv", ["fibersec", *map(str, words)]), redirect_stdout(io.StringIO()) as out:
        try:
            main()
        except SystemExit as stop:
            assert not stop.code, f"fibersec {words} ended with status {stop.code}"
    return out.getvalue()


def arguments(function):
    """A signature as in Python, without types, and with `=` in place of each default."""
    signature = inspect.signature(function)
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else None)
        for p in signature.parameters.values()
    ]
    return str(inspect.Signature(bare))[1:-1].replace("=None", "=").replace(",", "").split()


def _described(label, thing):
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        public = sorted(n for n in {*dir(thing), *(f.name for f in fields)} if n[0] != "_")
        yield label, public
        for name in public:
            member = getattr(thing, name, None)
            if inspect.isfunction(member) or inspect.ismethod(member):
                yield f"{label}.{name}()", arguments(member)
    if inspect.isclass(thing) or inspect.isfunction(thing):
        with suppress(ValueError):  # an exception has no signature
            yield f"{label}()", arguments(thing)


def names(with_imported=False):
    """A class may move within fibersec_materials if its old module still imports it."""
    quantities = [
        name
        for name, thing in vars(fibersec.quantities).items()
        if name[0].isupper() and get_origin(thing) is Annotated
    ]
    yield "fibersec.quantities", sorted(quantities)
    for module in (fibersec, fibersec.testing):
        yield module.__name__, sorted(module.__all__)
        for name in sorted(module.__all__):
            yield from _described(f"{module.__name__}.{name}", getattr(module, name))
    for _, path, _ in pkgutil.walk_packages(fibersec_materials.__path__, "fibersec_materials."):
        for name, thing in inspect.getmembers(import_module(path), inspect.isclass):
            home = "fibersec_materials." if with_imported else f"{path}."
            if name[0] != "_" and f"{thing.__module__}.".startswith(home):
                with suppress(ValueError):
                    yield f"{path}.{name}()", arguments(thing)


def plugins():
    for point in sorted(distribution("fibersec").entry_points, key=attrgetter("group", "name")):
        if point.group.startswith("fibersec."):
            yield f"{point.group} {point.name}()", arguments(point.load())


def flags():
    def options(text):
        columns = re.findall(r"^  (-\S+(?:[,/ ]+-\S+)*)", text, re.MULTILINE)
        return re.findall(r"-[\w-]+", " ".join(columns))

    top = command("--help")
    yield "fibersec", options(top)
    for name in re.findall(r"^  (\S+)", top.partition("Commands:")[2], re.MULTILINE):
        yield f"fibersec {name}", options(command(name, "--help"))


def _inputs(member):
    for name in MEMBER.split():
        with suppress(fibersec.InputError):  # such as the effective depth of a plain section
            if value := attrgetter(name)(member):
                yield f"{name}={value:.5g}"


def case(path):
    output = json.loads(command("run", path, "--json"))
    yield path.name, [*output, f"format={output['format']}"]
    yield f"{path.name} member", list(_inputs(fibersec.load_case(path).member))
    for index, result in enumerate(output["results"]):
        label = f"{path.name} {index} {result['method']}"
        yield label, list(result)
        yield f"{label} values", list(result["values"])
        yield f"{label} curves", list(result["curves"])


def table(path):
    for row in fibersec.load_table(path):
        yield f"{path.name} {row.id}", [*_inputs(row.member), f"tested={row.tested_shear:.5g}"]
        assert not row.notes, row.notes
    with tempfile.TemporaryDirectory() as folder:
        command("table", path, "--method=aci318-19", "--out", out := Path(folder, "out.csv"))
        heading, *rows = (line.split(",") for line in out.read_text("utf-8-sig").splitlines())
    yield f"{path.name} output", heading
    yield f"{path.name} solved", [row[0] for row in rows if row[heading.index("status")] == "ok"]


def read(path):
    lines = (line.partition(":") for line in path.read_text("utf-8").splitlines())
    return {label: words.split() for label, _, words in lines}


def record(release):
    cases = [line for path in sorted(release.glob("cases/*.toml")) for line in case(path)]
    for name, lines in {
        "names": names(),
        "plugins": plugins(),
        "flags": flags(),
        "cases": cases,
        "table": table(release / "table.csv"),
    }.items():
        text = "".join(" ".join([f"{label}:", *words]) + "\n" for label, words in lines)
        (release / f"{name}.txt").write_text(text, "utf-8")
    source = fibersec.load_case(release / "series" / "case.toml")
    fibersec.analyse(source.member, source.analyses[0]).write_vtk(release / "series" / "beam.pvd")


if __name__ == "__main__":
    print(f"recording {Path(fibersec.__file__).parent}")
    record(Path(sys.argv[1]))
