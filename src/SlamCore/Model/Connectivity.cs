namespace SlamBench.Model;

internal static class Connectivity
{
    /// <summary>Refuses a graph in several pieces: nothing would say where they lie relative to each other.</summary>
    public static void Require(List<VertexId> poses, List<VertexId> landmarks, List<PoseEdge> edges, List<Sighting> sightings)
    {
        using var scope = Workspace.Open();
        var pieces = poses.Count + landmarks.Count;
        var sets = new DisjointSets(pieces);
        foreach (var edge in edges)
        {
            pieces -= sets.Join(edge.From, edge.To) ? 1 : 0;
        }

        foreach (var sighting in sightings)
        {
            pieces -= sets.Join(sighting.Pose, poses.Count + sighting.Landmark) ? 1 : 0;
        }

        if (pieces == 1)
        {
            return;
        }

        var stray = 1;
        while (sets.Find(stray) == 0)
        {
            stray++;
        }

        var isPose = stray < poses.Count;
        var id = isPose ? poses[stray] : landmarks[stray - poses.Count];
        throw new InputException(FormattableString.Invariant(
            $"the graph is disconnected ({pieces} pieces): no chain of measurements joins {(isPose ? "pose" : "landmark")} {id} to pose {poses[0]}"))
        {
            Pose = isPose ? id : null,
        };
    }
}
