using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that something true was rejected in a leap's place: a run of closures across it, or another step of
/// its loop. No loop may then be left to speak against the leap.
/// </summary>
internal static class LeapExchange
{
    /// <summary>
    /// False closures put the leap's end just anywhere. True ones must fit steps like the one before the leap, with at
    /// most this share of the squared Mahalanobis distance that the leap has.
    /// </summary>
    private const double MostShareLeft = 0.25;

    /// <summary>What grows from the exchange; null if there is none, or if it does not refute the leap.</summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="plain">Solves from no guess, as no descent unwinds a large turn.</param>
    /// <param name="selection">One that has settled.</param>
    /// <param name="leap">One of the graph's.</param>
    public static Selection? In(DoubtedGraph doubted, BuiltInSolver plain, Selection selection, Stretch leap)
    {
        var readmitted = selection.Keeps(leap)
            ? RunAcross(doubted, selection, leap) ?? NearestOverruled(doubted, selection, leap)
            : null;
        if (readmitted is null)
        {
            return null;
        }

        bool[] isKept = [.. selection.IsKept];
        readmitted.ForEach(index => isKept[index] = true);
        return Connections.Without(doubted, new(isKept, selection.Estimate), leap.MiddleFirst) is { } cut
            && doubted.Solve(plain, cut.IsKept) is { } estimate
            && Refutes(doubted, cut.At(estimate), leap)
                ? new Growth(doubted).From(cut.At(estimate))
                : null;
    }

    /// <summary>The longest rejected run that spans the leap.</summary>
    private static List<int>? RunAcross(DoubtedGraph doubted, Selection selection, Stretch leap) =>
        doubted.Examine(selection).Runs.Find(run => doubted.Spans(run[0], leap));

    /// <summary>Of the leap's part of the route: the nearest rejected step that is in no short leap.</summary>
    private static List<int>? NearestOverruled(DoubtedGraph doubted, Selection selection, Stretch leap)
    {
        var route = doubted.Route;
        return route.Parts[route.PartOf[leap.From]].SkipLast(1)
            .Select((pose, place) => (Step: route.StepAfter[pose], Apart: Math.Abs(place - route.PlaceOf[leap.From])))
            .Where(one => !selection.IsKept[one.Step] && !doubted.IsInShortLeap(one.Step))
            .OrderBy(one => one.Apart)
            .Select(one => new List<int> { one.Step })
            .FirstOrDefault();
    }

    private static bool Refutes(DoubtedGraph doubted, Selection cut, Stretch leap)
    {
        using var scope = Workspace.Open();
        return Fit.Of(doubted, cut)?.DistancesOf(leap, leap.AsBefore) is var (measured, asBefore)
            && asBefore < MostShareLeft * measured;
    }
}
