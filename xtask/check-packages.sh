#!/bin/sh
# Installs the committed tree as users would, from git and from packages, and runs the main job elsewhere.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$root/target}"

cd "$root"
rm -f "$CARGO_TARGET_DIR"/package/*.crate
cargo package --quiet --locked --no-verify --allow-dirty --workspace --exclude xtask --exclude vorvis-testkit --exclude vorvis-py
cp fixtures/cross-mountain.csv fixtures/towers.csv "$scratch"
cd "$scratch"

main_job() {
    "$1/bin/vorvis" voronoi cross-mountain.csv --viewpoints towers.csv --plot "$1.svg" | grep 'Cross Mountain' >/dev/null
    cmp "$1.svg" "$root/docs/pictures/cross-mountain.svg"
    echo "the install from $1 runs the main job"
}

# Debug builds, as the release build has been made already and takes minutes.
export CARGO_PROFILE_DEV_DEBUG=false
cargo install --quiet --debug --locked --git "file://$root" --root git vorvis-cli
main_job git

# The unpacked packages stand in for the registry.
mkdir .cargo
echo '[patch.crates-io]' >.cargo/config.toml
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
    folder=$(basename "$package" .crate)
    tar -xzmf "$package"
    echo "${folder%-*} = { path = \"$folder\" }" >>.cargo/config.toml
done
cargo install --quiet --debug --path vorvis-cli-* --root packages
main_job packages

for layer in vorvis-exact vorvis-terrain vorvis-colvis vorvis-voronoi vorvis-range vorvis-siting vorvis-surface \
    vorvis-sightlines vorvis-area vorvis; do
    cargo new --quiet --vcs none "uses-$layer"
    echo "$layer = \"*\"" >>"uses-$layer/Cargo.toml"
    echo "use $(echo "$layer" | tr - _) as _; fn main() {}" >"uses-$layer/src/main.rs"
    (cd "uses-$layer" && cargo check --quiet && cargo tree --quiet --prefix none >tree)
    if grep -E '^(vorvis-(common|raster|report|io|plot|cli)|clap|tiff|svg|serde) ' "uses-$layer/tree"; then
        echo "$layer pulls in more than geometry" >&2
        exit 1
    fi
    echo "$layer stands alone"
done
