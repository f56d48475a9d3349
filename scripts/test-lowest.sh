#!/bin/sh
# Runs the examples and the tutorials from a wheel, on the lowest versions that pyproject.toml allows.
set -eu
cd "$(dirname "$0")/.."
lowest=$(mktemp -d)
trap 'rm -rf "$lowest"' EXIT
unset PYTHONDONTWRITEBYTECODE

"${PYTHON:-python3}" -m venv "$lowest"
"$lowest/bin/python" scripts/lowest_pins.py >"$lowest/pins.txt"
# Not editable, so that this tests the wheel and the two numba versions do not share a cache.
"$lowest/bin/python" -m pip install --quiet --no-compile --constraint "$lowest/pins.txt" ".[test]"

for case in examples/*.toml; do
    out="$lowest/out/$(basename "$case" .toml)"
    "$lowest/bin/fibersec" run "$case" --out "$out" --report "$out.html" >/dev/null
done
# The examples' answers, and then the command line and the libraries that no example uses.
"$lowest/bin/pytest" --quiet --numprocesses auto \
    tests/test_examples.py tests/released tests/cli/test_run.py tests/units \
    tests/readers/test_drawings.py tests/readers/test_saved_files.py \
    tests/batch/test_faults.py::test_a_dask_cluster_that_loses_a_worker

# Last, because a tutorial installs packages.
"$lowest/bin/python" tests/follow_tutorial.py docs/tutorials/*.md
