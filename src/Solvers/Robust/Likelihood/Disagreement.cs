namespace SlamBench.Solvers;

/// <summary>How far the motion of the map that would satisfy one closure is from satisfying another.</summary>
/// <param name="Distance">The squared Mahalanobis distance, under the stated noise of both.</param>
/// <param name="LogSpread">The log determinant of that noise.</param>
internal readonly record struct Disagreement(double Distance, double LogSpread)
{
    /// <summary>Null if their noise is singular.</summary>
    public static Disagreement? Between(DoubtedGraph doubted, Estimate3 estimate, int given, int tested)
    {
        var (first, second) = (ClaimOf(doubted, estimate, given), ClaimOf(doubted, estimate, tested));
        var correction = first.Expected.Compose(first.Found.Inverse());
        var error = Comparison.Difference(correction.Compose(second.Found), second.Expected);
        var noise = second.Noise + first.Noise.MovedBy(second.Expected.Position - first.Expected.Position);
        return noise.Weigh(error, hasTurn: true) is var (distance, logSpread) ? new(distance, logSpread) : null;
    }

    /// <summary>Where the estimate has a closure's later pose, where the closure puts it, and the noise.</summary>
    private static (Pose3 Found, Pose3 Expected, Matrix6 Noise) ClaimOf(
        DoubtedGraph doubted, Estimate3 estimate, int closure)
    {
        var (earlier, later) = doubted.InRouteOrder(closure);
        var start = estimate.Poses[earlier];
        var expected = start.Compose(doubted.Edges.MotionFrom(closure, earlier));

        // The noise is stated at the pose that the edge points to.
        var stated = doubted.Edges.NoiseOf(closure);
        var noise = doubted.Graph.Topology.PoseEdges[closure].To == later
            ? stated.Rotated(expected.Rotation.Matrix)
            : stated.Rotated(start.Rotation.Matrix).MovedBy(expected.Position - start.Position);
        return (estimate.Poses[later], expected, noise);
    }
}
