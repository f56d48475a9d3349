"""Print a pip constraint for each lower bound in pyproject.toml, extras included."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))[
    "project"
]
requirements = list(project["dependencies"])
for extra, listed in project["optional-dependencies"].items():
    if extra not in ("test", "lint"):  # developers' tools are used at their newest
        requirements += listed

for requirement in requirements:
    if not (bound := re.match(r"([\w.-]+)[^;]*>=\s*([\w.]+)", requirement)):
        sys.exit(f"{requirement} has no lower bound")
    print(f"{bound[1]}=={bound[2]}")
