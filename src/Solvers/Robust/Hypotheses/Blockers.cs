namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that a few false closures shut out the true ones around them. Where closures are sparse, odometry
/// bends to a false pair without strain, and each of the pair vouches for the other. What shows it is a stretch of the
/// route on which little but that pair was kept, while other closures miss by little.
/// </summary>
internal sealed class Blockers(DoubtedGraph doubted)
{
    /// <summary>A lone closure has none to vouch for it, so growth can evict it.</summary>
    private const int SmallestGroup = 2;

    private readonly HashSet<int> tried = [];

    /// <summary>The untried small group of kept closures that stands against the most; null if none does.</summary>
    public List<int>? NextIn(Selection selection)
    {
        var kept = new KeptGroups(doubted, selection);
        var suspect = doubted.Closures
            .Where(index => !selection.IsKept[index] && LostLoops.MissesByLittle(doubted, selection, index))
            .SelectMany(kept.SmallOnesAround)
            .CountBy(group => group)
            .Where(blocked => blocked.Key.Count >= SmallestGroup && blocked.Value >= blocked.Key.Count)
            .OrderByDescending(blocked => blocked.Value)
            .Select(blocked => blocked.Key)
            .FirstOrDefault(group => !tried.Overlaps(group));
        tried.UnionWith(suspect ?? []);
        return suspect;
    }

    /// <summary>
    /// Null unless growth takes back as many closures as the group has, at more than one place. One other group is as
    /// likely to be the look-alike.
    /// </summary>
    public Selection? GrownWithout(Selection selection, List<int> group)
    {
        var grown = Connections.Without(doubted, selection, group) is { } cut ? new Growth(doubted).From(cut) : null;
        return grown?.RejectedCount <= selection.RejectedCount && GainsSeveralPlaces(selection, grown) ? grown : null;
    }

    private bool GainsSeveralPlaces(Selection before, Selection after)
    {
        List<int> gained = [.. doubted.Closures.Where(index => after.IsKept[index] && !before.IsKept[index])];
        var count = gained.Count;
        return count > 0 && new RejectedRuns(doubted, before).TakeGroup(gained).Count < count;
    }
}
