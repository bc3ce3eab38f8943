namespace SlamBench.Solvers;

/// <summary>The closures between two parts of the route, where nothing else that is kept holds them together.</summary>
internal sealed class Joint
{
    private readonly DoubtedGraph doubted;
    private readonly int firstPart;
    private readonly List<int> kept, rejected;

    private Joint(DoubtedGraph doubted, int firstPart, ILookup<bool, int> byIsKept)
    {
        this.doubted = doubted;
        this.firstPart = firstPart;
        (kept, rejected) = ([.. byIsKept[true]], [.. byIsKept[false]]);
    }

    public int KeptCount => kept.Count;

    /// <summary>Null unless only one match is kept. Several edges between the same two poses come of one.</summary>
    public int? LoneClosure => kept.DistinctBy(PosesOf).Count() == 1 ? kept[0] : null;

    public static List<Joint> In(DoubtedGraph doubted, Selection choice)
    {
        var between = doubted.BetweenParts(doubted.Closures)
            .Select(group => new Joint(doubted, group.Key.First, group.ToLookup(index => choice.IsKept[index])))
            .ToList();
        var needed = Connections.AreNeeded(doubted, choice.IsKept, between.ConvertAll(joint => joint.kept));
        return [.. between.Where((_, i) => needed[i])];
    }

    /// <summary>
    /// The rejected closures that agree with one another, if they are over half as many as the kept. Closures side by
    /// side can all come of one look-alike place, so the judge's preference for the tighter set proves little.
    /// </summary>
    public List<int> Rivals()
    {
        var agreeing = IsMany(rejected) ? PairwiseConsistency.Agreeing(doubted, rejected, firstPart) : [];
        return IsMany(agreeing) ? agreeing : [];

        bool IsMany(List<int> closures) => 2 * closures.Count > kept.Count;
    }

    private (int, int) PosesOf(int closure)
    {
        var (from, to) = doubted.Graph.Topology.PoseEdges[closure];
        return (Math.Min(from, to), Math.Max(from, to));
    }
}
