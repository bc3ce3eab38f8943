namespace SlamBench.Solvers;

/// <summary>The closures between two parts of the route, where nothing else that is kept holds them together.</summary>
internal sealed class Joint
{
    private readonly DoubtedGraph doubted;
    private readonly RejectedRuns runs;
    private readonly List<int> rejected;

    private Joint(DoubtedGraph doubted, Selection choice, IEnumerable<int> closures)
    {
        this.doubted = doubted;
        runs = new(doubted, choice);
        var byIsKept = closures.ToLookup(index => choice.IsKept[index]);
        (Kept, rejected) = ([.. byIsKept[true]], [.. byIsKept[false]]);
    }

    public List<int> Kept { get; }

    /// <summary>Null unless only one match is kept. Several edges between the same two poses come of one.</summary>
    public int? LoneClosure => Kept.DistinctBy(PosesOf).Count() == 1 ? Kept[0] : null;

    /// <summary>
    /// The rejected closures that agree with one another, if they are over half as many as the kept, or at more places.
    /// Closures side by side can all come of one look-alike place.
    /// </summary>
    public List<int> Rivals => field ??= FindRivals();

    public static List<Joint> In(DoubtedGraph doubted, Selection choice)
    {
        var between = doubted.BetweenParts(doubted.Closures)
            .Select(group => new Joint(doubted, choice, group))
            .ToList();
        var needed = Connections.AreNeeded(doubted, choice.IsKept, between.ConvertAll(joint => joint.Kept));
        return [.. between.Where((_, i) => needed[i])];
    }

    /// <summary>Whether they are over half as many as the kept.</summary>
    public bool IsMany(List<int> closures) => 2 * closures.Count > Kept.Count;

    private List<int> FindRivals()
    {
        var agreeing = AreRivals(rejected) ? PairwiseConsistency.Agreeing(doubted, rejected, runs.Scale) : [];
        return AreRivals(agreeing) ? agreeing : [];

        bool AreRivals(List<int> closures) => IsMany(closures) || AreAtMorePlaces(closures);
    }

    private bool AreAtMorePlaces(List<int> closures)
    {
        var (theirs, ofKept) = (closures.ToList(), Kept.ToList());
        while (theirs.Count > 0 && ofKept.Count > 0)
        {
            runs.TakeGroup(theirs);
            runs.TakeGroup(ofKept);
        }

        return theirs.Count > 0;
    }

    private (int, int) PosesOf(int closure)
    {
        var (from, to) = doubted.Graph.Topology.PoseEdges[closure];
        return (Math.Min(from, to), Math.Max(from, to));
    }
}
