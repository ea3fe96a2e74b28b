#!/usr/bin/env bash
# The known answers on other systems. Run it after a change to the backends or the build; it is too
# long for .ci/run. Arguments pick some of: windows macos s390x wasm p2048 windows_binary.
set -euo pipefail
cd "$(dirname "$0")/../tests/systems"
root=$(realpath ../..)
bash "$root/.ci/packages.sh" systems

export CARGO_TARGET_DIR=$root/target/ci/systems
unset EDWARDS_ISOGENY_PARAMS
cp "$root/Cargo.lock" .
lld=$(rustc --print target-libdir)/../bin/rust-lld

# for_target TARGET COMMAND...: Debian's rustc comes with the source of its standard library.
for_target() {
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 cargo "${@:2}" --quiet --target "$1"
}

# build TARGET FLAG...: the program, with these flags for rustc.
build() {
    RUSTFLAGS="${*:2}" for_target "$1" build --release -Zbuild-std=core \
        -Zbuild-std-features=compiler-builtins-mem
    program=$CARGO_TARGET_DIR/$1/release/systems
}

# holds_on BACKENDS COMMAND...: the program succeeds, and has run just these backends.
holds_on() {
    local output status=0
    output=$("${@:2}") || status=$?
    echo "$output"
    [[ $status == 0 && $(cut -d : -f 1 <<<"$output" | sort | xargs) == "$1" ]]
}

# The backends of this CPU, by the kernel's word and not the library's.
native_backends() {
    local need
    for need in adx:adx avx2:avx2 ifma:avx512ifma portable:sse2; do
        if grep -qw "${need#*:}" /proc/cpuinfo; then echo "${need%:*}"; fi
    done | xargs
}

windows() {
    build x86_64-pc-windows-msvc -Ccontrol-flow-guard "-Clinker=$lld" \
        -Clink-arg={/entry:main,/subsystem:console,/nodefaultlib,/guard:no}
    WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all holds_on "$(native_backends)" wine "$program.exe"
}

# Nothing here can run the result. Linking it assembles every kernel that the program calls.
macos() {
    build x86_64-apple-darwin "-Clinker=$lld" -Clinker-flavor=ld64.lld \
        -Clink-arg={-undefined,dynamic_lookup}
    llvm-objdump --disassemble "$program" >"$program.txt"
    for instruction in adoxq vpmadd52luq; do
        echo "$instruction: $(grep -c "$instruction" "$program.txt") times"
        grep -q "$instruction" "$program.txt"
    done
}

s390x() {
    build s390x-unknown-linux-gnu -Clinker=s390x-linux-gnu-gcc
    holds_on portable qemu-s390x -L /usr/s390x-linux-gnu "$program"
}

wasm() {
    build wasm32-unknown-unknown "-Clinker=$lld"
    holds_on portable node run.mjs "$program.wasm"
}

p2048() {
    EDWARDS_ISOGENY_PARAMS=$PWD/params cargo build --quiet --release --features p2048
    holds_on "$(native_backends)" "$CARGO_TARGET_DIR/release/systems"
}

# The binary and the C ABI have code for Windows alone, which must at least compile.
windows_binary() {
    for_target x86_64-pc-windows-msvc check -Zbuild-std --locked --manifest-path "$root/Cargo.toml" \
        --package edwards-isogeny --features cli,capi
}

(($#)) || set -- windows macos s390x wasm p2048 windows_binary
for system; do
    echo "== $system"
    "$system"
done
