namespace SlamBench.Solvers;

/// <summary>A graph's pose edges as motions and covariances in space, worked out once for all hypotheses.</summary>
internal sealed class EdgesInSpace
{
    private readonly Topology topology;
    private readonly Pose3[] motions;
    private readonly Symmetric6x6[] noises;

    public EdgesInSpace(FactorGraph graph)
    {
        topology = graph.Topology;
        var edges = Enumerable.Range(0, topology.PoseEdges.Length);
        motions = [.. edges.Select(graph.MotionOf)];
        noises = [.. edges.Select(graph.NoiseOf)];
    }

    public Pose3 MotionOf(int edge) => motions[edge];

    /// <inheritdoc cref="FactorGraph.MotionFrom"/>
    public Pose3 MotionFrom(int edge, int pose) =>
        topology.PoseEdges[edge].From == pose ? motions[edge] : motions[edge].Inverse();

    public Matrix6 NoiseOf(int edge) => Matrix6.Of(noises[edge]);
}
