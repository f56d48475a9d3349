# Sourced by the other scripts: installs this checkout, with the extras in $extras, into .venv.
cd "$(dirname "$0")/.."
[ -x .venv/bin/python ] || "${PYTHON:-python3}" -m venv .venv
.venv/bin/python -m pip install --quiet --no-compile --editable ".$extras"
