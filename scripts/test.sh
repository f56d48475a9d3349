#!/bin/sh
set -eu
extras="[test]"
. "$(dirname "$0")/install.sh"
.venv/bin/python -m pytest --numprocesses auto --dist worksteal "$@"
