"""Follow tutorials word for word, each in an empty folder: `python follow_tutorial.py PAGE...`.

Run it with the Python of a throwaway environment, since a tutorial may install packages.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"(.*?)```(\w+)\n(.*?)```", re.DOTALL)
FILE = re.compile(r"(Save|Add)\s+this\s+(?:as|to\s+the\s+end\s+of)\s+`([^`]+)`")
XVFB = "xvfb-run -a -s '-screen 0 1280x1024x24 -noreset'"
PATH = os.pathsep.join((str(Path(sys.executable).parent), os.environ["PATH"]))


def run(command, folder):
    if command.startswith("paraview"):  # It opens a window, and waits for the user.
        return ""
    if command.startswith("pvpython"):
        if not (shutil.which("pvpython") and shutil.which("xvfb-run")):
            print(f"skipped without ParaView and Xvfb: {command}")
            return ""
        # ParaView needs the system's Python, not this environment's.
        command, path = f"{XVFB} {command}", os.defpath
    else:
        path = PATH
    environment = os.environ | {"PATH": path}
    done = subprocess.run(
        command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def follow(page, folder):
    """A `text` block is what the commands before it print, apart from spaces."""
    text, printed = page.read_text(encoding="utf-8"), ""
    for words, language, block in BLOCK.findall(text):
        if language == "sh":
            printed = "".join(run(command, folder) for command in block.splitlines())
        elif language == "text":
            for line in block.splitlines():
                assert " ".join(line.split()) in " ".join(printed.split()), f"{line}\n{printed}"
        else:
            verb, name = FILE.findall(words)[-1]
            with Path(folder, name).open("w" if verb == "Save" else "a", encoding="utf-8") as file:
                file.write(block if verb == "Save" else f"\n{block}")
    for name in re.findall(r"`([\w./-]+\.(?:png|html|pvd|csv))`", text):
        assert Path(folder, name).exists(), name


if __name__ == "__main__":
    for page in map(Path, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as folder:
            follow(page, folder)
        print(f"{page} works as written")
