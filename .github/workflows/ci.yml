name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    # The tests install programs from Debian and, with micromamba, from conda-forge. Without an init,
    # killed ones stay as zombies. Some tests mount file systems and make namespaces.
    container:
      image: mambaorg/micromamba:2-debian12
      options: --user root --init --privileged --shm-size=1g
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates git
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # A test builds the first release from the history.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      # Firefox does not run as root with a home folder that is another user's, as the runner's is.
      - run: HOME=/root bash .ci/run

  compose:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: docker compose up --build --wait
      - name: Deliver a message
        run: |
          docker compose cp connection:/var/lib/belfry/tls/ca.pem "$RUNNER_TEMP/ca.pem"
          docker run --rm --network host --volume "$RUNNER_TEMP/ca.pem:/ca.pem:ro" \
            --env BELFRY_CA=/ca.pem --entrypoint sh belfry-connection \
            -ec 'belfry listen --count 0; belfry send Hello; belfry listen --count 1'
      - if: failure()
        run: docker compose logs
