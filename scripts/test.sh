#!/bin/sh
# `cargo test` on the release build's dependencies, so that playing and testing compile them once.
# mpn itself is built apart, quickly and with its overflow checks, and leaves the release binary alone.
set -eu
cd "$(dirname "$0")/.."

# Tests in a real window mostly wait, so each core takes two.
export RUST_TEST_THREADS="${RUST_TEST_THREADS:-$((2 * $(getconf _NPROCESSORS_ONLN)))}"
target=${CARGO_TARGET_DIR:-$PWD/target}
own=profile.release.package.mpn
# Where nothing is built twice, mpn takes less processor time in one piece.
[ "${CARGO_INCREMENTAL:-}" != 0 ] || set -- --config "$own.codegen-units=1" "$@"
CARGO_BUILD_BUILD_DIR=$target exec cargo test --release --locked --target-dir "$target/tests" \
  --config "$own.opt-level=1" --config "$own.debug-assertions=true" --config "$own.overflow-checks=true" \
  --config "$own.incremental=true" "$@"
