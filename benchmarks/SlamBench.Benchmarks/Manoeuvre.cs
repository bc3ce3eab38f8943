using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>
/// True steps that are put into a route, and are as sudden as a <see cref="TrackingFailure"/>. They end where they
/// began, so the other measurements stay true.
/// </summary>
/// <param name="At">The pose after which they come.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Motion">Of each.</param>
internal sealed record Manoeuvre(int At, int Count, Pose2 Motion)
{
    /// <summary>The robot stands still for 2 to 30 steps.</summary>
    public static Manoeuvre Halt(FactorGraph graph, NoiseStream random) =>
        new(random.Below(graph.PoseCount - 1), 2 + random.Below(29), default);

    /// <summary>It turns once round on the spot, in 6 to 30 steps.</summary>
    public static Manoeuvre Pirouette(FactorGraph graph, NoiseStream random)
    {
        var count = 6 + random.Below(25);
        return new(random.Below(graph.PoseCount - 1), count, new(default, Math.Tau / count));
    }

    /// <summary>The graph's poses must be numbered along the route.</summary>
    public FactorGraph In(FactorGraph graph)
    {
        if (graph.IsSpatial || graph.Topology.PoseEdges.Length < graph.Topology.MeasurementCount)
        {
            throw new InputException("halt and pirouette need a planar graph of pose edges alone");
        }

        var edges = ((Dataset)graph).PoseEdges;
        var next = new Route(graph.Topology).StepAfter[At];
        var builder = new DatasetBuilder();
        foreach (var (index, (from, to, motion, information)) in edges.Index())
        {
            var firstMoved = index == next ? At : At + 1;
            builder.AddPoseEdge(IdOf(from), IdOf(to), motion, information);

            int IdOf(int pose) => pose < firstMoved ? pose : pose + Count;
        }

        foreach (var pose in Enumerable.Range(At, Count))
        {
            builder.AddPoseEdge(pose, pose + 1, Motion, edges[next].Information);
        }

        return builder.Build();
    }
}
