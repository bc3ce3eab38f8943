using SlamBench.Contestants;
using SlamBench.Results;

namespace SlamBench.Gates;

/// <summary>One solver's runs beside those that it is held to: its own in an earlier folder, or another solver's in the same one.</summary>
internal sealed class Comparison
{
    private readonly GateConfig config;
    private readonly RunPair[] pairs;

    /// <exception cref="InputException">The baseline has no solved run, so that anything would pass.</exception>
    public Comparison((ResultSet Results, string Solver) baseline, (ResultSet Results, string Solver) candidate, GateConfig config)
    {
        (this.config, Solver) = (config, candidate.Solver);
        var rows = candidate.Results.Records.Where(record => record.Solver == Solver).ToDictionary(record => record.Key);
        pairs = [.. baseline.Results.Records.Where(record => record.Solver == baseline.Solver).Select(record => new RunPair(record, rows[record.Key]))];
        if (!pairs.Any(pair => pair.Baseline.IsSolved))
        {
            throw InputException.In(
                baseline.Results.Folder.Root,
                $"solver '{baseline.Solver}' solved no run, so it cannot be a baseline; its first run ended as {pairs[0].Baseline.Outcome}. "
                + "Mend it, or name the other solvers with --solvers");
        }

        var manifest = candidate.Results.Manifest;
        var tookTurns = baseline.Solver != Solver && manifest.SolverOf(baseline.Solver).Round == manifest.SolverOf(Solver).Round;
        var baselineKind = baseline.Results.Manifest.SolverOf(baseline.Solver).Kind;
        Checks = [.. Check(manifest, baselineKind, tookTurns).Select(check => check.Concluded(candidate.Results, Solver, config))];
    }

    public string Solver { get; }

    public IReadOnlyList<Check> Checks { get; }

    /// <summary>No two solves take the same time to the tick, so such rows were copied and not measured again.</summary>
    public bool HasSameMeasurements => pairs.All(pair => pair.Baseline == pair.Candidate);

    public IEnumerable<string> Notes()
    {
        if (Checks.Any(check => check is { FailsGate: true, Name: HeldCheck.Name or "failures" or "rmse" or "rmse_heading" or "rmse_landmark" }) && Chi2Held())
        {
            yield return $"The chi2 of '{Solver}' held and only its errors moved, so its frame may have moved. "
                + "If it is meant to choose its own, run both grids with --align.";
        }

        if (pairs.Count(pair => pair.Chi2RoseOnlyByRounding(config.Chi2Tolerance)) is > 0 and var rounded)
        {
            yield return Invariant($"In {rounded} of {pairs.Length} runs, the chi2 of '{Solver}' rose only by the rounding of its output, ")
                + "which was allowed for.";
        }

        if (Checks.Where(check => check.Improved).Select(check => check.Name).ToArray() is [_, ..] better)
        {
            yield return $"Solver '{Solver}' got better in {string.Join(", ", better)}.";
        }
    }

    private bool Chi2Held() => pairs.Where(pair => pair.Baseline.IsSolved).All(pair =>
        pair is { Baseline.Chi2: not null, Candidate.Chi2: not null } && !pair.Chi2Rose(config.Chi2Tolerance) && !pair.Chi2Fell(config.Chi2Tolerance));

    private Check[] Check(Manifest manifest, SolverKind baselineKind, bool tookTurns)
    {
        var accuracy = new AccuracyChecks(pairs, manifest, config);
        return
        [
            OutcomeChecks.Failures(pairs, config),
            .. OutcomeChecks.NeverSolved(pairs),
            OutcomeChecks.Status(pairs, config),
            OutcomeChecks.Lost(pairs, config, candidateIsProgram: manifest.SolverOf(Solver).Kind == SolverKind.External),
            .. OutcomeChecks.Shares(pairs, config),
            accuracy.Chi2(),
            .. accuracy.Errors(),
            HeldCheck.Of(pairs, baselineKind, manifest.Grid.Align, config),
            NeesCheck.Of(pairs, manifest, config),
            CostChecks.Work("iterations", pairs, record => record.Iterations, config.ExtraIterationsPerSolve, isRatio: false),
            CostChecks.Work("factorizations", pairs, record => record.Factorizations, config.ExtraFactorizationsPerSolve, isRatio: false),
            CostChecks.Allocation(pairs, config.AllocationTolerance),
            tookTurns ? CostChecks.PairedTime(pairs, config.TimeTolerance) : CostChecks.CalibratedTime(pairs, config.TimeTolerance),
        ];
    }
}
