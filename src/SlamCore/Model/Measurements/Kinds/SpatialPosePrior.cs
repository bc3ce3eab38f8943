using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// The pose of a sensor on the robot in the world's frame, with g2o's error: the translation of Z⁻¹ X O and the vector
/// part of its quaternion. Its values are Z, and then the sensor's offset O.
/// </summary>
internal sealed class SpatialPosePrior()
    : MeasurementKind<Pose3, Point3>(Space.Spatial, [VertexType.Pose], "x y z qx qy qz qw x y z qx qy qz qw", size: 6)
{
    public const int PoseNumbers = 7;

    public static SpatialPosePrior Kind { get; } = new();

    public override bool IsLinearInPositions => true;

    public override ImmutableArray<double> Checked(ImmutableArray<double> values) =>
    [
        .. PoseEdge3.Checked(Pose3.Of(values.AsSpan()), "pose").Numbers,
        .. PoseEdge3.Checked(Pose3.Of(values.AsSpan()[PoseNumbers..]), "offset").Numbers,
    ];

    public override void Evaluate(Measurement prior, VertexValues<Pose3, Point3> at, Residual residual)
    {
        var (pose, value, offset) = (at.Poses[prior.First], ValueOf(prior), OffsetOf(prior));
        var lever = pose.Rotation * offset.Position;
        var toValue = value.Rotation.Inverse.Matrix;
        var turn = (value.Rotation.Inverse * pose.Rotation * offset.Rotation).Positive;
        var (shift, rate) = (toValue * (pose.Position - value.Position + lever), turn.VectorRate * toValue);
        for (var axis = 0; axis < 3; axis++)
        {
            (residual.Error[axis], residual.Error[3 + axis]) = (shift[axis], turn.Vector[axis]);
            residual.SetDerivatives(axis, 0, firstUnknown: 0, toValue[axis]);
            residual.SetDerivatives(axis, 0, firstUnknown: 3, lever.Cross(toValue[axis]));
            residual.SetDerivatives(3 + axis, 0, firstUnknown: 3, rate[axis]);
        }
    }

    public override ImmutableArray<double> Redrawn(Measurement prior, VertexValues<Pose3, Point3> truth, double[] error)
    {
        // The information is on the measured axes. One that says nothing of rotation keeps them.
        var sensor = truth.Poses[prior.First].Compose(OffsetOf(prior));
        var seen = SaysNothingOfRotation(prior) ? sensor with { Rotation = ValueOf(prior).Rotation } : sensor;
        return [.. PoseEdge3.Measure(seen, error).Numbers, .. OffsetOf(prior).Numbers];
    }

    public override WorldTie<Pose3>? TieOf(Measurement prior, ImmutableArray<PlaneVertex> planes)
    {
        var value = ValueOf(prior);
        var toValue = value.Rotation.Inverse.Matrix;
        var onWorldAxes = prior.Information.Through((i, j) => i / 3 != j / 3 ? 0 : toValue[i % 3][j % 3] / (1 + i / 3));
        var pose = SaysNothingOfRotation(prior) ? value : value.Compose(OffsetOf(prior).Inverse());
        return new(prior.Vertices[0], pose, onWorldAxes);
    }

    public override WorldEdge<Pose3>? AsEdgeFromWorld(Measurement prior) =>
        OffsetOf(prior) == Pose3.Identity ? new(prior.Vertices[0], ValueOf(prior), prior.Information) : null;

    private static Pose3 ValueOf(Measurement prior) => Pose3.Of(prior.Values.AsSpan());

    private static Pose3 OffsetOf(Measurement prior) => Pose3.Of(prior.Values.AsSpan()[PoseNumbers..]);

    private static bool SaysNothingOfRotation(Measurement prior) => prior.Information.IsZeroBeyond(3);
}
