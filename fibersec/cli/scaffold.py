"""`fibersec new`."""

import keyword
import re
from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from fibersec import plugins
from fibersec.cli.terminal import say
from fibersec.errors import InputError
from fibersec.export.atomic import replacing


def write_package(kind: str, name: str) -> None:
    group = plugins.METHODS if kind == "method" else plugins.LAWS
    words = re.split("[-_]", name)
    # The prefix keeps the module from hiding another, whatever the name.
    module = "_".join(["fibersec", *words]).lower()
    cls = "".join(word[:1].upper() + word[1:] for word in words)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*", name) or keyword.iskeyword(cls):
        raise InputError(f"{name!r} will not do: use letters, digits and hyphens, as in my-{kind}")
    if Path(name).exists():
        raise InputError(f"{name} exists already; choose another name")
    if name in plugins.names(group) or find_spec(module):
        raise InputError(f"{name} is the name of something installed; choose another")

    templates = Environment(
        loader=PackageLoader("fibersec.cli"),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    files = {
        f"{module}.py": f"{kind}.py",
        f"test_{module}.py": "test.py",
        "pyproject.toml": "pyproject.toml",
        "case.toml": "case.toml",
    }
    analysis = {"law": "moment-curvature", "membrane": "layered-shear", "method": name}[kind]
    with replacing(Path(name)) as folder:
        folder.mkdir()
        for file, template in files.items():
            text = templates.get_template(f"{template}.in").render(
                kind=kind, name=name, module=module, cls=cls, group=group, analysis=analysis
            )
            (folder / file).write_text(text, encoding="utf-8")
    say(f"Edit {Path(name, module)}.py, which works as it is. Then:")
    say(f"  pip install -e ./{name}")
    say(f"  fibersec check {name}")
    say(f"  fibersec run {name}/case.toml --out out")
    if kind != "method":
        say(f"  paraview --script out/{analysis}.paraview.py")
