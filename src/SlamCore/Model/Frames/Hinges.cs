namespace SlamBench.Model;

/// <summary>
/// Finds a part of a graph that hangs on the rest by too few landmarks, so that it can turn about them.
/// The <see cref="Gauge"/> holds each piece as a whole, and not such a part.
/// </summary>
internal static class Hinges
{
    /// <summary>The first pose of such a part, and how many landmarks it hangs by; null if there is none.</summary>
    public static (int Pose, int Landmarks)? FirstIn(FactorGraph graph)
    {
        var topology = graph.Topology;
        if (topology.Sightings.IsEmpty || topology.LooseLinks.Any())
        {
            return null;
        }

        using var scope = Workspace.Open();
        var parts = new DisjointSets(topology.PoseCount);
        var joins = topology.PoseEdges.Count(edge => parts.Join(edge.From, edge.To));
        if (joins == topology.PoseCount - 1)
        {
            return null;
        }

        var ties = graph.Held.Select(held => held.Vertex).Concat(graph.Ties.Select(tie => tie.Vertex)).ToHashSet();
        var placedParts = ties.Where(vertex => vertex.IsPose).Select(pose => parts.Find(pose.Index)).ToHashSet();
        var seen = topology.Sightings.Select(ends => (Part: parts.Find(ends.Pose), ends.Landmark)).Distinct().ToList();
        var partsSeeing = seen.CountBy(one => one.Landmark).ToDictionary();
        var loose = seen.Where(one => partsSeeing[one.Landmark] > 1 || ties.Contains(Vertex.Landmark(one.Landmark)))
            .CountBy(one => one.Part)
            .Where(part => part.Value < graph.PointSize && !placedParts.Contains(part.Key));
        return loose.Select(part => ((int, int)?)(part.Key, part.Value)).FirstOrDefault();
    }
}
