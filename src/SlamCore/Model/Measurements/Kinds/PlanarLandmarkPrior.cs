using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>A planar landmark in the world's frame.</summary>
internal sealed class PlanarLandmarkPrior()
    : MeasurementKind<Pose2, Point2>(Space.Planar, [VertexType.Landmark], "x y", size: 2)
{
    public static PlanarLandmarkPrior Kind { get; } = new();

    public override bool IsLinearInPositions => true;

    public static Point2 ValueOf(Measurement prior) => new(prior.Values[0], prior.Values[1]);

    public override void Evaluate(Measurement prior, VertexValues<Pose2, Point2> at, Residual residual)
    {
        var error = at.Landmarks[prior.First] - ValueOf(prior);
        residual.SetDifference(error.X, error.Y);
    }

    public override ImmutableArray<double> Redrawn(Measurement prior, VertexValues<Pose2, Point2> truth, double[] error)
    {
        var landmark = truth.Landmarks[prior.First];
        return [landmark.X + error[0], landmark.Y + error[1]];
    }

    public override WorldTie<Pose2>? TieOf(Measurement prior, ImmutableArray<PlaneVertex> planes) =>
        new(prior.Vertices[0], new(ValueOf(prior), 0), prior.Information.Resized(3));

    public override WorldEdge<Pose2>? AsEdgeFromWorld(Measurement prior) =>
        new(prior.Vertices[0], new(ValueOf(prior), 0), prior.Information);
}
