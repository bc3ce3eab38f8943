namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that the wrong one of two closures was kept. Where they join the same two places and contradict each
/// other, whichever is admitted first shuts the other out, although little but odometry tells them apart.
/// </summary>
internal static class Substitutes
{
    /// <summary>Only so many are tried, of those that bear most on the map.</summary>
    private const int MostTried = 3;

    /// <summary>Of a noticeable distance. A rejected closure that pulls less would hardly change the map.</summary>
    private const double LeastPull = 0.25;

    /// <summary>Each has one closure that little else checks exchanged for a rejected one beside it.</summary>
    public static List<Selection> In(DoubtedGraph doubted, Selection selection)
    {
        var runs = new RejectedRuns(doubted, selection);
        var least = LeastPull * MapDistance.NoticeableFrom(doubted, selection);
        var rejected = doubted.Examine(selection).Outliers
            .FindAll(one => doubted.IsClosure(one.Index) && one.Pull > least)
            .ConvertAll(one => one.Index);
        var pairs = doubted.Examine(selection).Inliers
            .Where(one => doubted.IsClosure(one.Index) && one.IsLoose(doubted.Graph.PoseSize))
            .OrderByDescending(one => one.InformationGain)
            .SelectMany(kept => rejected.Where(other => runs.AreSideBySide(kept.Index, other))
                .Select(other => (Kept: kept.Index, Other: other)));
        return [.. pairs.Take(MostTried).Select(pair => Exchange(pair.Kept, pair.Other)).OfType<Selection>()];

        Selection? Exchange(int kept, int other) =>
            Fit.Settle(doubted, Connections.Without(doubted, selection.With(other), [kept]));
    }
}
