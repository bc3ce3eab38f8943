using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>Successive steps inside a loop at which a front end has lost track.</summary>
/// <param name="From">The pose at their start.</param>
/// <param name="Motions">What it reports for each of them.</param>
internal sealed record TrackingFailure(int From, Pose3[] Motions)
{
    /// <summary>It reports no motion for 2 to 15 steps.</summary>
    public static TrackingFailure Frozen(FactorGraph graph, NoiseStream random)
    {
        var count = 2 + random.Below(14);
        return new(StartOf(graph, count, random), [.. Enumerable.Repeat(Pose3.Identity, count)]);
    }

    /// <summary>One step turns by 1 to 3 rad too much, either way.</summary>
    public static TrackingFailure Spin(FactorGraph graph, NoiseStream random)
    {
        var from = StartOf(graph, 1, random);
        var radians = (2 + random.Symmetric()) * (random.Below(2) == 0 ? 1 : -1);
        var turn = new Pose3(default, Rotation3.About(new(0, 0, radians)));
        return new(from, [graph.MotionFrom(new Route(graph.Topology).StepAfter[from], from).Compose(turn)]);
    }

    public FactorGraph In(FactorGraph graph)
    {
        var steps = new Route(graph.Topology).StepAfter[From..(From + Motions.Length)];
        var reported = Motions.Select((motion, i) => new FalseClosure(From + i, From + i + 1, motion, steps[i]));
        int[] seen = [.. graph.Topology.Sightings.Select(sighting => sighting.Landmark)];
        return graph.WithOutliers([.. reported], seen, steps).Graph;
    }

    /// <summary>The optimum without the middle step. Without all, the poses between would be adrift.</summary>
    public IEstimate GoalOf(FactorGraph clean, IEstimate optimum)
    {
        var middle = new Route(clean.Topology).StepAfter[From + Motions.Length / 2];
        return LocalMinimum.Near(clean.Without([middle]), optimum, new()).Answer!;
    }

    /// <summary>The poses must be numbered along the route.</summary>
    private static int StartOf(FactorGraph graph, int count, NoiseStream random)
    {
        var route = new Route(graph.Topology);
        var loops = graph.Topology.PoseEdges.Where((_, edge) => !route.IsStep[edge])
            .Select(ends => (First: Math.Min(ends.From, ends.To), Last: Math.Max(ends.From, ends.To)))
            .Where(loop => route.StepsBetween(loop.First, loop.Last) > count)
            .ToList();
        var starts = Enumerable.Range(0, graph.PoseCount)
            .Where(pose => loops.Exists(loop => loop.First <= pose && pose + count <= loop.Last))
            .ToList();
        return starts[random.Below(starts.Count)];
    }
}
