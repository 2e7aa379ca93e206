#!/usr/bin/env bash
# Writes dist/: the page, its scripts, and the WebAssembly module. It installs the Rust target and the npm packages.
set -euo pipefail
cd "$(dirname "$0")"
root=$(cd ../.. && pwd)
target=wasm32-unknown-unknown

[ node_modules/.package-lock.json -nt package-lock.json ] ||
  npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

# shellcheck source=../../.ci/toolchain
. "$root/.ci/toolchain"
use_target $target
# This may be another release of Rust, which would otherwise overwrite what the first one built.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}/editor
# A panic's message names its source file, and must not tell the site's visitors where that lay.
remapping="['--remap-path-prefix=$root=glyphfield', '--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=']"
(cd core && cargo build --locked --release --target $target --config "target.$target.rustflags=$remapping")
cargo run --locked --quiet --manifest-path "$root/bindings/wasm/Cargo.toml" --package glyphfield-bindgen -- \
  "$CARGO_TARGET_DIR/$target/release/glyphfield_editor.wasm" src/core

rm -rf dist
npx --no-install tsc
mkdir -p dist/core
cp src/core/glyphfield.js src/core/glyphfield_bg.wasm dist/core/
cp page/* "$root"/LICENSE-* dist/
cp "$root"/docs/pictures/sheet.{jpg,txt} dist/
cp node_modules/dejavu-fonts-ttf/LICENSE dist/LICENSE-DejaVu
