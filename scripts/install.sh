# Sourced by the other scripts: installs this checkout, with the extras in $extras, into .venv.
cd "$(dirname "$0")/.."
[ -x .venv/bin/python ] || "${PYTHON:-python3}" -m venv .venv
# Python then compiles only the modules that are used, and keeps them.
unset PYTHONDONTWRITEBYTECODE
.venv/bin/python -m pip install --quiet --no-compile --editable ".$extras"
