using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Statistics;

namespace SlamBench.Gates;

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
        var isNees = Name == NeesCheck.Name;
        return this with
        {
            Solver = solver,
            FailsGate = fails,
            Replay = worst is null ? [] : Results.Replay.Commands(results.Manifest, worst, withNees: isNees),
        };
    }
}
