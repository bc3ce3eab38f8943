using MathNet.Numerics.Statistics;
using SlamBench.Grid;
using SlamBench.Scoring;

namespace SlamBench.Gates;

/// <summary>The checks of error, work and time. They differ in how much of a change can be chance.</summary>
internal static class QuantityChecks
{
    /// <summary>Fewer runs than this cannot show how steady the machine was.</summary>
    private const int FewestTimedRuns = 8;

    /// <summary>A change in a solver moves each run's error up or down, so only growth that is surely real fails.</summary>
    public static Check Rmse(IReadOnlyList<RunPair> pairs, double tolerance)
    {
        var limit = 1 + tolerance;

        // A run that turns catastrophic is the failure check's business, and one that was so has no meaningful error.
        var change = new PairedChange(pairs, record => record.IsFailure ? null : record.RmsePosition, isRatio: true);
        return change.IsEmpty
            ? new("rmse", Verdict.Inconclusive, "no run is solved well in both folders")
            : Judge("rmse", change, change.Overall(), limit, (overall, cell) =>
                (overall.Value > limit && overall.Low > 1) || cell.Low > limit ? Verdict.Fail : overall.Value > limit ? Verdict.Inconclusive : Verdict.Pass);
    }

    /// <summary>Work is deterministic, so its mean is compared as it stands.</summary>
    public static Check Work(string name, IReadOnlyList<RunPair> pairs, Func<RunRecord, double?> quantity, double limit, bool isRatio)
    {
        var change = new PairedChange(pairs, record => record.IsSolved ? quantity(record) : null, isRatio);
        return !change.IsEmpty ? Judge(name, change, change.Overall(), limit, (overall, cell) => overall.Value > limit || cell.Low > limit ? Verdict.Fail : Verdict.Pass)
            : pairs.Any(pair => quantity(pair.Baseline) is not null) ? new(name, Verdict.Inconclusive, "reported in the baseline, but no solved run has it in both folders")
            : new(name, Verdict.Skipped, "not reported by this solver");
    }

    /// <summary>Time is in units of the calibration workload. The whole interval must clear the limit, one way or the other.</summary>
    public static Check Time(IReadOnlyList<RunPair> pairs, double tolerance)
    {
        RunPair[] timed = [.. pairs.Where(pair => IsTimed(pair.Baseline) && IsTimed(pair.Candidate) && pair.Baseline.Timing == pair.Candidate.Timing)];
        if (timed.Length < FewestTimedRuns)
        {
            return new("time", Verdict.Inconclusive, Invariant($"only {timed.Length} runs were timed the same way in both folders; it takes {FewestTimedRuns}"));
        }

        var limit = 1 + tolerance;
        var change = new PairedChange(timed, record => record.Seconds / record.CalibrationSeconds, isRatio: true);
        return Judge("time", change, change.Overall(CalibrationDoubt(timed)), limit, (overall, _) =>
            overall.Low > limit ? Verdict.Fail : overall.High > limit ? Verdict.Inconclusive : Verdict.Pass);

        static bool IsTimed(RunRecord record) => record is { IsSolved: true, Seconds: > 0, CalibrationSeconds: > 0 };
    }

    /// <summary>
    /// Error that more runs do not average away, as a logarithm. A solver need not slow down exactly as the workload
    /// does, so we doubt half of the correction between the machines. And a long solve is interrupted more often than
    /// the short workload, by about as much as the workload's mean exceeds its geometric mean.
    /// </summary>
    private static double CalibrationDoubt(RunPair[] pairs)
    {
        double[] before = [.. pairs.Select(pair => pair.Baseline.CalibrationSeconds!.Value)], after = [.. pairs.Select(pair => pair.Candidate.CalibrationSeconds!.Value)];
        return Math.Abs(Math.Log(after.GeometricMean() / before.GeometricMean())) / 2 + 2 * Math.Max(Interruption(before), Interruption(after));

        static double Interruption(double[] seconds) => Math.Log(seconds.Mean() / seconds.GeometricMean());
    }

    private static Check Judge(string name, PairedChange change, Interval overall, double limit, Func<Interval, Interval, Verdict> rule)
    {
        var (cell, worstRun) = change.WorstCell(limit);
        var verdict = rule(overall, cell);
        var summary = $"{change.Describe(overall)}, limit {change.Describe(limit)}";
        return verdict == Verdict.Pass
            ? new(name, verdict, summary) { Change = overall }
            : new(name, verdict, $"{summary}; worst cell is {worstRun.Cell}: {change.Describe(cell.Value)}") { Change = overall, WorstRun = worstRun };
    }
}
