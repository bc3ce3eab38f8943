using MathNet.Numerics.Statistics;
using SlamBench.Grid;

namespace SlamBench.Gates;

/// <summary>The checks of work, which is deterministic, and of time, which is not.</summary>
internal static class CostChecks
{
    public const string Time = "time";

    /// <summary>Fewer runs than this cannot show how steady the machine was.</summary>
    private const int FewestTimedRuns = 8;

    /// <summary>The runtime's tables grow on whichever thread finds them full, which counts as the solver's.</summary>
    public const long RuntimeBytes = 64 * 1024;

    public static Check Allocation(IReadOnlyList<RunPair> pairs, double tolerance)
    {
        RunPair[] compared = [.. pairs.Select(pair => IsSlight(pair) ? pair with { Candidate = pair.Baseline } : pair)];
        return Work("allocated_bytes", compared, record => record.AllocatedBytes, 1 + tolerance, isRatio: true);

        static bool IsSlight(RunPair pair) =>
            pair.Candidate.AllocatedBytes - pair.Baseline.AllocatedBytes is >= -RuntimeBytes and <= RuntimeBytes;
    }

    /// <summary>The mean is compared as it stands.</summary>
    public static Check Work(
        string name, IReadOnlyList<RunPair> pairs, Func<RunRecord, double?> quantity, double limit, bool isRatio)
    {
        var change = new PairedChange(pairs.Where(pair => pair.BothSolved), quantity, isRatio);
        if (change.IsEmpty)
        {
            return new(name, Verdict.Skipped, "not reported on both sides");
        }

        var overall = change.Overall();
        var isWorse = overall.Value > limit || change.HasCellSurelyOver(limit);
        return change.ToCheck(name, isWorse ? Verdict.Fail : Verdict.Pass, overall, limit);
    }

    /// <summary>
    /// Times from two folders, in units of the calibration workload. The whole interval must clear the limit, one way
    /// or the other.
    /// </summary>
    public static Check CalibratedTime(IReadOnlyList<RunPair> pairs, double tolerance)
    {
        RunPair[] timed = [.. TimedAlike(pairs).Where(IsCalibrated)];
        if (timed.Length < FewestTimedRuns)
        {
            return TooFew(timed.Length);
        }

        var change = new PairedChange(timed, record => record.Seconds / record.CalibrationSeconds, isRatio: true);
        var limit = 1 + tolerance;
        var overall = change.Overall(CalibrationUncertainty(timed));
        var verdict = Verdicts.Of(fails: overall.Low > limit, mayFail: overall.High > limit);
        return change.ToCheck(Time, verdict, overall, limit);
    }

    /// <summary>
    /// Times of solvers that took turns, so that the machine's speed cancels. Trimming drops the solves that a burst of
    /// other work fell on; the plain mean and the cells then catch a slowdown that only some runs have.
    /// </summary>
    public static Check PairedTime(IReadOnlyList<RunPair> pairs, double tolerance)
    {
        RunPair[] timed = [.. TimedAlike(pairs)];
        if (timed.Length < FewestTimedRuns)
        {
            return TooFew(timed.Length);
        }

        var change = new PairedChange(timed, record => record.Seconds, isRatio: true);
        var limit = 1 + tolerance;
        var trimmed = change.Trimmed();
        var plain = change.Overall();
        var isSlower = trimmed.Low > limit || plain.Low > limit || change.HasCellSurelyOver(limit);
        var verdict = Verdicts.Of(fails: isSlower, mayFail: trimmed.High > limit || plain.Value > limit);
        var reported = plain.Low > Math.Max(limit, trimmed.Low) ? plain : trimmed;
        return change.ToCheck(Time, verdict, reported, limit);
    }

    private static IEnumerable<RunPair> TimedAlike(IReadOnlyList<RunPair> pairs) => pairs.Where(pair =>
        pair is { BothSolved: true, Baseline.Seconds: > 0, Candidate.Seconds: > 0 }
        && pair.Baseline.Timing == pair.Candidate.Timing);

    private static bool IsCalibrated(RunPair pair) =>
        pair is { Baseline.CalibrationSeconds: > 0, Candidate.CalibrationSeconds: > 0 };

    private static Check TooFew(int timed) => new(
        Time,
        Verdict.Inconclusive,
        Invariant($"only {timed} runs were timed the same way on both sides; it takes {FewestTimedRuns}"));

    /// <summary>
    /// Error that more runs do not average away, as a logarithm. A solver need not slow down exactly as the workload
    /// does, so we doubt half of the correction between the machines. And a long solve is interrupted more often than
    /// the short workload, by about as much as the workload's mean exceeds its geometric mean.
    /// </summary>
    private static double CalibrationUncertainty(RunPair[] pairs)
    {
        double[] before = [.. pairs.Select(pair => pair.Baseline.CalibrationSeconds!.Value)];
        double[] after = [.. pairs.Select(pair => pair.Candidate.CalibrationSeconds!.Value)];
        var correction = Math.Abs(Math.Log(after.GeometricMean() / before.GeometricMean()));
        return correction / 2 + 2 * Math.Max(Interruption(before), Interruption(after));

        static double Interruption(double[] seconds) => Math.Log(seconds.Mean() / seconds.GeometricMean());
    }
}
