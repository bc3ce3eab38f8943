using SlamBench.Contestants;
using SlamBench.Results;

namespace SlamBench.Running;

/// <summary>
/// Decides whether a folder can go on as the experiment that is asked for: the same one, or one with more runs or
/// solvers.
/// </summary>
internal static class Extension
{
    /// <summary>Returns the folder's manifest, grown as asked.</summary>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public static Manifest Of(ResultsFolder folder, Manifest existing, Manifest asked)
    {
        var old = existing.Grid.Solvers;
        var runs = Math.Max(existing.Grid.Runs, asked.Grid.Runs);
        var round = old.Max(solver => solver.Round) + 1;
        var added = asked.Grid.Solvers.ExceptBy(old.Select(solver => solver.Name), solver => solver.Name);
        SolverEntry[] solvers =
        [
            .. old.Select(solver => solver with { Fingerprint = solver.Fingerprint ?? Asked(solver)?.Fingerprint }),
            .. added.Select(solver => solver with { Round = round }),
        ];
        var grown = existing with
        {
            FormatVersion = Manifest.CurrentFormat,
            Grid = existing.Grid with { Runs = runs, Solvers = solvers },
        };

        // The others may go unnamed while a later solver is added, since they have nothing more to solve.
        var addsRuns = runs > existing.Grid.Runs;
        var mayOmit = !addsRuns && solvers.Any(solver => solver.Round > 0 && Asked(solver) is not null);
        var inOrder = solvers.Select(solver => Asked(solver) ?? (mayOmit ? solver : null)).OfType<SolverEntry>();
        var difference = grown.ExperimentDifference(asked with { Grid = asked.Grid with { Solvers = [.. inOrder] } })
            ?? ShardDifference(existing.Shard, asked.Shard, addsRuns);
        if (difference is not null)
        {
            throw InputException.In(
                folder.Root,
                $"holds a different experiment: {difference}; choose another --out, or pass --fresh to discard it");
        }

        return grown;

        SolverEntry? Asked(SolverEntry solver) => Array.Find(asked.Grid.Solvers, other => other.Name == solver.Name);
    }

    private static string? ShardDifference(Shard? existing, Shard? asked, bool addsRuns)
    {
        if (existing != asked)
        {
            return $"the shards differ ({existing?.ToString() ?? "none"} against {asked?.ToString() ?? "none"})";
        }

        return existing is { Count: > 1 } && addsRuns
            ? "more runs would move runs between shards, so extend the merged folder instead"
            : null;
    }
}
