namespace SlamBench.Scoring;

/// <summary>Matched poses to compare: the estimate moved onto the truth, and both projected, as asked.</summary>
/// <param name="Estimate">What a solver found.</param>
/// <param name="Truth">What it should have found, under the same ids.</param>
internal sealed record TrajectoryFit(IEstimate Estimate, IEstimate Truth)
{
    /// <summary>A 3D side's own ground is kept unless another leaves less than this share of the error.</summary>
    private const double ClearlyLess = 0.7;

    /// <summary>In metres. A smaller error is rounding, and speaks for no ground.</summary>
    private const double NoError = 1e-9;

    public double Scale { get; private init; } = 1;

    /// <summary>The radians by which a 3D side was tilted onto a planar one; null if it was level.</summary>
    public double? Tilt { get; private init; }

    private double Error => EstimateError.Of(Estimate, new(Truth), withRelative: false).RmsePosition;

    /// <summary>Aligns in space and then projects, as the estimate's x-y plane need not be the truth's.</summary>
    public static TrajectoryFit Aligning(TrajectoryMatch match, bool inPlane, bool scales)
    {
        var (estimate, truth) = (match.Estimate, match.Truth);
        if (!inPlane)
        {
            return Of(match, inPlane: false).Aligned(scales);
        }

        if (estimate.Planar is null && truth.Planar is null)
        {
            return Upright(match).Aligned(scales).WithCommonBodyAxes(match).FromAbove();
        }

        // A turn in space could mirror one planar track onto another.
        var level = Of(match, inPlane: true).Aligned(scales);
        if (estimate.Planar is not null && truth.Planar is not null)
        {
            return level;
        }

        // A planar side has no heights: fitting a level track to it in space would lay a slope flat, and stretch it.
        var tilted = Upright(match).Levelled(truthIsPlanar: truth.Planar is not null).FromAbove().Aligned(scales);
        return tilted.Error + NoError < ClearlyLess * level.Error ? tilted : level;
    }

    public static TrajectoryFit Of(TrajectoryMatch match, bool inPlane)
    {
        var (estimate, truth) = match.Sides(inPlane);
        return new(estimate, truth);
    }

    private static TrajectoryFit Upright(TrajectoryMatch match)
    {
        var (estimate, truth) = match.UprightSides();
        return new(estimate, truth);
    }

    private static List<(Point3 From, Point3 To)> Positions(IEstimate from, IEstimate to) =>
        [.. from.InSpace.Poses.Zip(to.InSpace.Poses, (a, b) => (a.Position, b.Position))];

    private static IEstimate Scaled(IEstimate estimate, double scale)
    {
        var poses = estimate.InSpace.Poses.Select(pose => pose with { Position = scale * pose.Position });
        var landmarks = estimate.InSpace.Landmarks.Select(point => scale * point);
        IEstimate scaled = new Estimate3(estimate.PoseIds, [.. poses], estimate.LandmarkIds, [.. landmarks]);
        return estimate is Estimate ? scaled.FromAbove : scaled;
    }

    private TrajectoryFit FromAbove() => this with { Estimate = Estimate.FromAbove, Truth = Truth.FromAbove };

    private TrajectoryFit Aligned(bool scales)
    {
        var scale = scales ? RigidFit.ScaleOf(Positions(Estimate, Truth)) : 1;
        var scaled = scales ? Scaled(Estimate, scale) : Estimate;
        return this with { Estimate = EstimateError.Aligned(scaled, new(Truth)), Scale = scale };
    }

    /// <summary>With the 3D side turned onto the planar one.</summary>
    private TrajectoryFit Levelled(bool truthIsPlanar)
    {
        var (spatial, planar) = truthIsPlanar ? (Estimate, Truth) : (Truth, Estimate);
        var motion = RigidFit.Of(Positions(spatial, planar));
        var moved = spatial.InSpace.MovedBy(motion);
        var up = motion.Rotation * new Point3(0, 0, 1);
        var levelled = truthIsPlanar ? this with { Estimate = moved } : this with { Truth = moved };
        return levelled with { Tilt = Math.Atan2(up.XY.Length, up.Z) };
    }

    /// <summary>
    /// Where only one side's world has camera axes, the other may describe the same camera or the vehicle under it.
    /// Those differ by 120°, which no error of orientation is mistaken for.
    /// </summary>
    private TrajectoryFit WithCommonBodyAxes(TrajectoryMatch match)
    {
        if (match.Estimate.HasCameraAxes == match.Truth.HasCameraAxes)
        {
            return this;
        }

        var turn = match.Estimate.HasCameraAxes ? Trajectory.FromCamera : Trajectory.FromCamera.Inverse;
        var found = Estimate.InSpace;
        var poses = found.Poses.Select(pose => pose with { Rotation = pose.Rotation * turn });
        var turned = new Estimate3(found.PoseIds, [.. poses], found.LandmarkIds, found.Landmarks);
        return AngleToTruth(turned) < AngleToTruth(found) ? this with { Estimate = turned } : this;
    }

    private double AngleToTruth(Estimate3 estimate) =>
        EstimateError.Of(estimate, new(Truth), withRelative: false).RmseHeadingDegrees;
}
