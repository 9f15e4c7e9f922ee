name: Check and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Linux on offer, since a build runs only where glibc is as new as its own.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip

      - name: Lint, test, build and check the build
        if: runner.os == 'Linux'
        run: .ci/run

      - name: Build and check the build
        if: runner.os != 'Linux'
        shell: bash
        run: |
          python -m pip install -e ".[dev]"
          python packaging/build.py --out dist
          python packaging/smoke.py dist

      - name: Make the installer
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          choco install innosetup --no-progress --yes
          $version = (dist\itlp\itlp.exe --version).Split()[-1]
          & "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" "/DVersion=$version" "/DOut=$PWD\dist" packaging\windows\itlp.iss

      - uses: actions/upload-artifact@v4
        with:
          name: itlp-${{ runner.os }}
          path: |
            dist/itlp-*
            dist/THIRD-PARTY-LICENSE-NOTICES.txt
          compression-level: 0
          if-no-files-found: error

      - name: Test
        if: runner.os != 'Linux'
        run: python -m pytest
