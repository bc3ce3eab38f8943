using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>SE(3), where a pose is a position and a unit quaternion.</summary>
internal sealed class SpatialSpace : Space<Pose3, Point3, PoseEdge3, Sighting3>
{
    public override ImmutableArray<int> Axes { get; } = [0, 1, 2, 3, 4, 5];

    public override int PointSize => 3;

    /// <summary>Less than in the plane, since covariances are inverted in doubles only.</summary>
    public override double GaugeStiffness => 1e10;

    public override Pose3 Identity => Pose3.Identity;

    public override bool SortsAfterRedrawing => false;

    public override Pose3 PoseAt(Point3 point) => new(point, Rotation3.Identity);

    public override Pose3 Lift(Pose3 pose) => pose;

    public override Pose3 Project(Pose3 pose) => pose;

    public override Point3 Project(Point3 point) => point;

    public override Point3 PositionOf(Vertex vertex, VertexValues<Pose3, Point3> at) =>
        vertex.IsPose ? at.Poses[vertex.Index].Position : at.Landmarks[vertex.Index];

    public override VertexValues<Pose3, Point3> ValuesOf(IEstimate estimate, FactorGraph graph)
    {
        var values = base.ValuesOf(estimate, graph);
        return graph.Topology.Planes.IsEmpty ? values : values with { Planes = PlaneVertex.Fit(graph, values.Poses) };
    }

    public override IEstimate Project(Estimate3 values) => values;

    public override Measurement Hold(int pose, Pose3 value, SymmetricMatrix held) =>
        SpatialPoseHold.Of(pose, value, held, GaugeStiffness);

    public override IEstimate<Pose3, Point3> EstimateOf(
        ImmutableArray<VertexId> poseIds,
        ImmutableArray<Pose3> poses,
        ImmutableArray<VertexId> landmarkIds,
        ImmutableArray<Point3> landmarks) => new Estimate3(poseIds, poses, landmarkIds, landmarks);

    public override IEstimate<Pose3, Point3> Arrange(IEstimate estimate, Topology topology) =>
        ((Estimate3)estimate).ArrangedFor(topology.PoseIds, topology.LandmarkIds).Normalised();

    public override object FaceOf(SpatialGraph graph) => new Dataset3(graph);

    public override IEstimate DeadReckoningOf(FactorGraph graph) => DeadReckoning3.Of((Dataset3)graph);

    public override void WriteTerms(
        ReadOnlySpan<PoseEdge3> edges,
        ReadOnlySpan<Sighting3> sightings,
        VertexValues<Pose3, Point3> at,
        Span<double> terms)
    {
        var next = 0;
        foreach (ref readonly var edge in edges)
        {
            terms[next++] = edge.Cost(at.Poses[edge.From], at.Poses[edge.To]);
        }

        foreach (ref readonly var sighting in sightings)
        {
            terms[next++] = sighting.Cost(at.Poses[sighting.Pose], at.Landmarks[sighting.Landmark]);
        }
    }
}
