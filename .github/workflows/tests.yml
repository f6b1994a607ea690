name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest, macos-15-intel]
        python: ["3.11", "3.13"]
        include:
          - { os: ubuntu-latest, python: "3.12" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install as a user does, and run the demo
        run: python start.py demo "$RUNNER_TEMP/demo" --no-serve
      - run: python -m pip install --constraint constraints.txt --editable ".[dev]"
      # These machines lack ../shared and the Debian programs, so tests that need them may skip.
      - run: env -u CI python -m pytest -q -n auto --dist loadfile
        env:
          # For the files that tests write. The demo above has run without it.
          PYTHONUTF8: "1"

  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make lint
      - run: .ci/check-wheels

  image:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: docker build --tag corpusmith .
      - run: docker run --rm corpusmith demo /corpora/demo --no-serve
