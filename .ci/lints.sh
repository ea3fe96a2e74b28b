#!/usr/bin/env bash
# Format, clippy on all code, each feature set on its own, and the documentation.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo fmt --check
cargo clippy --quiet --locked --all-targets -- -D warnings

for crate in tests/constant-time tests/standalone fuzz; do
    cargo fmt --check --manifest-path "$crate/Cargo.toml"
done
outside() { cargo clippy --quiet --manifest-path "$1/Cargo.toml" --target-dir target "${@:2}" -- -D warnings; }
outside tests/constant-time --all-features
EDWARDS_ISOGENY_PARAMS=$PWD/tests/params/user outside tests/standalone --all-targets
outside fuzz

# `cargo check` and the lints, without the tests, whose dependency on this crate turns every feature on.
for features in "" getrandom serde ff capi cli unstable-testing; do
    echo "features: ${features:-none}"
    cargo clippy --quiet --locked --features "$features" -- -D warnings
done

RUSTDOCFLAGS="-D warnings" cargo doc --quiet --locked --no-deps --features getrandom,serde,ff,capi
