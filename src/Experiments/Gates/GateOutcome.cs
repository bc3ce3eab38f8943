namespace SlamBench.Gates;

/// <summary>All the checks of one gate, and what a reader should know beside them.</summary>
internal sealed record GateOutcome(IReadOnlyList<Check> Checks, IReadOnlyList<string> Notes)
{
    /// <summary>Reasons to doubt that the gate compared what the user meant it to.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The time that each of the candidate's solvers took over all its runs.</summary>
    public IReadOnlyDictionary<string, double> Seconds { get; init; } = new Dictionary<string, double>();

    public bool Passed => !Checks.Any(check => check.FailsGate);

    public string Headline
    {
        get
        {
            var made = Checks.Count(check => check.Verdict != Verdict.Skipped);
            var open = Checks.Count(check => check is { Verdict: Verdict.Inconclusive, FailsGate: false });
            var better = Checks.Count(check => check.Improved);
            var verdict = Passed
                ? Invariant($"Gate passed: {made} checks")
                : Invariant($"Gate FAILED: {Checks.Count(check => check.FailsGate)} of {made} checks");
            var hasUnsolved = Checks.Any(check => check.Name == OutcomeChecks.UnsolvedByBoth);
            return verdict
                + (better > 0 ? Invariant($", {better} better") : "")
                + (open > 0 ? Invariant($", {open} inconclusive") : "")
                + (hasUnsolved ? "; some runs are unsolved on both sides" : "");
        }
    }
}
