namespace SlamBench.Model;

/// <summary>
/// Procrustes' fit of a rigid motion, with isotropic weights. What the matches leave open, a gauge hold decides.
/// </summary>
internal static class FrameFit
{
    /// <summary>The weight of the hold beside the matches.</summary>
    private const double HoldWeight = 1e-9;

    /// <summary>The motion that takes each match's first pose nearest to its second.</summary>
    public static Pose3 Of(List<PoseMatch> matches, (Pose3 From, Pose3 To)? hold)
    {
        var total = matches.Sum(match => match.PositionWeight);
        var from = total > 0 ? Centre(match => match.From) : hold!.Value.From.Position;
        var to = total > 0 ? Centre(match => match.To) : hold!.Value.To.Position;

        var correlation = default(Matrix3);
        foreach (var match in matches)
        {
            correlation += match.PositionWeight * Matrix3.Outer(match.To.Position - to, match.From.Position - from);
            correlation += match.TurnWeight / 2 * Turn(match.From, match.To);
        }

        if (hold is var (found, held))
        {
            correlation += HoldWeight * Math.Max(Math.Sqrt(correlation.Dot(correlation)), 1) * Turn(found, held);
        }

        var rotation = Rotation3.Nearest(correlation.X, correlation.Y, correlation.Z);
        return new(to - rotation * from, rotation);

        Point3 Centre(Func<PoseMatch, Pose3> side) => matches.Aggregate(
            default(Point3),
            (sum, match) => sum + match.PositionWeight / total * side(match).Position);
    }

    /// <summary>Moves each piece that has a motion, and leaves the others.</summary>
    public static Estimate3 Apply(Dictionary<int, Pose3> motions, Pieces pieces, Estimate3 estimate)
    {
        var poses = estimate.Poses.Select((pose, i) =>
            motions.TryGetValue(pieces.OfPose(i), out var motion) ? motion.Compose(pose) : pose);
        var landmarks = estimate.Landmarks.Select((landmark, i) =>
            motions.TryGetValue(pieces.OfLandmark(i), out var motion) ? motion.ToWorld(landmark) : landmark);
        return new(estimate.PoseIds, [.. poses], estimate.LandmarkIds, [.. landmarks]);
    }

    private static Matrix3 Turn(Pose3 from, Pose3 to) => (to.Rotation * from.Rotation.Inverse).Matrix;
}

/// <summary>Where a vertex is and where it should be, with the mean information per axis on each part.</summary>
internal readonly record struct PoseMatch(Pose3 From, Pose3 To, double PositionWeight, double TurnWeight)
{
    public static PoseMatch Of(Space space, Pose3 from, Pose3 to, SymmetricMatrix information) => new(
        from,
        to,
        information.TraceOf(0, space.PointSize) / space.PointSize,
        information.TraceOf(space.PointSize, space.PoseSize) / (space.PoseSize - space.PointSize));
}
