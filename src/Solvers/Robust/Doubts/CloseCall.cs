using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// A closure that is about as likely false as true, and that the map depends on. The call is left as growth made it:
/// for a single closure the judge knows no better, as it takes the noise as Gaussian.
/// </summary>
/// <param name="Closure">Its index.</param>
/// <param name="Metres">How far the map moves if the call is made the other way.</param>
internal sealed record CloseCall(int Closure, double Metres)
{
    /// <summary>Within these log odds, about 50 to 1 either way, a call is close.</summary>
    private const double MostLogOdds = 4;

    /// <summary>
    /// The bound for a kept one, where there are outliers. A route passes the same places again, which makes one of
    /// them fit by chance more often than the odds say.
    /// </summary>
    private const double MostAmongOutliers = 7;

    /// <summary>A closure that turns a long stretch can move the map by more than it pulls at its own ends.</summary>
    private const double MostLeverage = 2;

    /// <summary>
    /// Each costs a solve, so only those are tried that pull hardest. Among near misses, several of those often move
    /// little but their own poses.
    /// </summary>
    private const int MostTried = 10;

    /// <summary>Null if there is none.</summary>
    public static CloseCall? In(DoubtedGraph doubted, Selection selection)
    {
        var noticeable = MapDistance.NoticeableFrom(doubted, selection);
        var most = selection.KeepsAll ? MostLogOdds : MostAmongOutliers;
        var weightiest = doubted.Examine(selection).Odds
            .Where(one => one.LogOdds > -MostLogOdds && one.LogOdds < most)
            .Select(one => one.Innovation)
            .Where(one => doubted.IsClosure(one.Index) && MostLeverage * one.Pull > noticeable)
            .OrderByDescending(one => one.Pull)
            .Take(MostTried);
        return weightiest.Select(one => new CloseCall(one.Index, MetresIfReversed(doubted, selection, one.Index)))
            .FirstOrDefault(call => call.Metres > noticeable);
    }

    private static double MetresIfReversed(DoubtedGraph doubted, Selection selection, int closure)
    {
        using var scope = Workspace.Open();
        var fit = selection.IsKept[closure]
            ? Fit.Without(doubted, selection, closure)
            : Fit.Of(doubted, selection.With(closure));
        return fit is null ? 0 : MapDistance.Between(selection, fit.Selection);
    }
}
