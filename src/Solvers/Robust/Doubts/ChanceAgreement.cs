namespace SlamBench.Solvers;

/// <summary>
/// Tells a rejected run that has one cause from one that chance put together. Where near misses crowd, some agree with
/// a neighbour, and such pairs link up into runs. The rejected closures outside a run show how often that happens.
/// Kept closures are no guide: false ones can outnumber a true loop at every place along it.
/// </summary>
internal sealed class ChanceAgreement
{
    /// <summary>Where so large a share of the other pairs agree, they are runs themselves and show no chance.</summary>
    private const double MostByChance = 0.5;

    private readonly DoubtedGraph doubted;
    private readonly RejectedRuns runs;
    private readonly ILookup<int, (int Other, bool Agrees)> neighbours;
    private readonly int pairCount, agreeingCount;

    public ChanceAgreement(DoubtedGraph doubted, Selection selection)
    {
        this.doubted = doubted;
        runs = new(doubted, selection);
        var pairs = runs.Neighbours.Select(pair => (pair.One, pair.Other, Agrees: runs.Agree(pair.One, pair.Other)))
            .ToList();
        neighbours = pairs.Concat(pairs.Select(pair => (One: pair.Other, Other: pair.One, pair.Agrees)))
            .ToLookup(pair => pair.One, pair => (pair.Other, pair.Agrees));
        (pairCount, agreeingCount) = (pairs.Count, pairs.Count(pair => pair.Agrees));
    }

    /// <summary>
    /// The search for the run that agrees best is over all places and lengths. So by chance alone it finds odds of
    /// about the square of the number of closures.
    /// </summary>
    private double MostLogOddsByChance => 2 * Math.Log(neighbours.Count);

    /// <summary>Whether a run's closures agree with rejected neighbours hardly more often than others do.</summary>
    public bool Explains(List<int> run)
    {
        var members = run.ToHashSet();

        // A pair within the run counts once.
        var own = run
            .SelectMany(one => neighbours[one].Where(next => next.Other < one || !members.Contains(next.Other)))
            .ToList();
        var agreeing = own.Count(pair => pair.Agrees);
        var otherPairs = pairCount - own.Count;
        var chance = (agreeingCount - agreeing + 1.0) / (otherPairs + 2);

        // Fewer pairs than the run's own say too little of chance.
        return otherPairs > own.Count
            && chance < MostByChance
            && LogOdds(agreeing, own.Count, chance) < MostLogOddsByChance
            && !run.Exists(IsOnlyWitness);
    }

    /// <summary>How much likelier so many agreeing pairs are at their own rate than at that of chance.</summary>
    private static double LogOdds(int agreeing, int pairs, double chance)
    {
        var rate = Math.Max((double)agreeing / pairs, chance);
        var ofRest = agreeing == pairs ? 0 : (pairs - agreeing) * Math.Log((1 - rate) / (1 - chance));
        return agreeing * Math.Log(rate / chance) + ofRest;
    }

    /// <summary>If nothing that is kept closes its loop, too much hangs on it to leave it to chance.</summary>
    private bool IsOnlyWitness(int closure) => !doubted.IsLocal(closure) && !runs.IsBesideKept(closure);
}
