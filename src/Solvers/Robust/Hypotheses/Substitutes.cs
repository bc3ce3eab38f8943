using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that the wrong one of two closures was kept. Where they join the same two places and contradict each
/// other, whichever is admitted first shuts the other out, although little but odometry tells them apart.
/// </summary>
internal static class Substitutes
{
    /// <summary>From this gain on each axis, the rest predict a closure with over four times its deviation.</summary>
    private const double LeastGainPerAxis = 3;

    /// <summary>Only so many are tried, of those that bear most on the map.</summary>
    private const int MostTried = 3;

    /// <summary>Each has one closure that little else checks exchanged for a rejected one beside it.</summary>
    public static List<Selection> In(DoubtedGraph doubted, Selection selection)
    {
        var runs = new RejectedRuns(doubted, selection);
        var rejected = doubted.Closures.Where(index => !selection.IsKept[index]).ToList();
        var closures = doubted.Closures.ToHashSet();
        var pairs = doubted.LeftOutOf(selection)
            .Where(one => closures.Contains(one.Index))
            .Where(one => one.InformationGain > LeastGainPerAxis * doubted.Graph.PoseSize)
            .OrderByDescending(one => one.InformationGain)
            .SelectMany(kept => rejected.Where(other => runs.AreSideBySide(kept.Index, other))
                .Select(other => (Kept: kept.Index, Other: other)));
        return [.. pairs.Take(MostTried).Select(pair => Exchange(pair.Kept, pair.Other)).OfType<Selection>()];

        Selection? Exchange(int kept, int other)
        {
            using var scope = Workspace.Open();
            var exchanged = selection.Copy();
            exchanged.IsKept[other] = true;
            return Fit.Without(doubted, exchanged, kept)?.Settled;
        }
    }
}
