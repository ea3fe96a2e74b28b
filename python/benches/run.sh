#!/usr/bin/env bash
# Installs the package as a user would, builds its Rust counterpart, and runs kem.py on the two.
# Any options go to kem.py.
set -euo pipefail
cd "$(dirname "$0")"
export CARGO_TARGET_DIR=$PWD/../../target/python
environment=$CARGO_TARGET_DIR/benchmark

python3 -m venv "$environment"
"$environment/bin/pip" install --quiet --disable-pip-version-check --force-reinstall ..
cargo build --quiet --locked --release -p edwards-isogeny-python --example rust-side
"$environment/bin/python" kem.py "$CARGO_TARGET_DIR/release/examples/rust-side" "$@"
