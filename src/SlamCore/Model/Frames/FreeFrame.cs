namespace SlamBench.Model;

/// <summary>
/// Where the measurements leave the frame partly free, every estimate along that freedom is equally right, and a file
/// does not tell a program which one we hold. So an estimate is moved there before it is compared with a truth.
/// </summary>
internal static class FreeFrame
{
    /// <summary>In metres or radians. An estimate that is this near its holds keeps every bit.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>
    /// Where one fixed pose alone places the graph, moves an estimate in the graph's order rigidly onto that pose.
    /// </summary>
    public static IEstimate AtFixedPose(FactorGraph graph, IEstimate estimate)
    {
        if (graph.Ties.ToList() is not [var (vertex, value, _)] || graph.Topology.FixedPoses.IsEmpty
            || estimate.ValueOf(vertex) == value)
        {
            return estimate;
        }

        var motions = new Dictionary<int, Pose3> { [0] = value.Compose(estimate.ValueOf(vertex).Inverse()) };
        return graph.Space.Project(FrameFit.Apply(motions, new(graph.Topology), estimate.InSpace));
    }

    /// <summary>Moves an estimate, in the graph's order, in such a way that chi2 stays what it was.</summary>
    public static IEstimate AtHolds(FactorGraph graph, IEstimate estimate)
    {
        var holds = graph.Held.Where(held => held.Directions is not null).ToList();
        if (holds.Count == 0 || estimate.LandmarkIds.Length < graph.LandmarkCount || !estimate.IsFinite)
        {
            return estimate;
        }

        // What is tied to the world stays where the estimate has it.
        var pieces = new Pieces(graph.Topology);
        var stays = graph.Ties.ToLookup(tie => pieces.Of(tie.Vertex), InPlace);
        var motions = new Dictionary<int, Pose3>();
        foreach (var (vertex, value, _) in holds)
        {
            var found = estimate.ValueOf(vertex);
            var motion = FrameFit.Of([.. stays[pieces.Of(vertex)]], (found, value));
            var shift = motion.ToWorld(found.Position) - found.Position;
            if (motion.Rotation.Radians > Tolerance || shift.Length > Tolerance)
            {
                motions[pieces.Of(vertex)] = motion;
            }
        }

        return motions.Count == 0 ? estimate : graph.Space.Project(FrameFit.Apply(motions, pieces, estimate.InSpace));

        PoseMatch InPlace(WorldTie<Pose3> tie)
        {
            var pose = estimate.ValueOf(tie.Vertex);
            return PoseMatch.Of(graph.Space, pose, pose, tie.Information);
        }
    }
}
