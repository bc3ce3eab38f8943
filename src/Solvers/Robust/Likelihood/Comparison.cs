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
        ? OfEdge(doubted, estimate, index)
        : OfSighting(doubted.Graph, estimate, index - doubted.EdgeCount);

    /// <summary>One pose less another.</summary>
    public static Vector6 Difference(Pose3 found, Pose3 expected) =>
        new(found.Position - expected.Position, (found.Rotation * expected.Rotation.Inverse).RotationVector);

    /// <summary>Of a stretch, as if it had measured that motion. It is short, so its steps' noise just adds.</summary>
    public static Comparison OfStretch(DoubtedGraph doubted, Estimate3 estimate, Stretch stretch, Pose3 motion)
    {
        var noise = stretch.Steps.Select(doubted.Edges.NoiseOf).Aggregate((sum, ofStep) => sum + ofStep);
        return OfMotion(estimate, stretch.From, stretch.To, motion, noise);
    }

    private static Comparison OfEdge(DoubtedGraph doubted, Estimate3 estimate, int index)
    {
        var (from, to) = doubted.Graph.Topology.PoseEdges[index];
        return OfMotion(estimate, from, to, doubted.Edges.MotionOf(index), doubted.Edges.NoiseOf(index));
    }

    private static Comparison OfMotion(Estimate3 estimate, int from, int to, Pose3 motion, in Matrix6 noise)
    {
        var (start, end) = (estimate.Poses[from], estimate.Poses[to]);
        var expected = start.Compose(motion);
        var inWorld = noise.Rotated(expected.Rotation.Matrix);
        return new(from, to, end.Position - start.Position, Difference(end, expected), inWorld);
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
