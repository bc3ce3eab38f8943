using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Scoring;

namespace SlamBench.Gates;

/// <summary>
/// The checks that count runs which have lost something. A run that was mended elsewhere does not make up for one.
/// </summary>
internal static class OutcomeChecks
{
    public const string UnsolvedByBoth = "unsolved";

    private const string StatusName = "status";

    private static readonly Quantity[] Quantities =
    [
        .. Metrics.All.Where(metric => metric.Gating != Gating.None)
            .Select(metric => new Quantity(metric.Column, record => record.Values[metric] is not null)),
        new("chi2", record => record.Chi2 is not null),
        new("iterations", record => record.Iterations is not null),
        new("factorizations", record => record.Factorizations is not null),
        new("the solver's own time", run => run is { Timing: not Timing.WholeProcess, Seconds: >= Timing.Shortest }),
        new("allocated_bytes", record => record.AllocatedBytes is not null, InProcessOnly: true),
        new("nees", record => record.Nees is not null, InProcessOnly: true),
    ];

    /// <summary>Newly unsolved, or newly catastrophic without a better fit to the data to excuse it.</summary>
    public static bool IsNewFailure(RunPair pair, GateConfig config) => pair.BothSolved
        ? pair.Candidate.Catastrophic && !pair.Baseline.Catastrophic && !pair.Chi2Fell(config.Chi2Tolerance)
        : pair.Baseline.IsSolved;

    public static Check Failures(IReadOnlyList<RunPair> pairs, GateConfig config)
    {
        RunPair[] broken = [.. pairs.Where(pair => IsNewFailure(pair, config))];
        var catastrophic = broken.Count(pair => pair.Candidate.IsSolved);
        var mended = pairs.Count(pair => pair.Baseline.IsFailure && !pair.Candidate.IsFailure);
        var unlucky = pairs.Count(pair =>
            pair.Candidate.IsFailure && !pair.Baseline.IsFailure && !IsNewFailure(pair, config));
        var unsolved = broken.Length - catastrophic;
        var summary = Invariant($"{catastrophic} new catastrophic and {unsolved} new unsolved of {pairs.Count} runs")
            + (mended > 0 ? Invariant($", {mended} mended") : "")
            + (unlucky > 0 ? Invariant($", {unlucky} over the threshold with a lower chi2") : "");
        var worst = broken.MaxBy(pair => pair.Candidate.RmsePosition ?? double.PositiveInfinity);
        var detail = worst is null
            ? ""
            : $"; worst is {worst.Key}: {Describe(worst.Baseline)} became {Describe(worst.Candidate)}";
        return Counted("failures", broken.Length, config.NewFailures, summary + detail, worst) with
        {
            Improved = broken.Length == 0 && mended > unlucky,
        };

        static string Describe(RunRecord record) =>
            record.RmsePosition is { } rmse ? Invariant($"{rmse:G4} m") : record.Outcome;
    }

    /// <summary>
    /// Runs that neither side solved, which every other check passes over. There is no such check if there are none.
    /// </summary>
    public static IEnumerable<Check> NeverSolved(IReadOnlyList<RunPair> pairs)
    {
        RunPair[] neither = [.. pairs.Where(pair => !pair.Baseline.IsSolved && !pair.Candidate.IsSolved)];
        if (neither is [var first, ..])
        {
            var summary = Invariant($"{neither.Length} of {pairs.Count} runs are unsolved on both sides, ")
                + $"and were not compared; the first is {first.Key}: {first.Candidate.Outcome}";
            yield return new(UnsolvedByBoth, Verdict.Inconclusive, summary) { WorstRun = first.Key };
        }
    }

    /// <summary>Runs that no longer converge. Having converged to a catastrophe is nothing to lose.</summary>
    public static Check Status(IReadOnlyList<RunPair> pairs, GateConfig config)
    {
        RunPair[] solved = [.. pairs.Where(pair => pair.BothSolved)];
        RunPair[] lapsed = [.. solved.Where(pair => NoLongerConverges(pair) && !LeftCatastrophe(pair))];
        var gained = solved.Count(pair => !Converged(pair.Baseline) && Converged(pair.Candidate));
        var summary = Invariant($"{lapsed.Length} of {solved.Length} runs no longer converge")
            + (gained > 0 ? Invariant($", {gained} now do") : "")
            + (lapsed is [var first, ..] ? $"; the first is {first.Key}: {first.Candidate.Outcome}" : "");
        return Counted(StatusName, lapsed.Length, config.NewUnconverged, summary, lapsed.FirstOrDefault()) with
        {
            Improved = lapsed.Length == 0 && gained > 0,
        };

        static bool Converged(RunRecord record) => record.Status == RunStatus.Converged;

        static bool NoLongerConverges(RunPair pair) => Converged(pair.Baseline) && !Converged(pair.Candidate);

        bool LeftCatastrophe(RunPair pair) => pair.Baseline.Catastrophic && pair.Chi2Fell(config.Chi2Tolerance);
    }

    /// <summary>With no baseline, a run that stopped short may or may not be good enough, so it is left open.</summary>
    public static Check Convergence(IReadOnlyList<RunRecord> runs)
    {
        RunRecord[] solved = [.. runs.Where(run => run.IsSolved)];
        RunRecord[] stopped = [.. solved.Where(run => run.Status != RunStatus.Converged)];
        if (solved is [])
        {
            return new(StatusName, Verdict.Skipped, "no run was solved");
        }

        var summary = Invariant($"{stopped.Length} of {solved.Length} runs did not converge");
        if (stopped is not [var first, ..])
        {
            return new(StatusName, Verdict.Pass, summary);
        }

        var detail = $"; the first is {first.Key}: {first.Outcome}";
        return new(StatusName, Verdict.Inconclusive, summary + detail) { WorstRun = first.Key };
    }

    /// <summary>
    /// Runs that no longer have something which the other checks need, and would otherwise pass in silence.
    /// </summary>
    public static Check Lost(IReadOnlyList<RunPair> pairs, GateConfig config, bool candidateIsProgram)
    {
        Quantity[] possible = [.. Quantities.Where(quantity => !(quantity.InProcessOnly && candidateIsProgram))];
        RunPair[] poorer = [.. pairs.Where(pair => pair.BothSolved && possible.Any(one => one.IsLostIn(pair)))];
        var lost = possible.Where(quantity => poorer.Any(quantity.IsLostIn));
        var names = string.Join(", ", lost.Select(quantity => quantity.Name));
        var summary = poorer is [var first, ..]
            ? Invariant($"{poorer.Length} of {pairs.Count} runs have lost {names}; ")
                + Invariant($"the first is {first.Key}: {first.Candidate.Outcome}")
            : "every quantity of the baseline is still there";
        return Counted("lost", poorer.Length, config.RunsWithLostQuantities, summary, poorer.FirstOrDefault());
    }

    /// <summary>
    /// Whether some cell's mean of a share has fallen. There is no such check unless both sides have the share.
    /// </summary>
    public static IEnumerable<Check> Shares(IReadOnlyList<RunPair> pairs, GateConfig config)
    {
        foreach (var metric in Metrics.All.Where(metric => metric.Gating == Gating.Share))
        {
            var cells = pairs.Where(pair => Fall(pair) is not null).GroupBy(pair => pair.Key.Cell);
            if (cells.MaxBy(cell => cell.Average(Fall)) is not { } worst)
            {
                continue;
            }

            var before = worst.Average(pair => pair.Baseline.Values[metric]);
            var after = worst.Average(pair => pair.Candidate.Values[metric]);
            var verdict = before - after > config.RejectionTolerance ? Verdict.Fail : Verdict.Pass;
            var summary = Invariant($"{before:0.000} became {after:0.000} in the worst cell, {worst.Key}; ")
                + Invariant($"it may fall by {config.RejectionTolerance}");
            yield return new(metric.CheckName, verdict, summary)
            {
                WorstRun = before > after ? worst.MaxBy(Fall)!.Key : null,
            };

            double? Fall(RunPair pair) => pair.Baseline.Values[metric] - pair.Candidate.Values[metric];
        }
    }

    private static Check Counted(string name, int count, int allowed, string summary, RunPair? worst) =>
        new(name, count > allowed ? Verdict.Fail : Verdict.Pass, summary)
        {
            Change = new(count, count, count),
            WorstRun = worst?.Key,
        };

    private sealed record Quantity(string Name, Func<RunRecord, bool> IsIn, bool InProcessOnly = false)
    {
        public bool IsLostIn(RunPair pair) => IsIn(pair.Baseline) && !IsIn(pair.Candidate);
    }
}
