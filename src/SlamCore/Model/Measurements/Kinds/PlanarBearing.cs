using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>The direction of a landmark from a pose. As in g2o, the error is measured less predicted.</summary>
internal sealed class PlanarBearing()
    : MeasurementKind<Pose2, Point2>(Space.Planar, [VertexType.Pose, VertexType.Landmark], "angle", size: 1)
{
    public static PlanarBearing Kind { get; } = new();

    public override string Noun => "bearing";

    public override bool IsLinearInPositions => false;

    public override void Evaluate(Measurement bearing, VertexValues<Pose2, Point2> at, Residual residual)
    {
        var pose = at.Poses[bearing.First];
        var offset = at.Landmarks[bearing.Vertices[1].Index] - pose.Position;
        var (x, y) = offset == default ? default : 1 / offset.LengthSquared * offset.Perpendicular;
        residual.Error[0] = Angle.Wrap(bearing.Values[0] - Angle.Of(offset) + pose.Theta);
        residual.SetDerivatives(0, vertex: 0, firstUnknown: 0, new(x, y, 1));
        residual.SetDerivatives(0, vertex: 1, firstUnknown: 0, new(-x, -y, 0));
    }

    public override ImmutableArray<double> Redrawn(Measurement seen, VertexValues<Pose2, Point2> truth, double[] error)
    {
        var local = truth.Poses[seen.First].ToLocal(truth.Landmarks[seen.Vertices[1].Index]);
        return [Angle.Wrap(Angle.Of(local) + error[0])];
    }

    public override Point3 OffsetLike(Measurement bearing, Rotation3 first, Point3 any) =>
        first * Point3.Of(any.Length * Rotation2.FromAngle(bearing.Values[0]).Direction);
}
