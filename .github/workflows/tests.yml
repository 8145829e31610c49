name: Tests

on:
  push:
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  pinned:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 75
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13", "3.15"]
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # Some tests run earlier releases.
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      # Ubuntu's default would keep bubblewrap from making its namespaces.
      - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Fetch Pyodide for the live edition's tests
        run: |
          bash .ci/pyodide "$RUNNER_TEMP/pyodide"
          echo "PCALAB_PYODIDE=$RUNNER_TEMP/pyodide" >>"$GITHUB_ENV"
      - run: bash .ci/run

  laptops:
    if: github.event_name != 'schedule'
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: python start.py test --full

  wheels:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: pip install uv && python tools/wheels.py

  newest:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 75
    env:
      PCALAB_REQUIRE_ALL: "1"
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # Some tests run earlier releases.
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
      - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0 && sudo apt-get update && sudo apt-get install bubblewrap
      - run: pip install --upgrade --upgrade-strategy eager -e ".[test,instructor,live]"
      - name: Fetch Pyodide for the live edition's tests
        run: |
          bash .ci/pyodide "$RUNNER_TEMP/pyodide"
          echo "PCALAB_PYODIDE=$RUNNER_TEMP/pyodide" >>"$GITHUB_ENV"
      - run: pytest
