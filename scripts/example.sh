#!/bin/sh
set -eu
extras=""
. "$(dirname "$0")/install.sh"
.venv/bin/fibersec run examples/rpc-beam.toml --out out/rpc-beam
