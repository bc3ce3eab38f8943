namespace SlamBench.Model;

/// <summary>The parts of a graph that no chain of measurements joins, numbered by their first pose.</summary>
internal sealed class Pieces
{
    private readonly int[] pieceOf;
    private readonly int poseCount;

    /// <param name="topology">The graph.</param>
    /// <param name="areRigid">Whether only pose edges and sightings join, and not ranges or bearings.</param>
    public Pieces(Topology topology, bool areRigid = false)
    {
        using var scope = Workspace.Open();
        poseCount = topology.PoseCount;
        pieceOf = new int[poseCount + topology.LandmarkCount];
        var sets = new DisjointSets(pieceOf.Length);
        foreach (ref readonly var edge in topology.PoseEdges.AsSpan())
        {
            sets.Join(edge.From, edge.To);
        }

        foreach (ref readonly var sighting in topology.Sightings.AsSpan())
        {
            sets.Join(sighting.Pose, poseCount + sighting.Landmark);
        }

        foreach (var ends in areRigid ? [] : topology.LooseLinks)
        {
            sets.Join(topology.NumberOf(ends[0]), topology.NumberOf(ends[1]));
        }

        for (var vertex = 0; vertex < pieceOf.Length; vertex++)
        {
            var first = sets.Find(vertex);
            pieceOf[vertex] = first == vertex ? FirstPoses.Count : pieceOf[first];
            if (first == vertex)
            {
                FirstPoses.Add(vertex);
            }
        }
    }

    /// <summary>A piece that has no pose has its first landmark's number among all vertices.</summary>
    public List<int> FirstPoses { get; } = [];

    public int Count => FirstPoses.Count;

    public int OfPose(int pose) => pieceOf[pose];

    public int OfLandmark(int landmark) => pieceOf[poseCount + landmark];

    public int Of(Vertex vertex) => vertex.IsPose ? OfPose(vertex.Index) : OfLandmark(vertex.Index);
}
