#!/bin/sh
# Lints and type-checks all Python, then builds the wheel, installs it and tests it. On Debian it installs what it needs.
set -eu
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-$PWD/target}
venv=$target/python
package=crates/vorvis-py

sh xtask/setup.sh python3
# Debian packages the makings of a virtual environment apart.
if ! python3 -c 'import ensurepip' 2>/dev/null; then
    [ "$(id -u)" -eq 0 ] && root="" || root="sudo"
    $root apt-get update -qq
    $root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends python3-venv
fi
# One that was moved has a pip that cannot run, and the shell would go on to the system's.
"$venv/bin/pip" --version >/dev/null 2>&1 || python3 -m venv --clear "$venv"
PATH=$venv/bin:$PATH
export PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1
export MYPY_CACHE_DIR="$target/mypy" RUFF_CACHE_DIR="$target/ruff"
pip install --quiet --requirement $package/requirements-dev.txt

ruff check .
ruff format --check .
mypy --strict --config-file $package/pyproject.toml $package/python/vorvis xtask/peers

# A debug build shares what the tests have compiled.
rm -rf "$target/wheels"
maturin build --locked --manifest-path $package/Cargo.toml --out "$target/wheels"
pip install --quiet --force-reinstall --no-deps "$target"/wheels/vorvis-*-abi3-*.whl
python -m mypy.stubtest vorvis._native
pytest -q -p no:cacheprovider $package "$@"
