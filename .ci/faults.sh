#!/usr/bin/env bash
# Creates a key while the file system fails in ways that no test can arrange: strace makes each
# system call fail. Takes the binary's path, or uses the one that `cargo test` built.
set -euo pipefail
binary=$(realpath "${1:-$(dirname "$0")/../target/debug/edwards-isogeny}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
failed=0

# expect STATUS FILES MESSAGE FAULT...
expect() {
    local folder status=0 files faults=("${@:4}")
    folder=$(mktemp -d -p "$scratch")
    strace -o /dev/null "${faults[@]/#/--inject=}" "$binary" kem keygen --secret "$folder/seed" \
        >"$scratch/out" 2>"$scratch/err" || status=$?
    files=$(LC_ALL=C ls -A "$folder" | sed 's/^\.edwards-isogeny-.*/draft/' | xargs)
    if [[ $status != "$1" || $files != "$2" ]] || ! grep -Eq "$3" "$scratch/err"; then
        echo "FAILED ${faults[*]}: status $status, files [$files], $(<"$scratch/err")"
        failed=1
    elif ((status == 0)); then
        "$binary" kem public --secret "$folder/seed" 2>/dev/null | cmp - "$scratch/out"
    fi
}

no_exclusive_rename=renameat2:error=EINVAL
no_links='?link,linkat:error=EPERM'
unlink='?unlink,unlinkat:error=EIO'
stray='its copy .*/\.edwards-isogeny-.* could not be removed'

for unsupported in EINVAL ENOSYS EOPNOTSUPP; do
    expect 0 seed Notice "fsync:error=$unsupported"
done
expect 1 '' 'cannot create: Input/output error' fsync:error=EIO
expect 1 '' 'folder cannot be synced.*was not kept' fsync:error=EIO:when=2
expect 0 seed Notice "$no_exclusive_rename"
expect 0 seed Notice "$no_exclusive_rename" "$no_links"
expect 0 seed Notice "$no_exclusive_rename" unlinkat:error=EIO:when=1
expect 1 'draft seed' "$stray.*seed could not be removed" "$no_exclusive_rename" "$unlink"
expect 1 draft "$stray" fsync:error=EIO "$unlink"
((failed == 0))
echo "A key is created, or the error names all that is left"
