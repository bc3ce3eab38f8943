using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A known direction of the world, such as gravity, as a pose sees it. The error is Rᵀ direction − z, as in
/// hdl_graph_slam.
/// </summary>
internal sealed class DirectionPrior()
    : MeasurementKind<Pose3, Point3>(Space.Spatial, [VertexType.Pose], "dx dy dz x y z", size: 3)
{
    public static DirectionPrior Kind { get; } = new();

    public override bool IsLinearInPositions => true;

    /// <summary>Information on a turn about any axis but the direction, which a turn does not move.</summary>
    public static SymmetricMatrix TiltInformation(Point3 direction, double weight)
    {
        var tilts = weight * (Matrix3.Identity - Matrix3.Outer(direction, direction));
        return SymmetricMatrix.Of(new Symmetric6x6(default, tilts.AsSymmetric));
    }

    public override ImmutableArray<double> Checked(ImmutableArray<double> values)
    {
        var direction = Point3.Of(values.AsSpan()).Unit("the direction");
        var seen = Point3.Of(values.AsSpan()[3..]).Unit("the measured direction");
        return [direction.X, direction.Y, direction.Z, seen.X, seen.Y, seen.Z];
    }

    /// <summary>Two unit vectors can differ in only two ways.</summary>
    public override int RankOf(Measurement prior) => Math.Min(prior.Information.Rank, 2);

    public override void Evaluate(Measurement prior, VertexValues<Pose3, Point3> at, Residual residual)
    {
        var (direction, seen) = PartsOf(prior);
        var toPose = at.Poses[prior.First].Rotation.Inverse.Matrix;
        for (var axis = 0; axis < 3; axis++)
        {
            residual.Error[axis] = toPose[axis].Dot(direction) - seen[axis];
            residual.SetDerivatives(axis, 0, firstUnknown: 3, toPose[axis].Cross(direction));
        }
    }

    public override ImmutableArray<double> Redrawn(Measurement prior, VertexValues<Pose3, Point3> truth, double[] error)
    {
        var direction = PartsOf(prior).Direction;
        var actual = truth.Poses[prior.First].Rotation.Inverse * direction;

        // The noise, given that it has no part along the direction.
        var along = prior.Information.As3x3.Invertible.Inverse().Times(actual);
        var across = Point3.Of(error) - actual.Dot(Point3.Of(error)) / actual.Dot(along) * along;
        var seen = Rotation3.About(across.Cross(actual)) * actual;
        return Checked([direction.X, direction.Y, direction.Z, seen.X, seen.Y, seen.Z]);
    }

    public override WorldTie<Pose3>? TieOf(Measurement prior, ImmutableArray<PlaneVertex> planes)
    {
        var (direction, seen) = PartsOf(prior);
        var information = TiltInformation(direction, prior.Information.TraceOf(0, Size) / Size);
        return new(prior.Vertices[0], new(default, Rotation3.Between(seen, direction)), information);
    }

    private static (Point3 Direction, Point3 Seen) PartsOf(Measurement prior) =>
        (Point3.Of(prior.Values.AsSpan()), Point3.Of(prior.Values.AsSpan()[3..]));
}
