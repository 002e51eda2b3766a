name: Telemetry

on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]

permissions:
  contents: read

jobs:
  dictionary:
    runs-on: ubuntu-latest
    env:
      BASE: ${{ github.event.pull_request.base.sha }}
      # A reviewer accepts a breaking revision by giving the pull request this label.
      ALLOW: ${{ contains(github.event.pull_request.labels.*.name, 'breaking') && 'wire,api,meaning' || 'compatible' }}
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci
      - run: npx decom check dictionary/eps.yaml --format github
      - run: npx decom generate dictionary/eps.yaml --out src/generated --check
      - name: Summarise the revision
        run: npx decom diff dictionary/eps.yaml --against "$BASE" --allow wire,api,meaning --format markdown >> "$GITHUB_STEP_SUMMARY"
      - name: Stop a breaking revision
        run: npx decom diff dictionary/eps.yaml --against "$BASE" --allow "$ALLOW" --format github
      - run: npx tsc
      - run: npx decom docs dictionary/eps.yaml --out reference
      - uses: actions/upload-artifact@v4
        with: { name: packet-reference, path: reference }
