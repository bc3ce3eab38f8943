namespace SlamBench.Solvers;

/// <summary>
/// Rejected closures that could be true loops: they close a long loop that no kept closure closes, and miss by only a
/// small part of its length. Biased odometry, a false step or a look-alike place elsewhere would all do that.
/// </summary>
internal static class LostLoops
{
    /// <summary>Over fewer steps, odometry is too good to be in doubt.</summary>
    public const int ShortestLoop = 20;

    /// <summary>Of the loop's length. Odometry is seldom so far out, even past a skid.</summary>
    private const double MostDrift = 0.25;

    /// <summary>The most radians that it may be out.</summary>
    private const double MostTurn = 1;

    /// <summary>None unless they are most of the rejected, since a few of any outliers look so by chance.</summary>
    public static List<int> In(DoubtedGraph doubted, Selection selection)
    {
        var rejected = doubted.Closures.Where(index => !selection.IsKept[index]).ToList();
        var near = rejected.FindAll(closure => MissesByLittle(doubted, selection, closure));
        var runs = new RejectedRuns(doubted, selection);
        var lost = IsMost(near) ? near.FindAll(closure => !runs.IsBesideKept(closure)) : [];
        return IsMost(lost) ? lost : [];

        bool IsMost(List<int> closures) => 2 * closures.Count > rejected.Count;
    }

    /// <summary>Whether poor odometry alone could make a closure miss as it does.</summary>
    public static bool MissesByLittle(DoubtedGraph doubted, Selection selection, int closure)
    {
        var (from, to, _, error, _) = Comparison.Of(doubted, selection.InSpace, closure);
        return doubted.Route.StepsBetween(from, to) > ShortestLoop
            && error.Turn.Length < MostTurn
            && error.Shift.Length < MostDrift * Math.Abs(doubted.Travelled[to] - doubted.Travelled[from]);
    }
}
