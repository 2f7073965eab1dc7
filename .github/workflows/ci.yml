name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # The compiler and the libc (Debian 12's glibc 2.36) that made results/baseline. Counts compare under no others.
    container: rust:1.95.0-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - run: apt-get update && apt-get install -y cmake valgrind python3-dev python3-pip python3-venv
      - run: bash .ci/run
      # With --strict it fails if the counts could not be compared.
      - name: Show the comparison with the baseline
        if: ${{ !cancelled() }}
        run: scripts/gate --strict --markdown >> "$GITHUB_STEP_SUMMARY"

  systems:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      # The tests of the command need a Unix shell and Linux's /proc, so it is tried by the next step.
      - name: Test the library
        run: cargo test --locked --workspace --exclude suffixlab-micro --exclude suffixlab-cli
      - name: Try the command
        run: cargo build --locked -p suffixlab-cli && scripts/try-command target/debug/suffixlab
      - name: Try the Python package
        run: python -m pip install ./crates/python && python crates/python/examples/try_package.py
