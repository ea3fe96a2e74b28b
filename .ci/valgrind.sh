#!/usr/bin/env bash
# Secret tracking on the optimized build, at opt-level 3 and s; see docs/constant-time.md.
set -euo pipefail
cd "$(dirname "$0")/.."
target="$PWD/target/ci"

for profile in release small; do
    cargo build --quiet --manifest-path tests/constant-time/Cargo.toml --target-dir "$target" \
        --profile "$profile" --features track
    memcheck=(valgrind --quiet --error-exitcode=99 "$target/$profile/track")

    "${memcheck[@]}" model &
    model=$!
    "${memcheck[@]}" portable
    "${memcheck[@]}" adx
    wait "$model"

    status=0
    report=$("${memcheck[@]}" control 2>&1) || status=$?
    if [[ $status != 99 || $report != *"depends on uninitialised"* ]]; then
        echo "valgrind missed the leaky control ($profile)" >&2
        exit 1
    fi
    echo "$profile: no report on portable, adx or the model; the control is caught"
done
