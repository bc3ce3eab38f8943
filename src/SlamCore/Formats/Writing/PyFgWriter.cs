namespace SlamBench.Formats;

/// <summary>PyFactorGraph's format, in either space: see <see cref="PyFgRecords"/>.</summary>
internal sealed class PyFgWriter(TextWriter output, WriteOptions options)
{
    private readonly LineWriter lines = new(output);

    /// <summary>A pose that has no time gets its place in the estimate.</summary>
    private readonly Dictionary<VertexId, double> poseTimes = [];

    /// <summary>Returns the line of each of the graph's measurements.</summary>
    /// <exception cref="InputException">The format has no place for some id or measurement.</exception>
    public List<int> Write(IEstimate vertices, FactorGraph? graph)
    {
        RequireDistinctNames(vertices);
        var isSpatial = vertices.Space.IsSpatial;
        foreach (var (index, id) in vertices.PoseIds.Index())
        {
            poseTimes[id] = options.Times?.GetValueOrDefault((id, null), index) ?? index;
            var tag =
                FormattableString.Invariant($"{(isSpatial ? "VERTEX_SE3:QUAT" : "VERTEX_SE2")} {poseTimes[id]:R}");
            lines.Write($"{tag} {NameOf(id, isPose: true)}", [], NumbersOf(vertices, index));
        }

        foreach (var (index, id) in vertices.LandmarkIds.Index())
        {
            var position = vertices.ValueOf(Vertex.Landmark(index)).Numbers[..vertices.Space.PointSize];
            lines.Write($"{(isSpatial ? "VERTEX_XYZ" : "VERTEX_XY")} {NameOf(id, isPose: false)}", [], position);
        }

        return graph is null ? [] : WriteMeasurements(graph);
    }

    private static VertexId NameOf(VertexId id, bool isPose) => id.WithName(isPose ? 'A' : 'L')
        ?? throw new InputException($"PyFG has no name for id {id}: its names are a letter and a number from 0 up");

    private static void RequireDistinctNames(IEstimate vertices)
    {
        var names = vertices.PoseIds.Select(id => NameOf(id, isPose: true))
            .Concat(vertices.LandmarkIds.Select(id => NameOf(id, isPose: false)));
        foreach (var (name, _) in names.CountBy(name => name).Where(count => count.Value > 1).Take(1))
        {
            throw new InputException($"two vertices would both be {name} in PyFG");
        }
    }

    private static double[] NumbersOf(IEstimate vertices, int pose) => vertices is Estimate planar
        ? [planar.Poses[pose].X, planar.Poses[pose].Y, planar.Poses[pose].Theta]
        : vertices.ValueOf(Vertex.Pose(pose)).Numbers;

    private static (string Tag, double[] Values) RecordOf(Measurement other) => other.Kind switch
    {
        Range<Pose2, Point2> or Range<Pose3, Point3> => ("EDGE_RANGE", [.. other.Values]),
        PlanarPosePrior => ("VERTEX_SE2:PRIOR", [.. other.Values]),
        PlanarLandmarkPrior => ("VERTEX_XY:PRIOR", [.. other.Values]),
        SpatialPositionPrior { Vertices: [VertexType.Landmark] } => ("VERTEX_XYZ:PRIOR", [.. other.Values]),
        SpatialPosePrior when other.Kind.IsEdgeFromWorld(other) =>
            ("VERTEX_SE3:QUAT:PRIOR", [.. other.Values[..SpatialPosePrior.PoseNumbers]]),
        _ => throw new InputException(
            $"PyFG has no record for the {other.Kind.Noun}s of {MeasurementKinds.RowOf(other).Tag}; use .g2o"),
    };

    private List<int> WriteMeasurements(FactorGraph graph)
    {
        var topology = graph.Topology;
        List<int> written = [];
        foreach (var (index, information) in graph.Informations.Index())
        {
            var (tag, values) = RecordAt(graph, index);
            var stated = information.Size == Space.AxesInSpace ? SpatialNoise.ToWholeAngle(information) : information;
            var covariance = stated.Inverse() ?? throw new InputException(
                "PyFG holds covariances, and singular information, such as a GPS fix's, has none; use .g2o");
            var ends = topology.VerticesOf(index);
            var names = string.Join(' ', ends.Select(end => NameOf(topology.IdOf(end), end.IsPose)));
            var start = FormattableString.Invariant($"{tag} {TimeOf(topology, ends):R} {names}");
            lines.Write(start, [], [.. values, .. covariance.UpperTriangle()]);
            written.Add(lines.Count);
        }

        return written;
    }

    private static (string Tag, double[] Values) RecordAt(FactorGraph graph, int index)
    {
        var topology = graph.Topology;
        if (index >= topology.EdgeAndSightingCount)
        {
            return RecordOf(graph.Others[index - topology.EdgeAndSightingCount]);
        }

        if (index >= topology.PoseEdges.Length)
        {
            var (x, y, z) = graph.SightingAt(index - topology.PoseEdges.Length).Position;
            return graph.IsSpatial ? ("EDGE_SE3_XYZ", [x, y, z]) : ("EDGE_SE2_XY", [x, y]);
        }

        return graph.Face is Dataset planar && planar.PoseEdges[index].Motion is var motion
            ? ("EDGE_SE2", [motion.X, motion.Y, motion.Theta])
            : ("EDGE_SE3:QUAT", graph.MotionOf(index).Numbers);
    }

    /// <summary>The time that it was read with, or else that of its latest pose.</summary>
    private double TimeOf(Topology topology, IReadOnlyList<Vertex> ends)
    {
        var ofPoses = ends.Where(end => end.IsPose).Select(end => poseTimes[topology.IdOf(end)]).DefaultIfEmpty().Max();
        return options.Times?.GetValueOrDefault((topology.IdOf(ends[0]), topology.IdOf(ends[^1])), ofPoses) ?? ofPoses;
    }
}
