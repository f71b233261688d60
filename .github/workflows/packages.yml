# Builds and tests the packages, and keeps them with the run. Nothing is published.
name: packages
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
permissions:
  contents: read
jobs:
  conda:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        step: [package, wheel, launcher, newest]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
      - run: tests/packaging/conda ${{ matrix.step }}
      - if: matrix.step == 'package' || matrix.step == 'wheel'
        uses: actions/upload-artifact@v4
        with:
          name: tvnet-${{ matrix.step }}
          path: dist
  debian:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      # Without git, the checkout would be a plain folder.
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*' && tests/packaging/bindings
