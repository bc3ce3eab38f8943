using System.Runtime.InteropServices;
using SlamBench.Files;
using SlamBench.Memory;

namespace SlamBench.Problems;

/// <summary>
/// What stands in for the truth of a file that has none. A solver that sticks magnifies the last bit of its data, so
/// stored baselines need the same bits however the minimum was found. It is therefore settled to nearly all its digits,
/// and then rounded to a few.
/// </summary>
internal sealed class StandInTruth
{
    /// <summary>Of a typical measurement's length, and of a unit vector. Stored baselines rest on both.</summary>
    private const double PositionShare = 1.0 / 128, DirectionStep = 1.0 / 1024;

    private readonly double metres;

    public StandInTruth(FactorGraph dataset, IEstimate minimum)
    {
        using var scope = Workspace.Open();
        var refiner = IRefiner.For(dataset);
        metres = PositionShare * TypicalLength(dataset);
        var rounded = Rounded(refiner.Settle(minimum));
        var inSpace = rounded.InSpace;
        var poseBytes = MemoryMarshal.AsBytes(inSpace.Poses.AsSpan());
        var landmarkBytes = MemoryMarshal.AsBytes(inSpace.Landmarks.AsSpan());
        Fingerprint = Digest.Of([.. poseBytes, .. landmarkBytes]);

        // Only the planar descent is the same in every release, so only there can the rounding be undone.
        Values = dataset.IsSpatial
            ? rounded
            : refiner.Minimize(rounded, new() { Tolerance = 1e-14 }).Answer ?? rounded;
    }

    public IEstimate Values { get; }

    /// <summary>Tells this minimum from any other.</summary>
    public string Fingerprint { get; }

    /// <summary>A power of two, so that round coordinates lie far from where rounding turns.</summary>
    private static double TypicalLength(FactorGraph dataset)
    {
        var edgeLengths = Enumerable.Range(0, dataset.Topology.PoseEdges.Length)
            .Select(edge => dataset.MotionOf(edge).Position.Length);
        var ranges = Enumerable.Range(0, dataset.Topology.Sightings.Length)
            .Select(index => dataset.SightingAt(index).Position.Length);
        var mean = edgeLengths.Concat(ranges).DefaultIfEmpty().Average();
        return double.IsNormal(mean) ? Math.ScaleB(1, Math.ILogB(mean)) : 1;
    }

    /// <summary>Adding zero takes the sign off a zero.</summary>
    private static double Rounded(double value, double step) => step * Math.Round(value / step) + 0.0;

    private static Point2 Rounded(Point2 point, double step) => new(Rounded(point.X, step), Rounded(point.Y, step));

    private static Point3 Rounded(Point3 point, double step) =>
        new(Rounded(point.X, step), Rounded(point.Y, step), Rounded(point.Z, step));

    /// <summary>As a direction, since an angle has two values at half a turn.</summary>
    private static double RoundedHeading(Pose2 pose) => Angle.Of(Rounded(pose.Rotation.Direction, DirectionStep));

    private static Rotation3 Rounded(Rotation3 rotation)
    {
        // A quaternion and its negative are one rotation: take the one whose first part to survive is positive.
        double[] parts = [rotation.W, rotation.X, rotation.Y, rotation.Z];
        var sign = Math.Sign(parts.First(part => Rounded(part, DirectionStep) != 0));
        var vector = Rounded(sign * rotation.Vector, DirectionStep);
        var scalar = Rounded(sign * rotation.W, DirectionStep);
        return new Rotation3(vector, scalar).Normalised();
    }

    private IEstimate Rounded(IEstimate estimate) =>
        estimate is Estimate3 spatial ? Rounded(spatial) : Rounded((Estimate)estimate);

    private Estimate Rounded(Estimate planar) => new(
        planar.PoseIds,
        [.. planar.Poses.Select(pose => new Pose2(Rounded(pose.Position, metres), RoundedHeading(pose)))],
        planar.LandmarkIds,
        [.. planar.Landmarks.Select(point => Rounded(point, metres))]);

    private Estimate3 Rounded(Estimate3 spatial) => new(
        spatial.PoseIds,
        [.. spatial.Poses.Select(pose => new Pose3(Rounded(pose.Position, metres), Rounded(pose.Rotation)))],
        spatial.LandmarkIds,
        [.. spatial.Landmarks.Select(point => Rounded(point, metres))]);
}
