namespace SlamBench.Certificates;

/// <summary>
/// The pieces of the lower cost that no fixed vertex and no prior on a position places. Sliding one changes nothing, so
/// the proof may take one of its vertices to be where the estimate has it.
/// </summary>
internal static class SlidingPieces
{
    /// <summary>By vertex: whether it is the first of such a piece.</summary>
    public static Buffer<bool> FirstVertices(FactorGraph graph)
    {
        var topology = graph.Topology;
        var isFirst = Workspace.Zeroed<bool>(topology.PoseCount + topology.LandmarkCount + topology.Planes.Length);
        if (graph.IsPlain && graph.Others.IsEmpty)
        {
            return isFirst;
        }

        var pieces = new DisjointSets(isFirst.Length);
        foreach (var (from, to) in topology.PoseEdges)
        {
            pieces.Join(from, to);
        }

        foreach (var (pose, landmark) in topology.Sightings)
        {
            pieces.Join(pose, topology.PoseCount + landmark);
        }

        for (var vertex = 0; vertex < isFirst.Length; vertex++)
        {
            isFirst[vertex] = pieces.Find(vertex) == vertex;
        }

        var priors = graph.Others.Where(LowerBound.Takes)
            .Where(prior => prior.Information.TraceOf(0, Math.Min(graph.PointSize, prior.Information.Size)) > 0);
        var fixedVertices = graph.Held.Where(held => held.Directions is null).Select(held => held.Vertex);
        foreach (var vertex in fixedVertices.Concat(priors.Select(prior => prior.Vertices[0])))
        {
            isFirst[pieces.Find(topology.NumberOf(vertex))] = false;
        }

        return isFirst;
    }
}
