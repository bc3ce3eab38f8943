namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that two parts of the route were joined at a look-alike place. Its many closures make the largest
/// set that agree, although a few true ones at separate places are better evidence.
/// </summary>
internal static class RivalBridges
{
    /// <summary>Each costs a solve from no guess.</summary>
    private const int MostTried = 2;

    /// <summary>A joint's rivals in place of the closures that were kept there, and what grows from that.</summary>
    public static IEnumerable<Selection> In(DoubtedGraph doubted, BuiltInSolver plain, Selection selection)
    {
        foreach (var joint in Joint.In(doubted, selection).Where(joint => joint.Rivals.Count > 0).Take(MostTried))
        {
            bool[] isKept = [.. selection.IsKept];
            joint.Kept.ForEach(index => isKept[index] = false);
            joint.Rivals.ForEach(index => isKept[index] = true);
            if (doubted.Solve(plain, isKept) is { } estimate
                && Fit.Settle(doubted, new(isKept, estimate)) is { } rejoined)
            {
                yield return rejoined;
                yield return new Growth(doubted).From(rejoined);
            }
        }
    }
}
