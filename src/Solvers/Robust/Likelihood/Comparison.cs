namespace SlamBench.Solvers;

/// <summary>A pose edge or a sighting beside an estimate, on the world's axes.</summary>
/// <param name="From">The observer's number among all vertices.</param>
/// <param name="To">That of what it saw.</param>
/// <param name="Lever">From the one to the other.</param>
/// <param name="Error">The estimate less the measurement, in metres and radians.</param>
/// <param name="Noise">The stated covariance of that.</param>
internal readonly record struct Comparison(int From, int To, Point3 Lever, Vector6 Error, Matrix6 Noise)
{
    public static Comparison Of(DoubtedGraph doubted, Estimate3 estimate, int index) => index < doubted.EdgeCount
        ? OfEdge(doubted, estimate, index, doubted.Edges.MotionOf(index))
        : OfSighting(doubted.Graph, estimate, index - doubted.EdgeCount);

    /// <summary>One pose less another.</summary>
    public static Vector6 Difference(Pose3 found, Pose3 expected) =>
        new(found.Position - expected.Position, (found.Rotation * expected.Rotation.Inverse).RotationVector);

    /// <summary>Of a pose edge, as if it had measured that motion.</summary>
    public static Comparison OfEdge(DoubtedGraph doubted, Estimate3 estimate, int index, Pose3 motion)
    {
        var edge = doubted.Graph.Topology.PoseEdges[index];
        var from = estimate.Poses[edge.From];
        var to = estimate.Poses[edge.To];
        var expected = from.Compose(motion);
        var noise = doubted.Edges.NoiseOf(index).Rotated(expected.Rotation.Matrix);
        return new(edge.From, edge.To, to.Position - from.Position, Difference(to, expected), noise);
    }

    private static Comparison OfSighting(FactorGraph graph, Estimate3 estimate, int index)
    {
        var ends = graph.Topology.Sightings[index];
        var (position, ownNoise) = graph.SightingAt(index);
        var pose = estimate.Poses[ends.Pose];
        var landmark = estimate.Landmarks[ends.Landmark];
        var error = new Vector6(landmark - pose.ToWorld(position), default);
        var noise = default(Matrix6) with { ShiftShift = pose.Rotation.Matrix.Around(Matrix3.Of(ownNoise)) };
        return new(ends.Pose, graph.PoseCount + ends.Landmark, landmark - pose.Position, error, noise);
    }
}
