using SlamBench.Grid;

namespace SlamBench.Gates;

internal sealed record GateOutcome(IReadOnlyList<Check> Checks, IReadOnlyList<string> Notes)
{
    public bool Passed => !Checks.Any(check => check.FailsGate);

    public string Headline
    {
        get
        {
            int failed = Checks.Count(check => check.FailsGate), open = Checks.Count(check => check is { Verdict: Verdict.Inconclusive, FailsGate: false });
            var made = Checks.Count(check => check.Verdict != Verdict.Skipped);
            return (Passed ? Invariant($"Gate passed: {made} checks") : Invariant($"Gate FAILED: {failed} of {made} checks")) + (open > 0 ? Invariant($", {open} inconclusive") : "");
        }
    }
}

/// <summary>Compares a candidate's results with a baseline's, run by run on identical data.</summary>
internal static class Gate
{
    /// <exception cref="InputException">The folders cannot be paired.</exception>
    public static GateOutcome Compare(Results baseline, Results candidate, GateConfig config)
    {
        RequirePairable(baseline, candidate);
        var candidates = candidate.Records.ToDictionary(record => (record.Key, record.Solver));
        var checks =
            from solver in baseline.Records.GroupBy(record => record.Solver, record => new RunPair(record, candidates[(record.Key, record.Solver)]))
            from check in CheckSolver([.. solver], config)
            let fails = (check.Verdict == Verdict.Fail || (check.Verdict == Verdict.Inconclusive && config.FailOnInconclusive)) && (config.FailOnTime || check.Name != "time")
            select check with
            {
                Solver = solver.Key,
                FailsGate = fails,
                Replay = fails && check.WorstRun is { } run ? Replay.Commands(candidate.Manifest, run, solver.Key) : [],
            };
        return new([.. checks], [.. Notes(baseline, candidate, config)]);
    }

    private static Check[] CheckSolver(RunPair[] pairs, GateConfig config) =>
    [
        FailureCheck.Run(pairs, config.NewFailures),
        QuantityChecks.Rmse(pairs, config.RmseTolerance),
        QuantityChecks.Work("iterations", pairs, record => record.Iterations, config.ExtraIterationsPerSolve, isRatio: false),
        QuantityChecks.Work("factorizations", pairs, record => record.Factorizations, config.ExtraFactorizationsPerSolve, isRatio: false),
        QuantityChecks.Work("allocated_bytes", pairs, record => record.AllocatedBytes, 1 + config.AllocationTolerance, isRatio: true),
        QuantityChecks.Time(pairs, config.TimeTolerance),
    ];

    private static void RequirePairable(Results baseline, Results candidate)
    {
        var reason = baseline.Manifest.DataDifference(candidate.Manifest)
            ?? baseline.SolverNames.Except(candidate.SolverNames).Select(solver => $"the candidate has no runs of solver '{solver}'").FirstOrDefault()
            ?? new[] { baseline, candidate }.Where(results => results.Manifest.Shard is { Count: > 1 })
                .Select(results => $"{results.Folder.Root} is only shard {results.Manifest.Shard}, so runs are missing; merge the shards first").FirstOrDefault();
        if (reason is not null)
        {
            throw new InputException($"cannot compare {baseline.Folder.Root} with {candidate.Folder.Root}: {reason}");
        }

        baseline.RequireFinished();
        candidate.RequireFinished();
    }

    private static IEnumerable<string> Notes(Results baseline, Results candidate, GateConfig config)
    {
        foreach (var solver in candidate.SolverNames.Except(baseline.SolverNames))
        {
            yield return $"Solver '{solver}' is not in the baseline and was not checked.";
        }

        if (baseline.Manifest.Machine != candidate.Manifest.Machine)
        {
            yield return $"The machines differ ({baseline.Manifest.Machine} against {candidate.Manifest.Machine}); times are compared through the calibration workload.";
        }

        if (!config.FailOnTime)
        {
            yield return "Time is reported but does not fail this gate.";
        }
    }
}
