name: Test

on:
  push:
  pull_request:
  # The browser test also runs on the newest Home Assistant, which changes by itself.
  schedule:
    - cron: "17 4 * * 1"

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.stage }}
    strategy:
      fail-fast: false
      matrix:
        stage: [checks, kernel, browser]
    runs-on: ubuntu-latest
    # The browser and kernel tests take their packages from Debian.
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run ${{ matrix.stage }}
