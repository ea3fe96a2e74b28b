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
"$venv/bin/pip" install --quiet --disable-pip-version-check highctidh "$(grep ^ruff python/requirements-dev.txt)"

script=tests/linking/highctidh_exchange.py
"$venv/bin/ruff" check --no-cache --config python/pyproject.toml "$script"
"$venv/bin/ruff" format --no-cache --config python/pyproject.toml --check "$script"
"$venv/bin/python" "$script" target/release/edwards-isogeny
