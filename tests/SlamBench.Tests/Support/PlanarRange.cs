using System.Collections.Immutable;

namespace SlamBench.Tests;

/// <summary>The distance from a pose to a landmark: a kind that joins two vertices and is not linear in their positions.</summary>
internal sealed class PlanarRange()
    : MeasurementKind<Pose2, Point2>(Space.Planar, [VertexType.Pose, VertexType.Landmark], "range", size: 1)
{
    public static PlanarRange Kind { get; } = new();

    public override bool IsLinearInPositions => false;

    public override void Evaluate(Measurement range, VertexValues<Pose2, Point2> at, Residual residual)
    {
        var offset = Offset(range, at);
        var direction = Point3.Of(1 / offset.Length * offset);
        residual.Error[0] = offset.Length - range.Values[0];
        residual.SetDerivatives(row: 0, vertex: 0, firstUnknown: 0, -direction);
        residual.SetDerivatives(row: 0, vertex: 1, firstUnknown: 0, direction);
    }

    public override ImmutableArray<double> Redrawn(Measurement range, VertexValues<Pose2, Point2> truth, double[] error) =>
        [Offset(range, truth).Length - error[0]];

    private static Point2 Offset(Measurement range, VertexValues<Pose2, Point2> at) =>
        at.Landmarks[range.Vertices[1].Index] - at.Poses[range.First].Position;
}
