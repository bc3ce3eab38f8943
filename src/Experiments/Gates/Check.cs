using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Statistics;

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

/// <summary>One solver's rows for one run, from both sides.</summary>
internal sealed record RunPair(RunRecord Baseline, RunRecord Candidate)
{
    public RunKey Key => Baseline.Key;

    public bool BothSolved => Baseline.IsSolved && Candidate.IsSolved;

    /// <summary>How far chi2 surely fell: both as written and before rounding. It is zero if either side has none.</summary>
    public double Chi2Fall
    {
        get
        {
            var asWritten = Baseline.Chi2 - Candidate.Chi2 ?? 0;
            var beforeRounding = Baseline.Chi2BeforeRounding - Candidate.Chi2BeforeRounding ?? 0;
            return asWritten * beforeRounding > 0 ? Math.MinMagnitude(asWritten, beforeRounding) : 0;
        }
    }

    /// <summary>The pair with no more change in chi2 than <see cref="Chi2Fall"/>.</summary>
    public RunPair WithoutRounding => Baseline.Chi2Rounding is null && Candidate.Chi2Rounding is null
        ? this
        : this with { Candidate = Candidate with { Chi2 = Candidate.Chi2 is null ? null : Baseline.Chi2 - Chi2Fall } };

    public bool Chi2RoseOnlyByRounding(double tolerance) =>
        Candidate.Chi2 - Baseline.Chi2 > Chi2Margin(tolerance) && !Chi2Rose(tolerance);

    public bool Chi2Fell(double tolerance) => Chi2Fall > Chi2Margin(tolerance);

    public bool Chi2Rose(double tolerance) => -Chi2Fall > Chi2Margin(tolerance);

    /// <summary>Never below a thousandth or so: the chi2 of exact data is all rounding.</summary>
    private double Chi2Margin(double tolerance) => tolerance * Math.Max(Baseline.Chi2 ?? 0, 1);
}

/// <summary>The outcome of comparing one quantity for one solver.</summary>
internal sealed record Check(string Name, Verdict Verdict, string Summary)
{
    public string Solver { get; init; } = "";

    /// <summary>A ratio of candidate to baseline, or a difference for counts.</summary>
    public Interval? Change { get; init; }

    /// <summary>The run that got worse the most, in the cell that did.</summary>
    public RunKey? WorstRun { get; init; }

    /// <summary>Whether it passed by getting clearly better.</summary>
    public bool Improved { get; init; }

    /// <summary>Whether it fails the gate if it is inconclusive, as a limit that the user has set does.</summary>
    public bool MustBeDecided { get; init; }

    public bool FailsGate { get; init; }

    public IReadOnlyList<string> Replay { get; init; } = [];

    /// <summary>The check of a solver's runs, with whether it fails the gate and how to replay it if so.</summary>
    public Check Concluded(ResultSet results, string solver, GateConfig config)
    {
        var mayStayOpen = !MustBeDecided && !config.FailOnInconclusive;
        var isBad = Verdict == Verdict.Fail || (Verdict == Verdict.Inconclusive && !mayStayOpen);
        var fails = isBad && (config.FailOnTime || Name != CostChecks.Time);
        var worst = fails ? results.Records.FirstOrDefault(run => run.Solver == solver && run.Key == WorstRun) : null;
        return this with
        {
            Solver = solver,
            FailsGate = fails,
            Replay = worst is null ? [] : Results.Replay.Commands(results.Manifest, worst, withNees: Name == NeesCheck.Name),
        };
    }
}
