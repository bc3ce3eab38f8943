using System.Collections.Immutable;

namespace SlamBench.Tests;

/// <summary>A small random graph with a few measurements of one row of the table, made with no knowledge of its kind.</summary>
internal sealed class KindWorld
{
    private const int Count = 4;

    public KindWorld(TaggedKind row, Random random)
    {
        if (row.Kind.Space.IsSpatial)
        {
            var (dataset, truth) = Worlds3.Mixed(random);
            (Graph, Truth) = (With(dataset.Graph, truth, row, random), truth);
        }
        else
        {
            var (dataset, truth) = Worlds.Mixed(random);
            (Graph, Truth) = (With(dataset.Graph, truth, row, random), truth);
        }
    }

    public FactorGraph Graph { get; }

    public IEstimate Truth { get; }

    /// <summary>The chi2 of the graph's other measurements at an estimate, in rising order.</summary>
    public static double[] OtherTerms(FactorGraph graph, IEstimate at) =>
        [.. graph.Terms(at).Skip(graph.Topology.EdgeAndSightingCount).Order()];

    /// <summary>A measurement's error and Jacobian, in the storage of a <see cref="Residual"/>.</summary>
    public static double[] Evaluate(Measurement measurement, IEstimate at)
    {
        var storage = new double[Residual.Capacity];
        if (at is IEstimate<Pose3, Point3> spatial)
        {
            MeasurementKind<Pose3, Point3>.Of(measurement).Evaluate(measurement, spatial.Values, new(storage));
        }
        else
        {
            var planar = (IEstimate<Pose2, Point2>)at;
            MeasurementKind<Pose2, Point2>.Of(measurement).Evaluate(measurement, planar.Values, new(storage));
        }

        return storage;
    }

    /// <summary>An estimate with one unknown of one vertex changed, as a solver's step would change it.</summary>
    public static IEstimate Stepped(IEstimate estimate, Vertex vertex, int unknown, double by)
    {
        var step = new double[Space.AxesInSpace];
        step[estimate.Space.Axes[unknown]] = by;
        var (position, rotation) = estimate.ValueOf(vertex);
        position += new Point3(step[0], step[1], step[2]);
        rotation = Rotation3.About(new(step[3], step[4], step[5])) * rotation;
        var all = estimate.InSpace;
        return estimate.Space.Project(new(
            all.PoseIds,
            vertex.IsPose ? all.Poses.SetItem(vertex.Index, new(position, rotation)) : all.Poses,
            all.LandmarkIds,
            vertex.IsPose ? all.Landmarks : all.Landmarks.SetItem(vertex.Index, position)));
    }

    private static FactorGraph<TPose, TPoint, TEdge, TSighting> With<TPose, TPoint, TEdge, TSighting>(
        FactorGraph<TPose, TPoint, TEdge, TSighting> graph, IEstimate<TPose, TPoint> truth, TaggedKind row, Random random)
        where TPose : struct
        where TPoint : struct
        where TEdge : struct, IPoseEdge<TEdge, TPose>
        where TSighting : struct, ISighting<TSighting, TPose, TPoint>
    {
        var kind = (MeasurementKind<TPose, TPoint>)row.Kind;
        var builder = graph.BuilderOf(graph.Parts);
        Plane[] planes = [Plane.Of(new(1, 2, 2), 30)];
        var at = truth.Values with { Planes = planes };
        for (var first = 1; first <= Count; first++)
        {
            // All zeros make no quaternion and no direction.
            var offset = new Pose3(Worlds3.Draw(random, 1), Rotation3.About(Worlds3.Draw(random, 1)));
            double[] numbers = [.. kind.Fields.Select(field => field is "qw" or "dx" or "dz" ? 1.0 : 0)];
            Measurement blank = new(
                kind,
                [.. kind.Vertices.Select((type, i) => new Vertex(type, type == VertexType.Plane ? 0 : first + i))],
                kind.Checked(row.Offset == OffsetUse.Applied ? [.. numbers[..row.ValueCount], .. offset.Numbers] : Seen(numbers)),
                Worlds3.Information(random, row.Size).Resized(kind.Size));
            double[] error = [.. Enumerable.Range(0, kind.Size).Select(_ => 0.05 * random.NextDouble())];
            var values = kind.Redrawn(blank, at, error).Select((value, i) => i < (row.Leading ?? int.MaxValue) ? value : 0);
            var ids = blank.Vertices.Select(vertex => vertex.IsPlane ? 777 : graph.Topology.IdOf(vertex));
            builder.Add(kind, [.. ids], [.. values], blank.Information);
        }

        if (kind.Vertices[^1] == VertexType.Plane)
        {
            builder.FixPlane(777, planes[0]);
        }

        return builder.Build(_ => graph.Space.Identity);

        ImmutableArray<double> Seen(double[] numbers) => kind is DirectionPrior or PlaneSighting
            ? [.. numbers.Select(number => number + 1)]
            : [.. numbers];
    }
}
