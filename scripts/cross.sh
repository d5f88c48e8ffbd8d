#!/bin/sh
# Runs cargo for another system, into target/cross: cross.sh TRIPLE COMMAND [ARGUMENT...]
# Without rustup's standard library for that system, Debian's compiler builds one from its source.
set -eu
cd "$(dirname "$0")/.."

triple=$1
shift
set -- "$@" --release --locked --target "$triple" --target-dir target/cross
if rustup target list --installed 2>/dev/null | grep -qx "$triple"; then
  exec cargo "$@"
fi
scripts/prepare.sh cross
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 exec /usr/bin/cargo "$@" -Zbuild-std
