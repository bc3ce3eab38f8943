# Copy to .github/workflows/slam-gate.yml and edit the lines marked EDIT. On a pull request it builds the base branch
# and the change, runs the two turn about, and gates one against the other. On main it adds to a chart of history.
name: SLAM gate

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  SLAMBENCH_URL: https://example.org/your-copy-of/slambench.git # EDIT
  BUILD: make my_solver # EDIT
  SOLVER: my_solver {input} {output} # EDIT: the program's path within your repository, and its arguments

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          path: new

      - uses: actions/checkout@v7
        with:
          ref: ${{ github.event.pull_request.base.sha || github.sha }}
          path: old

      - name: Fetch SlamBench
        run: git clone --depth 1 "$SLAMBENCH_URL" slambench

      - uses: actions/setup-dotnet@v6
        with:
          global-json-file: slambench/global.json

      # In its own folder, so that its global.json chooses the SDK and yours does not.
      - name: Build SlamBench
        working-directory: slambench
        run: |
          dotnet publish src/Cli -o "$RUNNER_TEMP/bin"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"

      - name: Build both solvers
        run: for side in old new; do (cd "$side" && sh -ec "$BUILD"); done

      - name: Run them turn about
        run: slambench reproduce --quick --solvers none --external-format g2o --external "old=old/$SOLVER" --external "new=new/$SOLVER" --out results

      - name: Gate
        if: github.event_name == 'pull_request'
        run: slambench gate results --pair old,new --junit gate.xml --markdown gate.md

      - name: Show the verdict
        if: always() && hashFiles('gate.md') != ''
        run: cat gate.md >> "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: slambench
          path: |
            results
            gate.xml

  # Optional. It needs a gh-pages branch.
  history:
    if: github.event_name == 'push'
    needs: gate
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7

      - uses: actions/download-artifact@v8
        with:
          name: slambench
          path: slambench

      - run: jq 'map(select(.name | startswith("new:")))' "$(find slambench -name benchmark.json)" > history.json

      - uses: benchmark-action/github-action-benchmark@v1
        with:
          tool: customSmallerIsBetter
          output-file-path: history.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          auto-push: true
