#!/usr/bin/env bash
# The assembly as other tools see it, in the release binary. Needs gdb and objdump.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --locked --release --features cli
binary=target/release/edwards-isogeny
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

# Each kernel's mangled name, and the first instruction at its address.
objdump --disassemble --no-show-raw-insn "$binary" |
    awk '/>:$/ { name = $2; getline; if (name ~ /(3adx|4avx2|4ifma)[0-9]+[a-z_0-9]+17h/ && name !~ /7backend/) print name, $2 }' |
    tr -d '<>:' >"$scratch/kernels"
echo "Each of the $(wc -l <"$scratch/kernels") kernels starts with endbr64"
for backend in 3adx 4avx2 4ifma; do grep -q "$backend" "$scratch/kernels"; done
if grep -v ' endbr64$' "$scratch/kernels"; then exit 1; fi

# walks_back BACKEND PATTERN: at every instruction of that kernel, a backtrace reaches `main`
# through as many frames as at the first. Without unwind data gdb gets there too, by way of false ones.
walks_back() {
    "$binary" exchange --backend "$1" >/dev/null 2>&1 || { echo "skipped: this CPU cannot run $1" && return; }
    cat >"$scratch/script" <<END
tbreak *'$(grep -m 1 -o "^[^ ]*$2[^ ]*" "$scratch/kernels")'
run exchange --backend $1
set \$entry = \$sp
while \$sp <= \$entry
  echo step\\n
  backtrace -1
  stepi
end
END
    gdb --batch --nx --init-eval-command 'set debuginfod enabled off' --eval-command 'set language c' \
        --command "$scratch/script" "$binary" >"$scratch/log" 2>&1
    local steps depth
    steps=$(grep -c '^step$' "$scratch/log")
    depth=$(grep -m 1 -o '^#[0-9]*' "$scratch/log")
    echo "gdb must find the same callers at each of $steps instructions of $2"
    ((steps > 100 && steps == $(grep -c "^$depth .* main " "$scratch/log")))
}
walks_back adx 4p7633adx6reduce
walks_back avx2 4p7634avx28combine4
walks_back ifma 4p7634ifma4mul4
