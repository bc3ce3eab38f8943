namespace SlamBench.Solvers;

/// <summary>Anything that the grid can run on a dataset: an <see cref="ISolver"/>, or a program.</summary>
internal interface IContestant
{
    SolverEntry Entry { get; }

    /// <summary>Whatever goes wrong with the solver becomes the attempt's status.</summary>
    Attempt Run(Dataset dataset, CancellationToken cancellation);
}

internal enum SolverKind
{
    BuiltIn,

    /// <summary>The user's own <see cref="ISolver"/>.</summary>
    Library,

    External,
}

/// <summary>A solver as the manifest records it.</summary>
internal sealed record SolverEntry(string Name, SolverKind Kind, string? Command = null, GraphFormat? InputFormat = null, double? TimeoutSeconds = null);

/// <summary>One solver's go at one dataset. An estimate is in the dataset's order, though an external one may have no landmarks.</summary>
internal sealed record Attempt(string Status, Estimate? Estimate, double Seconds, string Timing)
{
    public int? Iterations { get; init; }

    public int? Factorizations { get; init; }

    public long? AllocatedBytes { get; init; }

    public Marginals? Covariances { get; init; }

    public string? Message { get; init; }
}

/// <summary>What <c>seconds</c> measures.</summary>
internal static class Timing
{
    public const string InProcess = "solver", Reported = "reported", WholeProcess = "process";
}
