namespace SlamBench.Model;

/// <summary>Why a solver stopped.</summary>
public enum SolveStatus
{
    /// <summary>Further steps would not lower the cost measurably.</summary>
    Converged,

    /// <summary>The allowed number of steps was used up. There is an estimate.</summary>
    IterationLimit,

    /// <summary>No acceptable step could be found. There is an estimate.</summary>
    Stalled,

    /// <summary>There is no estimate.</summary>
    Failed,
}

/// <summary>What one solve produced, and the work that it took.</summary>
/// <param name="Status">Why the solver stopped.</param>
/// <param name="Estimate">
/// The answer of a planar solve; null when the status is <see cref="SolveStatus.Failed"/>.
/// </param>
public sealed record SolveResult(SolveStatus Status, Estimate? Estimate)
{
    /// <summary>The answer of a 3D solve.</summary>
    public Estimate3? Estimate3 { get; init; }

    /// <summary>The solver's own final objective, as a sum of squares with no factor ½; NaN if it has none.</summary>
    public double Cost { get; init; } = double.NaN;

    /// <summary>The number of accepted steps, a seed's included.</summary>
    public int Iterations { get; init; }

    /// <summary>The number of numeric factorisations, a seed's included.</summary>
    public int Factorizations { get; init; }

    /// <summary>
    /// The measurements that the solver left out as false; null if it does not say. They are numbered through the
    /// dataset's pose edges, then its sightings, and then its other measurements.
    /// </summary>
    public IReadOnlyList<int>? Rejected { get; init; }

    /// <summary>The cause of a failure, or a warning that goes with an estimate.</summary>
    public string? Message { get; init; }

    internal IEstimate? Answer => (IEstimate?)Estimate ?? Estimate3;

    /// <summary>A result with a 3D estimate.</summary>
    public static SolveResult InSpace(SolveStatus status, Estimate3 estimate) =>
        new(status, null) { Estimate3 = estimate };

    /// <summary>A result with no estimate.</summary>
    public static SolveResult Failure(string cause) => new(SolveStatus.Failed, null) { Message = cause };

    internal static SolveResult Of(SolveStatus status, IEstimate estimate) =>
        new(status, estimate as Estimate) { Estimate3 = estimate as Estimate3 };

    /// <summary>This result, charged also with the work of an earlier stage.</summary>
    internal SolveResult After(SolveResult earlier) => this with
    {
        Iterations = Iterations + earlier.Iterations,
        Factorizations = Factorizations + earlier.Factorizations,
    };
}
