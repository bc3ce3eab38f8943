using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A pose's orientation in the world's frame, as an IMU gives it. As in hdl_graph_slam, the error is the difference of
/// the quaternions' vector parts, with their signs matched.
/// </summary>
internal sealed class OrientationPrior()
    : MeasurementKind<Pose3, Point3>(Space.Spatial, [VertexType.Pose], "qw qx qy qz", size: 3)
{
    public static OrientationPrior Kind { get; } = new();

    public override bool IsLinearInPositions => true;

    public override ImmutableArray<double> Checked(ImmutableArray<double> values) =>
        NumbersOf(Quaternions.Checked(new(values[1], values[2], values[3], values[0])));

    public override void Evaluate(Measurement prior, VertexValues<Pose3, Point3> at, Residual residual)
    {
        var (value, own) = (ValueOf(prior), at.Poses[prior.First].Rotation);
        var matched = own.Vector.Dot(value.Vector) + own.W * value.W < 0 ? new(-own.Vector, -own.W) : own;
        for (var axis = 0; axis < 3; axis++)
        {
            residual.Error[axis] = matched.Vector[axis] - value.Vector[axis];
            residual.SetDerivatives(axis, 0, firstUnknown: 3, matched.VectorRate[axis]);
        }
    }

    /// <summary>Near half a turn the vector part can come out too long, and the nearest is then taken.</summary>
    public override ImmutableArray<double> Redrawn(Measurement prior, VertexValues<Pose3, Point3> truth, double[] error)
    {
        var vector = truth.Poses[prior.First].Rotation.Positive.Vector - Point3.Of(error);
        return NumbersOf(new Rotation3(vector, Math.Sqrt(Math.Max(1 - vector.LengthSquared, 0))).Normalised());
    }

    public override WorldTie<Pose3>? TieOf(Measurement prior, ImmutableArray<PlaneVertex> planes)
    {
        var ofTurn = new Symmetric6x6(default, prior.Information.As3x3.Scaled(0.25));
        return new(prior.Vertices[0], new(default, ValueOf(prior)), SymmetricMatrix.Of(ofTurn));
    }

    private static Rotation3 ValueOf(Measurement prior) => new(Point3.Of(prior.Values.AsSpan()[1..]), prior.Values[0]);

    private static ImmutableArray<double> NumbersOf(Rotation3 rotation)
    {
        var (x, y, z, w) = rotation.Positive;
        return [w, x, y, z];
    }
}
