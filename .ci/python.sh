#!/usr/bin/env bash
# The Python package, installed in new virtual environments outside the checkout. Needs python3
# with venv, and git.
#
#   python.sh           From a wheel; then the lints, the tests and the walk-through.
#   python.sh sources   From the sdist, and from the last commit as a git URL. Each compiles the
#                       library again, so this is run before a release and not by .ci/run.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset EDWARDS_ISOGENY_PARAMS PYTHONPATH
export CARGO_TARGET_DIR=$root/target/python
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1 PYTHONDONTWRITEBYTECODE=1
# Without optimization, to save minutes. This profile also checks for overflow.
export CARGO_PROFILE_DEV_OPT_LEVEL=0 MATURIN_PEP517_ARGS="--profile dev"
cd "$scratch"

# install_and_exchange ENVIRONMENT REQUIREMENT
install_and_exchange() {
    python3 -m venv "$1"
    "$1/bin/pip" install --no-cache-dir "$2"
    "$1/bin/python" -I -c '
from edwards_isogeny import __file__, sidh
alice, bob = sidh.SecretKey3.generate(), sidh.SecretKey5.generate()
assert alice.agree(bob.public_key()) == bob.agree(alice.public_key())
print("The shared secrets agree, by", __file__)'
}

tools=$CARGO_TARGET_DIR/tools
[[ -x $tools/bin/pip ]] || python3 -m venv "$tools"
"$tools/bin/pip" install --requirement "$root/python/requirements-dev.txt"
maturin() { (cd "$root/python" && "$tools/bin/maturin" "$@" --out "$scratch"); }

if [[ ${1:-} == sources ]]; then
    echo "== From the sdist"
    maturin sdist
    install_and_exchange from-sdist ./edwards_isogeny-*.tar.gz

    echo "== From git"
    install_and_exchange from-git "git+file://$root@$(git -C "$root" rev-parse HEAD)#subdirectory=python"
    exit
fi

echo "== A build or a test of the library needs none of this"
dependencies=$(cd "$root" && cargo tree --locked --all-features --prefix none)
if grep pyo3 <<<"$dependencies"; then exit 1; fi

echo "== Lints and types"
(
    cd "$root/python"
    "$tools/bin/ruff" check --no-cache
    "$tools/bin/ruff" format --no-cache --check
    "$tools/bin/mypy" --cache-dir "$CARGO_TARGET_DIR/mypy"
)

echo "== From a wheel"
maturin build --locked --profile dev
install_and_exchange from-wheel ./edwards_isogeny-*-cp310-abi3-*.whl

echo "== The stubs, the tests and the samples, on what was installed"
PYTHONPATH=$(from-wheel/bin/python -c 'import sysconfig; print(sysconfig.get_path("platlib"))')
export PYTHONPATH
"$tools/bin/stubtest" edwards_isogeny._native
"$tools/bin/pytest" --quiet -p no:cacheprovider "$root/python/tests"
