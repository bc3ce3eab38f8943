namespace SlamBench.Solvers;

/// <summary>Reweighting, and then growth to take back the true measurements that it trimmed.</summary>
/// <param name="Finished">It has no fit if it was given up.</param>
/// <param name="Trimmed">
/// The choice before growth, if growth ran away: near misses that it takes back inflate the noise, and then it takes
/// back more.
/// </param>
internal sealed record Regrowth(Selection Finished, Selection? Trimmed = null)
{
    /// <summary>The long tails of real noise can raise its variance several times, but not by this much.</summary>
    private const double RunawayInflation = 10;

    /// <summary>With so many times a rival's chi2, a trimmed map is crumpled, and growth on it is slow.</summary>
    private const double Hopeless = 100;

    public static Regrowth From(DoubtedGraph doubted, Selection start, FitSummary? rival)
    {
        var trimmed = Reweighting.From(doubted, start);
        if (trimmed.KeepsSameAs(start))
        {
            return new(start);
        }

        var terms = doubted.Graph.Terms(trimmed.Estimate);
        if (doubted.Indices.Where(index => trimmed.IsKept[index]).Sum(index => terms[index]) > Hopeless * rival?.Chi2)
        {
            return new(trimmed);
        }

        var growth = new Growth(doubted);
        var finished = growth.From(trimmed);

        // A few closures can fit far better than the rest by chance. Peeling has the guards for those.
        var takenBack = doubted.Indices.Count(index => finished.IsKept[index] && !trimmed.IsKept[index]);
        var hasRunAway = takenBack > Peeling.MostPeeled
            && finished.Fit?.NoiseScale > RunawayInflation * growth.Unchanged?.Fit!.NoiseScale;
        return new(finished, hasRunAway ? growth.Unchanged : null);
    }
}
