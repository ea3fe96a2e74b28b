#!/usr/bin/env bash
# Builds and runs the crates of tests/dependents, which use ours from outside. Needs python3.
set -euo pipefail
cd "$(dirname "$0")/../tests/dependents"

export CARGO_TARGET_DIR="$PWD/../../target/ci"
programs="$CARGO_TARGET_DIR/debug"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

# The folder must come from .cargo/config.toml, and the versions from our own lock file.
unset EDWARDS_ISOGENY_PARAMS
cp ../../Cargo.lock .

echo "A parameter file with a byte-order mark and CRLF builds"
LC_ALL=C grep -q $'^\xef\xbb\xbf.*\r$' params/p1536.toml
cargo fmt --check
cargo build --message-format json-render-diagnostics >"$scratch/messages"

echo "A program without std or an allocator runs"
"$programs/bare"

echo "It carries the tables of its own set alone"
python3 tables_in.py "$programs/bare" <"$scratch/messages" | diff - <(printf 'p763_comb%s\n' 3 5)

echo "A crate's own prime gives the known answers"
vector() {
    python3 -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]][0][sys.argv[2]])' "$@" \
        <../vectors/p1536.json
}
"$programs/own-prime" "$(vector exchanges secret3)" "$(vector exchanges secret5)" \
    "$(vector kem seed)" "$(vector kem ciphertext)" | diff - <(vector exchanges shared; vector kem key)

echo "A bad parameter file stops the build with its name and the cause"
stops_with() {
    local folder="$1" message="$2"
    if EDWARDS_ISOGENY_PARAMS="$folder" cargo build 2>"$scratch/log" || ! grep -F "$message" "$scratch/log"; then
        cat "$scratch/log"
        echo "expected the build to stop with: $message"
        exit 1
    fi
}
stops_the_build() {
    local file="$scratch/$1/$1.toml" contents="$2" cause="$3"
    mkdir "$scratch/$1"
    printf '%b' "$contents" >"$file"
    stops_with "$scratch/$1" "$file: $cause"
}
stops_the_build unquoted 'prime = 170141183460469231731687303715884105727\n' 'line 1: put the value of `prime` in quotes'
stops_the_build composite 'two = 2\nthree = 2\nfive = 0\n' 'p is composite'
stops_the_build large 'two = 2049\nthree = 0\nfive = 0\n' 'with two = 2049, p is over the limit'
stops_the_build long 'two = 2\nthree = 700\nfive = 500\n' 'p has 2273 bits, over the limit'
stops_the_build wrong 'two = 2\nthree = 3\nfive = 2\nprime = "2707"\n' '`prime` does not agree'
stops_the_build unknown 'two = 2\nthree = 3\nfive = 2\nseven = 1\n' 'unknown key "seven"'

echo "So does a folder that adds no set"
stops_with params "params: this is the library's own folder"
mv "$scratch/wrong/wrong.toml" "$scratch/wrong/p104.toml.txt"
stops_with "$scratch/wrong" "no file here is named NAME.toml: it has only p104.toml.txt"
