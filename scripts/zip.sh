#!/bin/sh
# Makes an archive for 64-bit Windows in target/zip. It is built without `video`, and so needs no library beside it.
set -eu
cd "$(dirname "$0")/.."

triple=x86_64-pc-windows-gnu
scripts/cross.sh $triple build --no-default-features

folder=target/zip/mpn
rm -rf target/zip
mkdir -p $folder
x86_64-w64-mingw32-strip -o $folder/mpn.exe target/cross/$triple/release/mpn.exe
cat LICENSE fonts/LICENSE > $folder/LICENSE.txt
cp -r README.md docs scenarios media $folder
rm -rf $folder/media/*.py $folder/media/__pycache__
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
cd target/zip
zip -qr "mpn-$version-windows-x86_64.zip" mpn
