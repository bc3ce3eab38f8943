using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Gates;

/// <summary>
/// One solver's runs beside those that it is held to: its own in an earlier folder, or another solver's in the same
/// one.
/// </summary>
internal sealed class Comparison
{
    private readonly GateConfig config;
    private readonly RunPair[] pairs;

    /// <exception cref="InputException">The baseline has no solved run, so that anything would pass.</exception>
    public Comparison(
        (ResultSet Results, string Solver) baseline, (ResultSet Results, string Solver) candidate, GateConfig config)
    {
        this.config = config;
        Solver = candidate.Solver;

        var candidateRuns = candidate.Results.Records
            .Where(record => record.Solver == Solver)
            .ToDictionary(record => record.Key);
        var baselineRuns = baseline.Results.Records.Where(record => record.Solver == baseline.Solver);
        pairs = [.. baselineRuns.Select(record => new RunPair(record, candidateRuns[record.Key]))];
        if (!pairs.Any(pair => pair.Baseline.IsSolved))
        {
            throw InputException.In(
                baseline.Results.Folder.Root,
                $"solver '{baseline.Solver}' solved no run, so it cannot be a baseline; "
                + $"its first run ended as {pairs[0].Baseline.Outcome}. "
                + "Mend it, or name the other solvers with --solvers");
        }

        var manifest = candidate.Results.Manifest;
        var tookTurns = baseline.Solver != Solver
            && manifest.SolverOf(baseline.Solver).Round == manifest.SolverOf(Solver).Round;
        var baselineKind = baseline.Results.Manifest.SolverOf(baseline.Solver).Kind;
        var checks = RunChecks(manifest, baselineKind, tookTurns);
        Checks = [.. checks.Select(check => check.Concluded(candidate.Results, Solver, config))];
    }

    public string Solver { get; }

    public IReadOnlyList<Check> Checks { get; }

    /// <summary>No two solves take the same time to the tick, so such rows were copied, not measured again.</summary>
    public bool HasSameMeasurements => pairs.All(pair => pair.Baseline == pair.Candidate);

    public IEnumerable<string> Notes()
    {
        if (Checks.Any(check => check.FailsGate && DependsOnFrame(check)) && Chi2Held())
        {
            yield return $"The chi2 of '{Solver}' held and only its errors moved, so its frame may have moved. "
                + "If it is meant to choose its own, run both grids with --align.";
        }

        var rounded = pairs.Count(pair => pair.Chi2RoseOnlyByRounding(config.Chi2Tolerance));
        if (rounded > 0)
        {
            yield return Invariant($"In {rounded} of {pairs.Length} runs, ")
                + $"the chi2 of '{Solver}' rose only by the rounding of its output, which was allowed for.";
        }

        string[] better = [.. Checks.Where(check => check.Improved).Select(check => check.Name)];
        if (better.Length > 0)
        {
            yield return $"Solver '{Solver}' got better in {string.Join(", ", better)}.";
        }
    }

    private static bool DependsOnFrame(Check check) =>
        check.Name is HeldCheck.Name or "failures" or "rmse" or "rmse_heading" or "rmse_landmark";

    private bool Chi2Held() => pairs.Where(pair => pair.Baseline.IsSolved).All(pair =>
        pair is { Baseline.Chi2: not null, Candidate.Chi2: not null }
        && !pair.Chi2Rose(config.Chi2Tolerance)
        && !pair.Chi2Fell(config.Chi2Tolerance));

    private Check[] RunChecks(Manifest manifest, SolverKind baselineKind, bool tookTurns)
    {
        var accuracy = new AccuracyChecks(pairs, manifest, config);
        var candidateIsProgram = manifest.SolverOf(Solver).Kind == SolverKind.External;
        return
        [
            OutcomeChecks.Failures(pairs, config),
            .. OutcomeChecks.NeverSolved(pairs),
            OutcomeChecks.Status(pairs, config),
            OutcomeChecks.Lost(pairs, config, candidateIsProgram),
            .. OutcomeChecks.Shares(pairs, config),
            accuracy.Chi2(),
            .. accuracy.Errors(),
            HeldCheck.Of(pairs, baselineKind, manifest.Grid.Align, config),
            NeesCheck.Of(pairs, manifest, config),
            Count("iterations", record => record.Iterations, config.ExtraIterationsPerSolve),
            Count("factorizations", record => record.Factorizations, config.ExtraFactorizationsPerSolve),
            CostChecks.Allocation(pairs, config.AllocationTolerance),
            tookTurns
                ? CostChecks.PairedTime(pairs, config.TimeTolerance)
                : CostChecks.CalibratedTime(pairs, config.TimeTolerance),
        ];

        Check Count(string name, Func<RunRecord, double?> quantity, double extraPerSolve) =>
            CostChecks.Work(name, pairs, quantity, extraPerSolve, isRatio: false);
    }
}
