using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A plane a x + b y + c z + d = 0 in a pose's frame. The error is that of g2o's Plane3D: the azimuth and elevation of
/// the measured normal on the axes of the predicted one, and the difference in distance.
/// </summary>
internal sealed class PlaneSighting()
    : MeasurementKind<Pose3, Point3>(Space.Spatial, [VertexType.Pose, VertexType.Plane], "a b c d", size: 3)
{
    /// <summary>Nearer than this to the z axis, a normal has no azimuth to speak of.</summary>
    private const double Upright = 1e-9;

    public static PlaneSighting Kind { get; } = new();

    public override string Noun => "plane sighting";

    public override bool IsLinearInPositions => true;

    /// <summary>Where it puts its plane.</summary>
    public static Plane InWorld(Measurement sighting, Pose3 pose) =>
        new(pose.Rotation * NormalOf(sighting), pose.Position, sighting.Values[3]);

    public override ImmutableArray<double> Checked(ImmutableArray<double> values)
    {
        var ((a, b, c), _, d) = Plane.Of(Point3.Of(values.AsSpan()), values[3]);
        return [a, b, c, d];
    }

    public override void Evaluate(Measurement sighting, VertexValues<Pose3, Point3> at, Residual residual)
    {
        var (pose, plane) = (at.Poses[sighting.First], at.Planes[sighting.Vertices[1].Index]);
        var axes = AxesOf(pose.Rotation.Inverse * plane.Normal);
        var (a, b, c) = axes * NormalOf(sighting);
        var level = Math.Max(a * a + b * b, Upright * Upright);
        var (azimuth, elevation) = (Elementary.Atan2(b, a), Elementary.Atan2(c, Math.Sqrt(level)));
        (residual.Error[0], residual.Error[1]) = (azimuth, elevation);
        residual.Error[2] = sighting.Values[3] - plane.At(pose.Position);

        // Near z, as for a floor, the axes spin fast about the normal. If both angles weigh alike, that costs nothing,
        // and leaving it out of the Jacobian keeps it from passing for information.
        var spin = axes.Z.Z > Upright ? axes.X.Z / axes.Z.Z : 0;
        var idleSpin = WeighsAnglesAlike(sighting.Information) ? spin : 0;
        ReadOnlySpan<Point3> byNormal =
        [
            ((a * c * spin - level) / level - elevation * idleSpin) * axes.Y - b * c / level * axes.Z,
            (azimuth * idleSpin - b * spin / Math.Sqrt(level)) * axes.Y - a / Math.Sqrt(level) * axes.Z,
        ];
        var (first, second) = plane.Tangents;
        for (var row = 0; row < 2; row++)
        {
            var inWorld = pose.Rotation * byNormal[row];
            residual.SetDerivatives(row, 0, firstUnknown: 3, inWorld.Cross(plane.Normal));
            residual.SetDerivatives(row, 1, firstUnknown: 0, new(inWorld.Dot(first), inWorld.Dot(second), 0));
        }

        var lever = pose.Position - plane.Pivot;
        residual.SetDerivatives(2, 0, firstUnknown: 0, -plane.Normal);
        residual.SetDerivatives(2, 1, firstUnknown: 0, -new Point3(lever.Dot(first), lever.Dot(second), 1));
    }

    public override ImmutableArray<double> Redrawn(Measurement seen, VertexValues<Pose3, Point3> truth, double[] error)
    {
        var (pose, plane) = (truth.Poses[seen.First], truth.Planes[seen.Vertices[1].Index]);
        var (azimuth, elevation) = (Rotation2.FromAngle(error[0]), Rotation2.FromAngle(error[1]));
        var onAxes = new Point3(elevation.Cos * azimuth.Cos, elevation.Cos * azimuth.Sin, elevation.Sin);
        var (a, b, c) = onAxes * AxesOf(pose.Rotation.Inverse * plane.Normal);
        return Checked([a, b, c, plane.At(pose.Position) + error[2]]);
    }

    /// <summary>A fixed plane says how high the pose is, and how it tilts.</summary>
    public override WorldTie<Pose3>? TieOf(Measurement sighting, ImmutableArray<PlaneVertex> planes)
    {
        if (planes[sighting.Vertices[1].Index].Fixed is not { Normal: var normal } plane)
        {
            return null;
        }

        var ofTilt = DirectionPrior.TiltInformation(normal, sighting.Information.TraceOf(0, 2) / 2).As6x6.Rotation;
        var ofHeight = (sighting.Information[2, 2] * Matrix3.Outer(normal, normal)).AsSymmetric;
        var position = (sighting.Values[3] - plane.Offset) * normal;
        var value = new Pose3(position, Rotation3.Between(NormalOf(sighting), normal));
        return new(sighting.Vertices[0], value, SymmetricMatrix.Of(new Symmetric6x6(ofHeight, ofTilt)));
    }

    private static Point3 NormalOf(Measurement sighting) => Point3.Of(sighting.Values.AsSpan());

    private static bool WeighsAnglesAlike(SymmetricMatrix m) =>
        m[0, 0] == m[1, 1] && m[0, 1] == 0 && m[0, 2] == 0 && m[1, 2] == 0;

    /// <summary>Its rows are the normal, and the directions of rising azimuth and elevation.</summary>
    private static Matrix3 AxesOf(Point3 normal)
    {
        var east = Point3.Of(Rotation2.Toward(normal.XY).Direction.Perpendicular);
        return new(normal, east, normal.Cross(east));
    }
}
