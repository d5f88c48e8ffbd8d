name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt && rustup default 1.95
      # Only the dependencies are worth keeping, and they change with these files or with the compiler.
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cargo/registry
            target/release
          key: ubuntu-24.04-rust-1.95-${{ hashFiles('Cargo.toml', 'Cargo.lock') }}
          restore-keys: ubuntu-24.04-rust-1.95-
      - run: bash .ci/run
