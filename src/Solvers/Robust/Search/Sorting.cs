namespace SlamBench.Solvers;

/// <summary>The outcome of sorting pose edges and sightings into true and false.</summary>
/// <param name="IsKept">By measurement.</param>
/// <param name="Doubts">The reasons to be unsure of that, in words for the user.</param>
internal sealed record Sorting(bool[] IsKept, List<string> Doubts)
{
    /// <summary>Searches the graph, and again if its turns or odometry seem looser. Null if nothing settled.</summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="plain">Solve graphs whose measurements are all true.</param>
    /// <param name="optimum">That of all measurements, if it was quickly found.</param>
    /// <param name="isAffordable">Whether all measurements together may be solved for.</param>
    public static Sorting? Of(DoubtedGraph doubted, PlainSolvers plain, IEstimate? optimum, bool isAffordable)
    {
        if (new BalancedSearch(doubted, plain, optimum, isAffordable).Run() is not var (search, ranked))
        {
            return null;
        }

        if (search.FindLooserOdometry() is not { } looser)
        {
            return Conclude(search, ranked);
        }

        var again = new HypothesisSearch(looser.Graph, plain);
        return again.Run(looser.Optimum, isAffordable) is [var best, ..] reranked
            ? Conclude(again, [.. reranked, new(ranked[0].Selection, best.Evidence - looser.Lead)])
            : Conclude(search, ranked);
    }

    private static Sorting Conclude(HypothesisSearch search, List<Judged> ranked) =>
        new(ranked[0].Selection.IsKept, [.. search.DoubtsOf(ranked).All]);
}
