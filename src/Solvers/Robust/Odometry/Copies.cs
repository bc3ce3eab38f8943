namespace SlamBench.Solvers;

/// <summary>
/// The pose edges that only say again what others do: a repeated line, or a few steps composed. They are no evidence,
/// and would make the noise seem to be nothing. So they are set aside, and share the fate of what they repeat.
/// </summary>
internal sealed class Copies
{
    /// <summary>The most steps that a composed edge is looked for over.</summary>
    private const int LongestWindow = 20;

    /// <summary>In a window, each edge is at most this much longer than another that ends at its pose.</summary>
    private const int MostExtraSteps = 4;

    /// <summary>
    /// In radians, and as a share of the motion. It allows for printed digits, and no sensor is this good.
    /// </summary>
    private const double SameMotion = 1e-4;

    /// <summary>What six decimals can do to a motion of no length.</summary>
    private const double SameMetres = 1e-5;

    /// <summary>By measurement: the edges that it repeats, or null if it is no copy.</summary>
    private readonly int[]?[] originals;

    public Copies(FactorGraph graph)
    {
        var edges = graph.Topology.PoseEdges;
        var route = new Route(graph.Topology);
        originals = new int[graph.Topology.EdgeAndSightingCount][];
        var firstOfPair = 0;
        for (var index = 0; index < edges.Length; index++)
        {
            // The edges of one pair of poses lie side by side.
            var (from, to) = edges[index];
            if (edges[firstOfPair] != new EdgeEnds(from, to) && edges[firstOfPair] != new EdgeEnds(to, from))
            {
                firstOfPair = index;
            }

            originals[index] = Repeated(graph, index, firstOfPair) ?? Composed(graph, route, index);
        }

        // If most closures fit exactly and are in no window, the data is exact, and they are true closures.
        var exact = OutsideWindows(graph.Topology);
        var inexact = Enumerable.Range(0, edges.Length).Count(edge => !route.IsStep[edge] && originals[edge] is null);
        if (exact.Count > inexact)
        {
            exact.ForEach(index => originals[index] = null);
        }

        Any = Array.Exists(originals, repeated => repeated is not null);
        Rest = Any ? graph.Keeping([.. originals.Select(repeated => repeated is null)]) : graph;
    }

    public bool Any { get; }

    /// <summary>The graph without them.</summary>
    public FactorGraph Rest { get; }

    /// <summary>Which of all measurements are kept, given which of the <see cref="Rest"/> are.</summary>
    public bool[] Extend(bool[] isKeptOfRest)
    {
        var isKept = new bool[originals.Length];
        var next = 0;
        for (var index = 0; index < isKept.Length; index++)
        {
            isKept[index] = originals[index] is not null || isKeptOfRest[next++];
        }

        for (var index = 0; index < isKept.Length; index++)
        {
            isKept[index] &= originals[index]?.All(original => isKept[original]) ?? true;
        }

        return isKept;
    }

    private List<int> OutsideWindows(Topology topology)
    {
        List<int> outside = [];
        int[] longestAt = [.. topology.PoseIds.Select(_ => 1)];
        foreach (var (index, (from, to)) in topology.PoseEdges.Index())
        {
            ref var longest = ref longestAt[Math.Max(from, to)];
            var steps = originals[index]?.Length ?? 0;
            if (steps > longest + MostExtraSteps)
            {
                outside.Add(index);
            }
            else
            {
                longest = Math.Max(longest, steps);
            }
        }

        return outside;
    }

    private static int[]? Repeated(FactorGraph graph, int index, int firstOfPair)
    {
        var from = graph.Topology.PoseEdges[index].From;
        for (var earlier = firstOfPair; earlier < index; earlier++)
        {
            if (AreSame(graph.MotionOf(index), graph.MotionFrom(earlier, from)))
            {
                return [earlier];
            }
        }

        return null;
    }

    private static int[]? Composed(FactorGraph graph, Route route, int index)
    {
        var (from, to) = graph.Topology.PoseEdges[index];
        if (route.StepsBetween(from, to) is not (> 1 and <= LongestWindow and { } count))
        {
            return null;
        }

        var earlier = route.PlaceOf[from] < route.PlaceOf[to] ? from : to;
        var poses = route.Parts[route.PartOf[from]].GetRange(route.PlaceOf[earlier], count);
        var composed = poses.Aggregate(
            Pose3.Identity, (motion, pose) => motion.Compose(graph.MotionFrom(route.StepAfter[pose], pose)));
        return AreSame(composed, graph.MotionFrom(index, earlier))
            ? [.. poses.Select(pose => route.StepAfter[pose])]
            : null;
    }

    private static bool AreSame(Pose3 a, Pose3 b)
    {
        var difference = a.Between(b);
        return difference.Position.Length <= SameMetres + SameMotion * a.Position.Length
            && difference.Rotation.Radians <= SameMotion;
    }
}
