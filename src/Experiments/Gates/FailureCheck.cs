using SlamBench.Grid;

namespace SlamBench.Gates;

/// <summary>Runs that are newly catastrophic or unsolved. A run that was mended elsewhere does not make up for one.</summary>
internal static class FailureCheck
{
    public static Check Run(IReadOnlyList<RunPair> pairs, int allowed)
    {
        RunPair[] broken = [.. pairs.Where(pair => Severity(pair.Candidate) > Severity(pair.Baseline))];
        var mended = pairs.Count(pair => pair.Baseline.IsFailure && !pair.Candidate.IsFailure);
        var summary = Invariant($"{broken.Count(pair => pair.Candidate.IsSolved)} new catastrophic and {broken.Count(pair => !pair.Candidate.IsSolved)} new unsolved of {pairs.Count} runs")
            + (mended > 0 ? Invariant($", {mended} mended") : "");
        var worst = broken.MaxBy(pair => pair.Candidate.RmsePosition ?? double.PositiveInfinity);
        return new("failures", broken.Length > allowed ? Verdict.Fail : Verdict.Pass, worst is null ? summary : $"{summary}; worst is {worst.Key}: {Outcome(worst.Baseline)} became {Outcome(worst.Candidate)}")
        {
            Change = new(broken.Length, broken.Length, broken.Length),
            WorstRun = worst?.Key,
        };
    }

    private static int Severity(RunRecord record) => !record.IsSolved ? 2 : record.Catastrophic ? 1 : 0;

    private static string Outcome(RunRecord record) =>
        record.RmsePosition is { } rmse ? Invariant($"{rmse:G4} m") : record.Status + (record.Message is null ? "" : $" ({record.Message})");
}
