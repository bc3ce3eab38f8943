using SlamBench.Grid;
using SlamBench.Scoring;

namespace SlamBench.Gates;

internal enum Verdict
{
    Pass,
    Fail,

    /// <summary>The data cannot say whether the tolerance is kept.</summary>
    Inconclusive,

    /// <summary>The solver does not report this quantity.</summary>
    Skipped,
}

/// <summary>One solver's rows for one run, from both folders.</summary>
internal sealed record RunPair(RunRecord Baseline, RunRecord Candidate)
{
    public RunKey Key => Baseline.Key;
}

/// <summary>The outcome of comparing one quantity for one solver.</summary>
internal sealed record Check(string Name, Verdict Verdict, string Summary)
{
    public string Solver { get; init; } = "";

    /// <summary>A ratio of candidate to baseline, or a difference for counts.</summary>
    public Interval? Change { get; init; }

    /// <summary>The run that got worse the most, in the cell that did.</summary>
    public RunKey? WorstRun { get; init; }

    public bool FailsGate { get; init; }

    public IReadOnlyList<string> Replay { get; init; } = [];
}
