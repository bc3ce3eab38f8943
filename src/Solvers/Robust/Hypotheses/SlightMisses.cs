namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that what passes for noise is many near misses, each only a few deviations out. None stands out
/// while the others stay. So the tail of the closures is cut off, again and again while that pays, and growth then
/// takes back those that are likelier true than near misses.
/// </summary>
internal sealed class SlightMisses(DoubtedGraph doubted, Judge judge)
{
    /// <summary>A closure is in the tail from this multiple of the usual chi2.</summary>
    private const double Tail = 3;

    /// <summary>Of all chi2. The tail of Gaussian noise carries a tenth at most.</summary>
    private const double LeastShareInTail = 0.25;

    /// <summary>Of the variance. Understated odometry makes a few closures stand out too, but gains less.</summary>
    private const double LeastTightening = 1.4;

    /// <summary>Each cut takes about a third of the near misses that are left, or more.</summary>
    private const int MostCuts = 6;

    /// <summary>A tail is harmless if it moves the map by less than this share of its size, and these metres.</summary>
    private const double LeastShareOfMap = 0.008, LeastMetres = 0.15;

    /// <summary>The start without its tail; null unless that is likelier and moves the map.</summary>
    public Selection? Trim(Selection start)
    {
        var least = Math.Min(LeastShareOfMap * doubted.Examine(start).Model.MapSize, LeastMetres);
        Selection? trimmed = null;
        for (var cut = 0; cut < MostCuts && WithoutTail(trimmed ?? start) is { } next; cut++)
        {
            // Some true closures go with the near misses, so the bar is lower until growth has taken those back.
            if (MapDistance.Between(next, start) < least || !judge.LeadsClearly(next, trimmed ?? start, share: 0.5))
            {
                break;
            }

            trimmed = next;
        }

        return trimmed;
    }

    /// <summary>What growth makes of that; null unless it is clearly likelier than the start.</summary>
    public Selection? Regrow(Selection trimmed, Selection start)
    {
        if (doubted.Examine(trimmed).NearMisses is not { } nearMisses)
        {
            return null;
        }

        var last = new Growth(doubted, nearMisses: nearMisses).From(trimmed);
        if ((last.Fit is null ? AsItStands(last, trimmed) : last) is not { } grown)
        {
            return null;
        }

        var isTighter = LeastTightening * grown.Fit!.NoiseScale < start.Fit!.NoiseScale;
        return isTighter && judge.LeadsClearly(grown, start) ? grown : null;
    }

    /// <summary>
    /// Where near misses overlap the noise, a few are always on the line, so growth may be given up. Null if it had cut
    /// further instead of taking closures back: it was eating into a long tail of true noise, which has no end.
    /// </summary>
    private Selection? AsItStands(Selection givenUp, Selection trimmed) =>
        givenUp.RejectedCount <= trimmed.RejectedCount ? Fit.Settle(doubted, givenUp) : null;

    /// <summary>Null unless the tail is heavy.</summary>
    private Selection? WithoutTail(Selection selection)
    {
        var least = Tail * doubted.Graph.PoseSize * selection.Fit!.NoiseScale;
        var tail = doubted.Examine(selection).Inliers
            .FindAll(one => doubted.IsClosure(one.Index) && one.Distance > least);
        if (tail.Sum(one => one.Distance) <= LeastShareInTail * selection.Fit.Chi2)
        {
            return null;
        }

        var cut = selection.Reopened();
        var worstFirst = tail.OrderByDescending(one => one.Distance).Select(one => one.Index);
        return Connections.Reject(doubted, cut.IsKept, [.. worstFirst]).Count > 0 ? Fit.Settle(doubted, cut) : null;
    }
}
