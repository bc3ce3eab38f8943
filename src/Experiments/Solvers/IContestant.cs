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
