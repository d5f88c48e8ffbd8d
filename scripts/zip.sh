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
scripts/notices.py --target $triple --no-default-features > $folder/LICENSE.txt
# The compiler links its own start-up code in.
cp /usr/share/doc/mingw-w64-common/copyright $folder/LICENSE-MinGW.txt
cp -r README.md docs scenarios media $folder
rm -rf $folder/media/*.py $folder/media/__pycache__
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
cd target/zip
zip -qr "mpn-$version-windows-x86_64.zip" mpn
