using SlamBench.Scoring;

namespace SlamBench.Tests;

/// <summary>Every estimate is its truth under a known motion, so the right error is known too.</summary>
public class TrajectoryFitTests
{
    private static readonly Pose3 Tilt = new(new(1, -2, 3), Rotation3.About(new(1, 0, 0)));

    /// <summary>Takes a vehicle's x, y and z to a camera's z, −x and −y.</summary>
    private static readonly Rotation3 ToCamera = new(0.5, -0.5, 0.5, 0.5);

    private static readonly Pose2[] Route =
        [.. Enumerable.Range(0, 20).Select(i => new Pose2(10 * Math.Sin(0.2 * i), 0.03 * i * i, 0.1 * i))];

    private static readonly Trajectory Flat = new([.. Route.Select(Pose3.Of)]) { Planar = Route };

    private static readonly Trajectory Ramp = Map(Flat, pose => pose with
    {
        Position = pose.Position + new Point3(0, 0, 0.5 * pose.Position.X),
    });

    private static readonly Trajectory Kitti = Map(Raised(Flat), InCameraAxes) with { HasCameraAxes = true };

    [Fact]
    public void Scale_is_found_in_space_before_projecting()
    {
        var small = Map(Ramp, pose => Tilt.Compose(pose with { Position = 0.25 * pose.Position }));
        var fit = TrajectoryFit.Aligning(new(small, Ramp), inPlane: true, scales: true);

        Assert.Equal(4, fit.Scale, 1e-9);
        AssertExact(fit);
    }

    [Fact]
    public void A_tilted_side_is_laid_onto_a_planar_one()
    {
        var tilted = Map(Flat, Tilt.Compose);
        foreach (var fit in (TrajectoryFit[])[Aligned(tilted, Flat), Aligned(Flat, tilted)])
        {
            Assert.Equal(1, fit.Tilt!.Value, 1e-9);
            AssertExact(fit);
        }
    }

    [Fact]
    public void A_level_side_keeps_its_ground_against_a_planar_one()
    {
        foreach (var fit in (TrajectoryFit[])[Aligned(Ramp, Flat), Aligned(Flat, Ramp), Aligned(Kitti, Flat)])
        {
            Assert.Null(fit.Tilt);
            AssertExact(fit);
        }
    }

    [Fact]
    public void A_slope_is_not_laid_flat_for_a_slight_gain()
    {
        // The estimate is 30% too long, and the truth's slope of 27° would make up for only a little of that.
        Pose2[] stretched = [.. Route.Select(pose => new Pose2(1.3 * pose.X, 1.3 * pose.Y, pose.Theta))];
        Assert.Null(Aligned(new([.. stretched.Select(Pose3.Of)]) { Planar = stretched }, Ramp).Tilt);
    }

    [Fact]
    public void A_mirrored_planar_track_is_not_turned_over()
    {
        Pose2[] mirrored = [.. Route.Select(pose => new Pose2(pose.X, -pose.Y, -pose.Theta))];
        var fit = Aligned(new([.. mirrored.Select(Pose3.Of)]) { Planar = mirrored }, Flat);

        Assert.True(EstimateError.Of(fit.Estimate, new(fit.Truth)).RmsePosition > 1);
    }

    [Fact]
    public void Camera_axes_on_one_side_fit_a_vehicle_or_a_camera_on_the_other()
    {
        var vehicle = Raised(Flat);
        var camera = Map(vehicle, pose => pose with { Rotation = pose.Rotation * ToCamera.Inverse });
        foreach (var other in (Trajectory[])[vehicle, camera])
        {
            AssertExact(Aligned(other, Kitti));
            AssertExact(Aligned(Kitti, other));
        }
    }

    [Fact]
    public void A_track_in_the_plane_of_a_KITTI_one_is_projected_like_it()
    {
        var tum = Kitti with { HasCameraAxes = false };

        AssertExact(TrajectoryFit.Of(new(tum, Kitti), inPlane: true));
        AssertExact(TrajectoryFit.Of(new(Kitti, tum), inPlane: true));
    }

    private static TrajectoryFit Aligned(Trajectory estimate, Trajectory truth) =>
        TrajectoryFit.Aligning(new(estimate, truth), inPlane: true, scales: false);

    private static Trajectory Map(Trajectory track, Func<Pose3, Pose3> change) => new([.. track.Poses.Select(change)]);

    private static Trajectory Raised(Trajectory track) =>
        Map(track, pose => pose with { Position = pose.Position + new Point3(0, 0, 1) });

    private static Pose3 InCameraAxes(Pose3 pose) =>
        new(ToCamera * pose.Position, ToCamera * pose.Rotation * ToCamera.Inverse);

    private static void AssertExact(TrajectoryFit fit)
    {
        var error = EstimateError.Of(fit.Estimate, new(fit.Truth));
        Assert.IsType<Estimate>(fit.Estimate);
        Assert.Equal(0, error.RmsePosition + error.RmseHeadingDegrees, 1e-6);
    }
}
