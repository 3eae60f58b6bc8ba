name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # The format, the lints, the licences, the engine alone, and the tests on Linux.
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: .ci/run

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        rust: [stable]
        include:
          # The rust-version of Cargo.toml.
          - { os: ubuntu-latest, rust: "1.89" }
    runs-on: ${{ matrix.os }}
    env:
      INSTA_UPDATE: "no"
      RUSTUP_TOOLCHAIN: ${{ matrix.rust }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: cargo test --locked --no-fail-fast

  pack:
    if: github.ref_type == 'tag'
    needs: [check, test]
    strategy:
      matrix:
        include:
          # Not the latest Ubuntu, so that the glibc that the program needs does not rise unnoticed.
          - { os: ubuntu-24.04, system: linux-x86_64, program: plt }
          - { os: windows-latest, system: windows-x86_64, program: plt.exe }
          - { os: macos-latest, system: macos-arm64, program: plt }
    runs-on: ${{ matrix.os }}
    env:
      PROGRAM: target/release/${{ matrix.program }}
      SYSTEM: ${{ matrix.system }}
      # So that Windows needs no Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: cargo build --locked --release
      - run: .ci/pack "$PROGRAM" "$SYSTEM"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: |
            target/archives/*.tar.gz
            target/archives/*.zip
          if-no-files-found: error

  release:
    needs: pack
    runs-on: ubuntu-latest
    permissions:
      contents: write # to attach the archives
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes plt-*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
