namespace SlamBench.Contestants;

/// <summary>
/// One solver's go at one dataset. An estimate is in the dataset's order, though an external one may have no landmarks.
/// </summary>
internal sealed record Attempt(string Status, IEstimate? Estimate, double Seconds, string Timing)
{
    public int? Iterations { get; init; }

    public int? Factorizations { get; init; }

    public long? AllocatedBytes { get; init; }

    public IMarginals? Covariances { get; init; }

    /// <summary>As in <see cref="SolveResult.Rejected"/>.</summary>
    public IReadOnlyList<int>? Rejected { get; init; }

    public string? Message { get; init; }
}

/// <summary>What <c>seconds</c> measures.</summary>
internal static class Timing
{
    public const string InProcess = "solver", Reported = "reported", WholeProcess = "process";

    /// <summary>No solve is quicker than this many seconds, so a shorter time was never measured.</summary>
    public const double Shortest = 1e-6;
}
