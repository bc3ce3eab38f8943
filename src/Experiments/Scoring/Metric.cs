using SlamBench.Problems;

namespace SlamBench.Scoring;

/// <summary>All that a metric may be computed from.</summary>
/// <param name="Instance">The run's data, and its truth if it has one.</param>
/// <param name="Estimate">The solver's, in the dataset's order, though perhaps without landmarks.</param>
/// <param name="Score">What several metrics share.</param>
/// <param name="Reference">The chi2 of the optimum, where that is known.</param>
/// <param name="Rejection">Null if the solver does not say what it rejected.</param>
internal sealed record ScoredRun(
    Instance Instance, IEstimate Estimate, Score Score, double? Reference, Rejection? Rejection)
{
    /// <summary>Null unless the grid certifies.</summary>
    public ProvedOptimum? Optimum { get; init; }
}

/// <summary>How the gate holds a metric to its baseline.</summary>
internal enum Gating
{
    /// <summary>Not at all, or by a check that is written for it.</summary>
    None,

    /// <summary>An error in metres, which may not rise in any run or on average.</summary>
    Length,

    /// <summary>The same in degrees.</summary>
    Angle,

    /// <summary>A share from 0 to 1, whose mean may not fall in any cell.</summary>
    Share,
}

/// <summary>A number that is scored for each solved run: a row of <see cref="Metrics"/>.</summary>
/// <param name="column">Its name in runs.csv.</param>
/// <param name="score">Null where it cannot be measured.</param>
internal sealed class Metric(string column, Func<ScoredRun, double?> score)
{
    public string Column { get; } = column;

    /// <summary>Its row in <see cref="Metrics"/>.</summary>
    public int Place { get; set; }

    /// <summary>A stored value below this is refused.</summary>
    public double Least { get; init; }

    public Gating Gating { get; init; }

    /// <summary>The name of its check in the gate.</summary>
    public string CheckName { get; init; } = column;

    /// <summary>If it has one, the report draws its distribution over the runs.</summary>
    public string? AxisLabel { get; init; }

    /// <summary>Whether summary.csv gives its mean.</summary>
    public bool HasMean { get; init; } = true;

    public double? Of(ScoredRun run) => score(run);
}
