#!/usr/bin/env bash
# A live exchange, both ways, with the `highctidh` package from PyPI. Needs gcc, python3-dev and
# python3-venv.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --locked --release --features cli

venv=$(mktemp -d)
trap 'rm -rf "$venv"' EXIT
python3 -m venv "$venv"
# The package's assembly installs and runs several times faster than its default.
if grep -qw adx /proc/cpuinfo; then export HIGHCTIDH_PORTABLE=0; fi
"$venv/bin/pip" install --quiet --disable-pip-version-check highctidh
"$venv/bin/python" tests/linking/highctidh_exchange.py target/release/edwards-isogeny
