using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>SE(2), where a pose is x, y and a heading.</summary>
internal sealed class PlanarSpace : Space<Pose2, Point2, PoseEdge, Sighting>
{
    public override ImmutableArray<int> Axes { get; } = [0, 1, 5];

    public override int PointSize => 2;

    public override double GaugeStiffness => 1e12;

    public override Pose2 Identity => default;

    public override bool SortsAfterRedrawing => true;

    public override Pose2 PoseAt(Point2 point) => new(point, 0);

    public override Pose3 Lift(Pose2 pose) => Pose3.Of(pose);

    public override Pose2 Project(Pose3 pose) => pose.FromAbove;

    public override Point2 Project(Point3 point) => point.XY;

    public override Point3 PositionOf(Vertex vertex, VertexValues<Pose2, Point2> at) =>
        Point3.Of(vertex.IsPose ? at.Poses[vertex.Index].Position : at.Landmarks[vertex.Index]);

    public override IEstimate Project(Estimate3 values) => ((IEstimate)values).FromAbove;

    public override Measurement Hold(int pose, Pose2 value, SymmetricMatrix held)
    {
        var onOwnAxes = held.As3x3.Scaled(GaugeStiffness).Rotated(value.Rotation.Inverse);
        var information = SymmetricMatrix.Of(onOwnAxes);
        return new(PlanarPosePrior.Kind, [Vertex.Pose(pose)], [value.X, value.Y, value.Theta], information);
    }

    public override IEstimate<Pose2, Point2> EstimateOf(
        ImmutableArray<VertexId> poseIds,
        ImmutableArray<Pose2> poses,
        ImmutableArray<VertexId> landmarkIds,
        ImmutableArray<Point2> landmarks) => new Estimate(poseIds, poses, landmarkIds, landmarks);

    public override IEstimate<Pose2, Point2> Arrange(IEstimate estimate, Topology topology) =>
        ((Estimate)estimate).ArrangedFor(topology.PoseIds, topology.LandmarkIds);

    public override object FaceOf(PlanarGraph graph) => new Dataset(graph);

    public override IEstimate DeadReckoningOf(FactorGraph graph) => DeadReckoning.Of((Dataset)graph);

    public override void WriteTerms(
        ReadOnlySpan<PoseEdge> edges,
        ReadOnlySpan<Sighting> sightings,
        VertexValues<Pose2, Point2> at,
        Span<double> terms)
    {
        using var scope = Workspace.Open();
        var rotations = Workspace.Take<Rotation2>(at.Poses.Length);
        Rotation2Wide.OfPoses(at.Poses, rotations.Span);
        WriteEdgeTerms(edges, at.Poses, rotations, terms);
        WriteSightingTerms(sightings, at, rotations, terms[edges.Length..]);
    }

    private static void WriteEdgeTerms(
        ReadOnlySpan<PoseEdge> all, ReadOnlySpan<Pose2> poses, Buffer<Rotation2> rotations, Span<double> terms)
    {
        for (var first = 0; first < all.Length; first += Wide.Count)
        {
            var edges = new PoseEdgeWide(all, first);
            var (a, b, c, d) = Wide.Indices(first, all.Length);
            var costs = edges.Cost(poses, rotations, ElementaryWide.SinCos(edges.Turn));
            (terms[a], terms[b], terms[c], terms[d]) = (costs[0], costs[1], costs[2], costs[3]);
        }
    }

    private static void WriteSightingTerms(
        ReadOnlySpan<Sighting> all, VertexValues<Pose2, Point2> values, Buffer<Rotation2> rotations, Span<double> terms)
    {
        var poses = values.Poses;
        var points = values.Landmarks;
        for (var first = 0; first < all.Length; first += Wide.Count)
        {
            var at = Wide.Indices(first, all.Length);
            ref readonly Sighting a = ref all[at.A], b = ref all[at.B], c = ref all[at.C], d = ref all[at.D];
            var headings = Pairs.Gather(rotations[a.Pose], rotations[b.Pose], rotations[c.Pose], rotations[d.Pose]);
            var observers = Pairs.Gather(poses[a.Pose], poses[b.Pose], poses[c.Pose], poses[d.Pose]);
            var targets = Pairs.Gather(points[a.Landmark], points[b.Landmark], points[c.Landmark], points[d.Landmark]);
            var costs = RelativePositionWide.Of(a, b, c, d).Cost(new(headings), targets - observers);
            (terms[at.A], terms[at.B], terms[at.C], terms[at.D]) = (costs[0], costs[1], costs[2], costs[3]);
        }
    }
}
