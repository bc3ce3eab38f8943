namespace SlamBench.RfmSlam;

/// <summary>
/// The first part of step 2: each pose edge's rotation, fused with the landmarks that its poses share if it is
/// odometry.
/// </summary>
internal static class PoseEdgeRotations
{
    /// <summary>Writes an edge for each pose edge, in their order.</summary>
    public static void Write(
        Dataset dataset, in RelativeFeatures features, in OdometryTree tree, Buffer<OrientationEdge> edges)
    {
        var count = 0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            var guess = edge.Motion.Rotation;
            var fit = default(RotationFit);
            if (tree.IsOdometry[count])
            {
                AddSharedLandmarks(ref fit, features.SeenFrom(edge.From), features.SeenFrom(edge.To), guess);
            }

            var fused = fit.SolveWithOdometry(edge.Information.Inverse().TT);
            edges[count++] = new(edge.From, edge.To, fused.Turn(0) * guess, fused.Variance(0));
        }
    }

    private static void AddSharedLandmarks(
        ref RotationFit fit, Buffer<Feature> ours, Buffer<Feature> others, Rotation2 guess)
    {
        var next = 0;
        foreach (ref readonly var p in ours)
        {
            while (next < others.Length && others[next].Landmark < p.Landmark)
            {
                next++;
            }

            if (next < others.Length && others[next].Landmark == p.Landmark)
            {
                ref readonly var q = ref others[next];
                fit.Add(
                    FeatureWide.InAllLanes(p.Position, p.Covariance),
                    FeatureWide.InAllLanes(guess * q.Position, q.Covariance.Rotated(guess)));
            }
        }
    }
}
