#!/usr/bin/env bash
# Other CPUs, under qemu.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --locked --release --features cli
binary=target/release/edwards-isogeny

# Haswell has BMI2 and no ADX; Broadwell has both and no AVX-512.
on_cpu() { qemu-x86_64 -cpu "$1" "$binary" "${@:2}" 2>&1; }
for choice in Haswell:portable:adx Broadwell:adx:ifma; do
    IFS=: read -r cpu chosen lacking <<<"$choice"
    output=$(on_cpu "$cpu" exchange)
    grep -Eq "^backend +$chosen" <<<"$output"
    status=0
    output=$(on_cpu "$cpu" exchange --backend "$lacking") || status=$?
    [[ $status == 1 ]]
    grep -q "cannot run the $lacking backend" <<<"$output"
    echo "$cpu: runs $chosen and refuses $lacking"
done

# Debian's rustc has the standard library for these targets, and rustup's need not.
params=$PWD/target/ci/cross/params
mkdir -p "$params"
cp -u tests/params/p64.toml "$params"
cross_test() {
    local target=$1 linker=$2 runner=$3
    RUSTC=/usr/bin/rustc EDWARDS_ISOGENY_PARAMS=$params cargo test --quiet --lib \
        --locked -p standalone --target-dir target/ci/cross --target "$target" \
        --config "target.$target.linker='$linker'" --config "target.$target.runner='$runner'" \
        -- p64:: p763::kem ctidh512
}
cross_test aarch64-unknown-linux-gnu aarch64-linux-gnu-gcc qemu-aarch64
cross_test armv7-unknown-linux-gnueabihf arm-linux-gnueabihf-gcc qemu-arm
