namespace SlamBench.Solvers;

/// <summary>Finds a selection's kept closures along the route, those together that lie side by side.</summary>
internal sealed class KeptGroups(DoubtedGraph doubted, Selection selection)
{
    /// <summary>
    /// In poses that have a kept closure. A few can lie between a false group and what it shuts out, since closures
    /// between two stretches that are bent alike still fit.
    /// </summary>
    private const int Reach = 4;

    private readonly RejectedRuns runs = new(doubted, selection);
    private readonly Dictionary<int, List<int>> groupOf = [];

    private ILookup<int, int> KeptAt => field ??= doubted.Closures.Where(index => selection.IsKept[index])
        .SelectMany(closure => doubted.EndsOf(closure).Select(pose => (pose, closure)))
        .ToLookup(end => end.pose, end => end.closure);

    /// <summary>
    /// The groups within <see cref="Reach"/> of either end of a closure that are no larger than a look-alike place's.
    /// One group is always the same list.
    /// </summary>
    public IEnumerable<List<int>> SmallOnesAround(int closure) => doubted.EndsOf(closure)
        .SelectMany(BothWaysFrom)
        .SelectMany(way => way.Where(KeptAt.Contains).Take(Reach))
        .SelectMany(pose => KeptAt[pose])
        .Select(GroupOf)
        .Where(group => !RejectedRuns.IsLong(group))
        .Distinct();

    /// <summary>A large group is followed only until it is too large.</summary>
    private List<int> GroupOf(int closure)
    {
        if (!groupOf.TryGetValue(closure, out var group))
        {
            group = [closure];
            for (var i = 0; i < group.Count && !RejectedRuns.IsLong(group); i++)
            {
                group = [.. group.Union(Beside(group[i]))];
            }

            group.ForEach(member => groupOf[member] = group);
        }

        return group;
    }

    private IEnumerable<int> Beside(int closure)
    {
        var end = doubted.EndsOf(closure)[0];
        return BothWaysFrom(end).SelectMany(way => way.TakeWhile(pose => runs.AreNear(pose, end)))
            .SelectMany(pose => KeptAt[pose])
            .Where(other => runs.AreSideBySide(closure, other));
    }

    /// <summary>The poses back to the start of its part, and those on to the end. Both begin with the pose.</summary>
    private IEnumerable<int>[] BothWaysFrom(int pose)
    {
        var (part, place) = (doubted.Route.Parts[doubted.Route.PartOf[pose]], doubted.Route.PlaceOf[pose]);
        return [Enumerable.Range(0, place + 1).Select(back => part[place - back]), part.Skip(place)];
    }
}
