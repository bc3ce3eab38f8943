using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A planar pose in the world's frame, with g2o's error Z⁻¹ X. A GPS fix has no information on the heading.
/// </summary>
internal sealed class PlanarPosePrior()
    : MeasurementKind<Pose2, Point2>(Space.Planar, [VertexType.Pose], "x y theta", size: 3)
{
    public static PlanarPosePrior Kind { get; } = new();

    public override bool IsLinearInPositions => true;

    public static Pose2 ValueOf(Measurement prior) => new(prior.Values[0], prior.Values[1], prior.Values[2]);

    /// <summary>On the world's axes the error is a plain difference.</summary>
    public override SymmetricMatrix WeightOf(Measurement prior) =>
        SymmetricMatrix.Of(prior.Information.As3x3.Rotated(ValueOf(prior).Rotation));

    public override void Evaluate(Measurement prior, VertexValues<Pose2, Point2> at, Residual residual)
    {
        var pose = at.Poses[prior.First];
        var value = ValueOf(prior);
        residual.SetDifference(pose.X - value.X, pose.Y - value.Y, Angle.Wrap(pose.Theta - value.Theta));
    }

    public override ImmutableArray<double> Redrawn(Measurement prior, VertexValues<Pose2, Point2> truth, double[] error)
    {
        var (x, y, theta) = PoseEdge.Measure(truth.Poses[prior.First], ValueOf(prior), prior.Information.As3x3, error);
        return [x, y, theta];
    }

    public override WorldTie<Pose2>? TieOf(Measurement prior, ImmutableArray<PlaneVertex> planes) =>
        new(prior.Vertices[0], ValueOf(prior), prior.Weight);

    public override WorldEdge<Pose2>? AsEdgeFromWorld(Measurement prior) =>
        new(prior.Vertices[0], ValueOf(prior), prior.Information);
}
