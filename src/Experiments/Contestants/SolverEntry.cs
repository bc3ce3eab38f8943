namespace SlamBench.Contestants;

internal enum SolverKind
{
    BuiltIn,

    /// <summary>The user's own <see cref="ISolver"/>.</summary>
    Library,

    External,
}

/// <summary>A solver as the manifest records it.</summary>
internal sealed record SolverEntry(
    string Name,
    SolverKind Kind,
    string? Command = null,
    GraphFormat? InputFormat = null,
    double? TimeoutSeconds = null)
{
    /// <summary>How a program's 3D input states its information; null if as g2o does.</summary>
    public RotationError? RotationError { get; init; }

    /// <summary>A digest of each file or assembly that the solver is made of. The oldest folders have none.</summary>
    public SortedDictionary<string, string>? Fingerprint { get; init; }

    /// <summary>
    /// How often the folder had been extended by more solvers when this one joined. Only solvers of one round took
    /// turns.
    /// </summary>
    public int Round { get; init; }

    /// <summary>
    /// How the solver has changed; null if it has not, or if that is unknown. A file that only the later program has
    /// is no change, since a command may name a log that its first run creates.
    /// </summary>
    public string? ChangeTo(SolverEntry later)
    {
        if (Call() != later.Call())
        {
            return $"the external commands differ ({Call()} against {later.Call()})";
        }

        if (Fingerprint is not { } before || later.Fingerprint is not { } after)
        {
            return null;
        }

        var parts = Kind == SolverKind.External ? before.Keys : before.Keys.Union(after.Keys);
        var changed = parts.FirstOrDefault(part => before.GetValueOrDefault(part) != after.GetValueOrDefault(part));
        return changed is null ? null : $"solver '{Name}' has changed (the fingerprints of {changed} differ)";
    }

    private string Call()
    {
        var error = RotationError is { } stated ? $", {stated.Name()} angles" : "";
        return Command is null ? "none" : Invariant($"{Command} ({InputFormat}{error}, timeout {TimeoutSeconds} s)");
    }
}
