#!/usr/bin/env bash
# No public item of the last release may change or go, whatever the version number says.
set -euo pipefail
cd "$(dirname "$0")/.."

released=412a020963dd149c84dff1f1c047d2962fb3653b
tools=$PWD/target/ci/tools
PATH=$PATH:$tools/bin

if ! command -v cargo-semver-checks >/dev/null; then
    # Its own profile optimizes 400 crates, which takes far longer than it saves here.
    cargo install --quiet --locked --debug --root "$tools" cargo-semver-checks@0.51.0 \
        --config 'profile.dev.package."*".opt-level=0' --config profile.dev.debug=false
fi

# To cargo, 0.1 to 0.2 is a major step, in which anything goes. Calling it minor keeps every lint.
check() {
    cargo semver-checks --package edwards-isogeny --baseline-rev "$released" --release-type minor \
        --only-explicit-features "$@"
}
check --features getrandom,serde,ff,capi
# An item that has moved behind a feature shows only without them.
check
