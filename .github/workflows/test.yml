name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  windows:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The tests' windows need more than the default 1024×768.
      - run: Set-DisplayResolution -Width 1920 -Height 1080 -Force
        shell: powershell
      - run: npm test
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: uia-trees-server
          path: .cache/uia-trees
          include-hidden-files: true

  # This is the only runner with Windows 11, and so with its Calculator and Notepad.
  windows-11:
    runs-on: windows-11-arm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: node dist/src/cli/main.js doctor --self-test
      - run: node test/run.js --all test/windows/
        if: ${{ !cancelled() }}
      # Each of these files can be put into test/uia/recorded, where the tests replay it.
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: uia-trees-windows-11
          path: .cache/uia-trees
          include-hidden-files: true
