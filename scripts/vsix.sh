#!/bin/sh
# Packs the extension for VS Code into target/mpn.vsix.
set -eu
cd "$(dirname "$0")/.."

folder=target/vsix
rm -rf $folder
mkdir -p $folder
cp LICENSE editors/vscode/README.md editors/vscode/extension.js editors/vscode/package*.json $folder
cd $folder
npm ci --silent --ignore-scripts --no-audit --omit=dev
npx --yes --ignore-scripts @vscode/vsce@3.9.2 package --allow-missing-repository --out ../mpn.vsix
