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
        var from = total > 0 ? Centre(match => match.From) : hold?.From.Position ?? default;
        var to = total > 0 ? Centre(match => match.To) : hold?.To.Position ?? default;

        var correlation = default(Matrix3);
        foreach (var match in matches)
        {
            correlation += match.PositionWeight * Matrix3.Outer(match.To.Position - to, match.From.Position - from);
            correlation += match.TurnWeight * Turn(match.From, match.To);
        }

        if (hold is var (found, held))
        {
            correlation += HoldWeight * Math.Max(Math.Sqrt(correlation.Dot(correlation)), 1) * Turn(found, held);
        }

        var rotation = Rotation3.Nearest(correlation.X, correlation.Y, correlation.Z);
        var motion = new Pose3(to - rotation * from, rotation);
        return matches.TrueForAll(match => match.PositionInformation.Rank is 0 or 3) ? motion : Slid(motion, matches);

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

    /// <summary>The motion, shifted to fit ties that know only part of a position, such as a height.</summary>
    private static Pose3 Slid(Pose3 motion, List<PoseMatch> matches)
    {
        var (information, pull) = (default(Matrix3), default(Point3));
        foreach (var match in matches)
        {
            information += Matrix3.Of(match.PositionInformation);
            pull += match.PositionInformation.Times(match.To.Position - motion.ToWorld(match.From.Position));
        }

        var held = information + HoldWeight * information.Trace * Matrix3.Identity;
        return motion with { Position = motion.Position + held.Inverse() * pull };
    }

    private static Matrix3 Turn(Pose3 from, Pose3 to) => (to.Rotation * from.Rotation.Inverse).Matrix;
}

/// <summary>Where a vertex is and where it should be.</summary>
/// <param name="From">The one.</param>
/// <param name="To">The other.</param>
/// <param name="PositionInformation">In the plane, it is taken as isotropic.</param>
/// <param name="TurnWeight">The A of the cost tr(A (I − E)), where E is the error in rotation.</param>
internal readonly record struct PoseMatch(Pose3 From, Pose3 To, Symmetric3x3 PositionInformation, Matrix3 TurnWeight)
{
    /// <summary>A height alone says too little of where a vertex is to turn anything by.</summary>
    public double PositionWeight => PositionInformation.HasFullRank || PositionInformation.Rank > 1
        ? PositionInformation.Trace / 3
        : 0;

    public static PoseMatch Of(Space space, Pose3 from, Pose3 to, SymmetricMatrix information)
    {
        if (!space.IsSpatial)
        {
            var isotropic = default(Symmetric3x3).Plus(information.TraceOf(0, 2) / 2);
            return new(from, to, isotropic, information[2, 2] / 2 * Matrix3.Identity);
        }

        var (position, turn) = (information.As6x6.Position, information.As6x6.Rotation);
        return new(from, to, position, turn.Trace / 2 * Matrix3.Identity - Matrix3.Of(turn));
    }
}
