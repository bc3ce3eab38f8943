using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>The position of a pose or a landmark in the world's frame, as GPS or a survey gives it.</summary>
internal sealed class SpatialPositionPrior(VertexType type)
    : MeasurementKind<Pose3, Point3>(Space.Spatial, [type], "x y z", size: 3)
{
    public static SpatialPositionPrior OfPose { get; } = new(VertexType.Pose);

    public static SpatialPositionPrior OfLandmark { get; } = new(VertexType.Landmark);

    public override bool IsLinearInPositions => true;

    public override void Evaluate(Measurement prior, VertexValues<Pose3, Point3> at, Residual residual)
    {
        var (x, y, z) = Space.Spatial.PositionOf(prior.Vertices[0], at) - ValueOf(prior).Position;
        residual.SetDifference(x, y, z);
    }

    public override ImmutableArray<double> Redrawn(Measurement prior, VertexValues<Pose3, Point3> truth, double[] error)
    {
        var (x, y, z) = Space.Spatial.PositionOf(prior.Vertices[0], truth) - Point3.Of(error);
        return [x, y, z];
    }

    public override WorldTie<Pose3>? TieOf(Measurement prior, ImmutableArray<PlaneVertex> planes) =>
        new(prior.Vertices[0], ValueOf(prior), prior.Information.Resized(Space.PoseSize));

    public override WorldEdge<Pose3>? AsEdgeFromWorld(Measurement prior) =>
        new(prior.Vertices[0], ValueOf(prior), prior.Information.Resized(Space.SizeOf(prior.Vertices[0].Type)));

    private static Pose3 ValueOf(Measurement prior) => new(Point3.Of(prior.Values.AsSpan()), Rotation3.Identity);
}
