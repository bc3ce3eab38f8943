namespace SlamBench.Solvers;

/// <summary>Throws out the inliers of one <see cref="Growth"/> that the rest speak against.</summary>
internal sealed class Eviction(DoubtedGraph doubted)
{
    /// <summary>In log odds. While no inlier is worse than this, none strains a well pinned neighbour.</summary>
    private const double Mild = -6;

    /// <summary>Near misses are more than halved by so many rounds. Long tails of true noise only erode.</summary>
    private const int RoundsToHalve = 4;

    /// <summary>How many inliers were unlikely, each time that they were looked into.</summary>
    private readonly List<int> counts = [];

    /// <summary>The number of unlikely inliers, if it should have been halved by now and is not; else 0.</summary>
    public int Backlog => counts.Count > RoundsToHalve && 2 * counts[^1] > counts[0] ? counts[^1] : 0;

    /// <summary>Changes the fit's selection. Returns whether any inlier went.</summary>
    public bool From(Fit fit, Func<Innovation, double> logOddsOf)
    {
        var unlikely = fit.LeftOut(doubted.IsDoubted).Select(one => new Scored(one, logOddsOf(one)))
            .Where(one => one.LogOdds < 0)
            .OrderBy(one => one.LogOdds)
            .ToList();
        counts.Add(unlikely.Count);

        // Rounding can make one look bad that nothing else bears on. It cannot go, and must not shield the others.
        while (unlikely.Count > 0)
        {
            var byIsDue = unlikely.ToLookup(one => IsDue(one, worst: unlikely[0].LogOdds));
            List<int> due = [.. byIsDue[true].Select(one => one.Index)];
            var evicted = Connections.Reject(doubted, fit.Selection.IsKept, due);
            if (evicted.Count > 0)
            {
                evicted.ForEach(index => fit.Selection.Evictions[index]++);
                return true;
            }

            unlikely = [.. byIsDue[false]];
        }

        return false;
    }

    /// <summary>
    /// An outlier makes its true neighbours look bad too, so only those at least half as bad as the worst go. A large
    /// graph would take too many rounds over the last few, so there the harmless ones go together.
    /// </summary>
    private bool IsDue(Scored one, double worst) =>
        one.LogOdds <= worst / 2 || (doubted.IsLarge && worst > Mild && doubted.IsHarmless(one.Innovation));
}
