# Copy to .github/workflows/slam-gate.yml and edit the three lines marked EDIT. It expects a baseline in
# slam-baseline/, made with the same reproduce command.
name: SLAM gate

on: pull_request

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4

      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Install SlamBench
        env:
          SLAMBENCH_URL: https://example.org/your-copy-of/slambench.git # EDIT
        run: |
          git clone --depth 1 "$SLAMBENCH_URL" "$RUNNER_TEMP/slambench"
          dotnet publish "$RUNNER_TEMP/slambench/src/Cli" -o "$RUNNER_TEMP/bin"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"

      - name: Build the solver
        run: make my_solver # EDIT

      - name: Run the quick grid
        env:
          SOLVER: ./my_solver {input} {output} # EDIT
        run: slambench reproduce --quick --solvers none --external "mine=$SOLVER" --fresh --out candidate

      - name: Compare with the baseline
        run: slambench gate slam-baseline candidate --junit gate.xml --markdown gate.md

      - name: Show the verdict
        if: always() && hashFiles('gate.md') != ''
        run: cat gate.md >> "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: slambench
          path: |
            candidate
            gate.xml
