namespace SlamBench.Solvers;

/// <summary>
/// Where growth starts: the steps, a closure for each gap between them, and the sightings that win the vote.
/// </summary>
internal static class FirstInliers
{
    /// <summary>Null if they cannot be solved.</summary>
    public static Selection? Of(DoubtedGraph doubted, BuiltInSolver plain)
    {
        var isKept = doubted.AllKept();
        foreach (var closure in doubted.Closures)
        {
            isKept[closure] = false;
        }

        PairwiseConsistency.Bridges(doubted).ForEach(index => isKept[index] = true);
        if (doubted.Vote?.Winners(doubted.Graph.Keeping(isKept)) is { } winners)
        {
            isKept.AsSpan(doubted.EdgeCount).Clear();
            winners.ForEach(index => isKept[index] = true);
        }

        // With so few loops, dead reckoning can fit better than the relaxations that the solver starts from.
        var first = doubted.Keeping(isKept);
        return doubted.Solve(plain, isKept) is { } solved
            ? new(isKept, new[] { solved, first.DeadReckoning() }.MinBy(estimate => first.Terms(estimate).Sum())!)
            : null;
    }
}
