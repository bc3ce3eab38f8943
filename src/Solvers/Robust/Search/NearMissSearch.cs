namespace SlamBench.Solvers;

/// <summary>
/// The hypotheses that seek near misses on a map that is roughly right. Growth from odometry expects matches between
/// random places, so it admits near misses, and they inflate the noise until it admits more.
/// </summary>
internal sealed class NearMissSearch(DoubtedGraph doubted, Judge judge, Shortlist shortlist)
{
    /// <summary>Of learning the near misses. A second seldom changes more than a few closures.</summary>
    private const int MostPasses = 3;

    /// <summary>With this share of near misses among the outliers, no gross one has bent the map.</summary>
    private const double NearlyAll = 0.9;

    private readonly Peeling peeling = new(doubted, judge);
    private Selection? separated, unresolved;

    /// <summary>A choice without its tail, if that was found likelier, but not clearly enough to be chosen.</summary>
    public Selection? UnresolvedOf(Selection choice) => choice == separated ? unresolved : null;

    /// <summary>Returns what <see cref="Regrowth"/> ends with.</summary>
    public Selection Reweight(Selection start)
    {
        var (finished, trimmed) = Regrowth.From(doubted, start, shortlist.Best?.Fit);
        shortlist.AddAll([finished, trimmed]);
        return finished;
    }

    public void Peel(Selection start) =>
        shortlist.AddAll(peeling.From(start, HypothesisSearch.Understated * shortlist.Best!.Fit!.NoiseScale));

    /// <summary>Draws the line between the best choice's noise and its near misses again, once.</summary>
    public void Separate()
    {
        if (shortlist.Best == separated)
        {
            return;
        }

        GrowExpectingMore();
        var (start, slight) = (shortlist.Best!, new SlightMisses(doubted, judge));
        var trimmed = slight.Trim(start);
        var isResolved = trimmed is not null && shortlist.Add(slight.Regrow(trimmed, start));
        unresolved = isResolved ? null : trimmed;
        separated = shortlist.Best;
    }

    /// <summary>Whether near misses explain what the best choice rejects, and the rest check what it keeps.</summary>
    public bool ExplainAll() =>
        shortlist.Best is { } best
        && doubted.Examine(best) is { NearMisses: { } nearMisses, IsChecked: true }
        && nearMisses.LogShare > Math.Log(NearlyAll);

    /// <summary>Each pass learns the near misses from the best choice so far.</summary>
    private void GrowExpectingMore()
    {
        for (var pass = 0; pass < MostPasses && shortlist.Best is { } best; pass++)
        {
            if (doubted.Examine(best) is not { NearMisses: { } nearMisses, IsDisputed: true })
            {
                break;
            }

            var next = new Growth(doubted, nearMisses: nearMisses).From(best.Reopened());
            if (!shortlist.Add(next) || shortlist.Best != next)
            {
                break;
            }
        }
    }
}
