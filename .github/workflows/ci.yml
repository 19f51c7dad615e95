name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_CLI_TELEMETRY_OPTOUT: 1
  DOTNET_NOLOGO: 1

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: .ci/run
        env:
          # Ubuntu's own Chromium is a snap, which cannot read /tmp.
          CHROMIUM: /usr/bin/google-chrome
      - uses: actions/upload-artifact@v5
        with:
          name: coverage
          path: artifacts/coverage/*/*.cobertura.xml
          if-no-files-found: warn

  platforms:
    name: ${{ matrix.runtime }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # A native executable needs a glibc as new as its builder's, so these are the oldest runners.
          - { runtime: linux-x64, runner: ubuntu-22.04 }
          - { runtime: linux-arm64, runner: ubuntu-22.04-arm }
          - { runtime: osx-arm64, runner: macos-15 }
          - { runtime: osx-x64, runner: macos-15-intel }
          - { runtime: win-x64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    env:
      RUNTIME: ${{ matrix.runtime }}
    steps:
      - uses: actions/checkout@v5
        with:
          # The version comes from the tags.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: dotnet test
      - name: Build the native and the portable executable, and find mecA with each
        run: |
          scripts/build-self-contained.sh --native "artifacts/succinct-$RUNTIME" "$RUNTIME"
          scripts/build-self-contained.sh "artifacts/succinct-$RUNTIME-portable" "$RUNTIME"
          for succinct in artifacts/succinct-*/succinct*; do
            "$succinct" markers genomes/mrsa genomes/mssa --annotate genomes/resistance-genes.fa -o markers.tsv
            grep -q mecA markers.tsv
          done
      - name: Build the executable for AVX-512, which a runner may not be able to run
        if: matrix.runtime == 'linux-x64'
        run: scripts/build-self-contained.sh --avx512 "artifacts/succinct-$RUNTIME-avx512" "$RUNTIME"
      - name: Archive each with its licences, since an upload would lose its permission to run
        working-directory: artifacts
        run: for folder in succinct-*/; do tar -czf "${folder%/}.tar.gz" "$folder"; done
      - uses: actions/upload-artifact@v5
        with:
          name: succinct-${{ matrix.runtime }}
          path: artifacts/succinct-*.tar.gz
          if-no-files-found: error

  packages:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: dotnet pack
      - uses: actions/upload-artifact@v5
        with:
          name: packages
          path: artifacts/packages
          if-no-files-found: error
      - name: Build the container, and find mecA with it
        run: |
          docker build --tag succinct .
          docker run --rm --volume "$PWD:/data" succinct \
            succinct markers genomes/mrsa genomes/mssa --annotate genomes/resistance-genes.fa >markers.tsv
          grep -q mecA markers.tsv
