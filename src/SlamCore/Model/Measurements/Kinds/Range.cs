using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>The distance between two poses or landmarks. The error is the distance less the range.</summary>
internal sealed class Range<TPose, TPoint>(Space<TPose, TPoint> space, VertexType first, VertexType second)
    : MeasurementKind<TPose, TPoint>(space, [first, second], "range", size: 1)
    where TPose : struct
    where TPoint : struct
{
    public override string Noun => "range";

    public override bool IsLinearInPositions => false;

    private Space<TPose, TPoint> Algebra => (Space<TPose, TPoint>)Space;

    public override void Evaluate(Measurement range, VertexValues<TPose, TPoint> at, Residual residual)
    {
        var offset = Offset(range, at);
        var distance = offset.Length;

        // Where the two meet, any direction leads apart.
        var direction = distance > 0 ? 1 / distance * offset : new(1, 0, 0);
        residual.Error[0] = distance - range.Values[0];
        residual.SetDerivatives(0, vertex: 0, firstUnknown: 0, -direction);
        residual.SetDerivatives(0, vertex: 1, firstUnknown: 0, direction);
    }

    public override ImmutableArray<double> Redrawn(Measurement range, VertexValues<TPose, TPoint> truth, double[] error)
        => [Offset(range, truth).Length - error[0]];

    public override Point3 OffsetLike(Measurement range, Rotation3 first, Point3 any) =>
        range.Values[0] / any.Length * any;

    private Point3 Offset(Measurement range, VertexValues<TPose, TPoint> at) =>
        Algebra.PositionOf(range.Vertices[1], at) - Algebra.PositionOf(range.Vertices[0], at);
}

/// <summary>The kinds of range in one space.</summary>
internal sealed class Ranges<TPose, TPoint>(Space<TPose, TPoint> space)
    where TPose : struct
    where TPoint : struct
{
    public Range<TPose, TPoint> BetweenPoses { get; } = new(space, VertexType.Pose, VertexType.Pose);

    public Range<TPose, TPoint> ToLandmark { get; } = new(space, VertexType.Pose, VertexType.Landmark);

    public Range<TPose, TPoint> BetweenLandmarks { get; } = new(space, VertexType.Landmark, VertexType.Landmark);
}
