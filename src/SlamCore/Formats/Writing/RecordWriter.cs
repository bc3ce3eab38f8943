namespace SlamBench.Formats;

/// <summary>The order of a graph file's lines, in either space. A subclass knows that space's tags.</summary>
internal abstract class RecordWriter<TPose, TPoint, TEdge, TSighting>(
    TextWriter output, GraphFormat format, WriteOptions options)
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    protected LineWriter Lines { get; } = new(output);

    protected WriteOptions Options => options;

    /// <summary>Whether it is the format of the paper's authors and of GTSAM.</summary>
    protected bool IsAuthorsFormat => format == GraphFormat.Graph;

    /// <summary>Returns the line of each of the graph's measurements.</summary>
    public List<int> Write(IEstimate<TPose, TPoint> vertices, FactorGraph? graph)
    {
        if (format == GraphFormat.Tum)
        {
            WriteTrajectory(vertices);
            return [];
        }

        // The authors' datasets give no landmark values. An estimate would lose its map without them.
        var withLandmarks = !IsAuthorsFormat || graph is null || !graph.Topology.FixedLandmarks.IsEmpty;
        WriteVertices(vertices, withLandmarks);
        WritePlanes(vertices, graph ?? options.PlanesOf);
        if (graph is null)
        {
            return [];
        }

        // GTSAM stops reading at a line that it does not know, so those come last.
        var lines = WriteMeasurements((FactorGraph<TPose, TPoint, TEdge, TSighting>)graph);
        WriteFixed(graph);
        Finish(graph);
        return lines;
    }

    /// <summary>x y z qx qy qz qw.</summary>
    protected abstract double[] InTumOrder(TPose pose);

    protected abstract void WritePose(VertexId id, TPose pose);

    protected abstract void WriteLandmark(VertexId id, TPoint landmark);

    /// <summary>With a third id, it is a switchable edge.</summary>
    protected abstract void WriteEdge(ReadOnlySpan<VertexId> ids, in TEdge edge);

    protected abstract void WriteSighting(VertexId pose, VertexId landmark, in TSighting sighting);

    protected abstract void Finish(FactorGraph graph);

    protected virtual void WriteOther(TaggedKind row, VertexId[] ids, Measurement other)
    {
        var noise = other.Information.Resized(row.Size).UpperTriangle();
        Lines.Write(row.Tag, ids, [.. other.Values[..row.ValueCount], .. noise]);
    }

    private void WritePlanes(IEstimate<TPose, TPoint> vertices, FactorGraph? graph)
    {
        const double Grey = 0.2;
        if (graph is { Topology.Planes: [_, ..] planes })
        {
            var values = PlaneVertex.Fit(graph, vertices.ArrangedFor(graph).InSpace.Poses.AsSpan());
            foreach (var (vertex, plane) in planes.Zip(values))
            {
                var (a, b, c) = plane.Normal;
                Lines.Write("VERTEX_PLANE", [vertex.Id], [a, b, c, plane.Offset, Grey, Grey, Grey]);
            }
        }
    }

    /// <summary>Defines a switch that is on, and returns its id.</summary>
    private VertexId WriteSwitch(IEnumerator<VertexId> unusedIds)
    {
        unusedIds.MoveNext();
        Lines.Write("VERTEX_SWITCH", [unusedIds.Current], [1]);
        Lines.Write("EDGE_SWITCH_PRIOR", [unusedIds.Current], [1, 1]);
        return unusedIds.Current;
    }

    /// <summary>In order of id, since tools take successive lines for successive moments.</summary>
    private void WriteTrajectory(IEstimate<TPose, TPoint> vertices)
    {
        foreach (var (id, pose) in vertices.PoseIds.Zip(vertices.Poses).OrderBy(pose => pose.First, VertexId.Order))
        {
            Lines.Write(null, [id], InTumOrder(pose));
        }
    }

    private void WriteVertices(IEstimate<TPose, TPoint> vertices, bool withLandmarks)
    {
        foreach (var (id, pose) in vertices.PoseIds.Zip(vertices.Poses))
        {
            WritePose(id, pose);
        }

        foreach (var (id, landmark) in withLandmarks ? vertices.LandmarkIds.Zip(vertices.Landmarks) : [])
        {
            WriteLandmark(id, landmark);
        }
    }

    private List<int> WriteMeasurements(FactorGraph<TPose, TPoint, TEdge, TSighting> graph)
    {
        var (poseIds, landmarkIds) = (graph.PoseIds, graph.LandmarkIds);
        var lines = new List<int>(graph.Topology.MeasurementCount);
        var hasSwitches = !options.DropsSwitches && !graph.Parts.Switchable.IsEmpty;
        var planeIds = graph.Topology.Planes.Select(plane => plane.Id);
        using var unusedIds = VertexId.Besides(poseIds.Concat(landmarkIds).Concat(planeIds)).GetEnumerator();
        foreach (var edge in graph.Parts.PoseEdges)
        {
            var (from, to) = (poseIds[edge.Observer], poseIds[edge.Target]);
            var isSwitchable = hasSwitches && graph.IsSwitchable(lines.Count);
            WriteEdge(isSwitchable ? [from, to, WriteSwitch(unusedIds)] : [from, to], edge);
            lines.Add(Lines.Count);
        }

        foreach (var sighting in graph.Parts.Sightings)
        {
            WriteSighting(poseIds[sighting.Observer], landmarkIds[sighting.Target], sighting);
            lines.Add(Lines.Count);
        }

        foreach (var other in graph.Others)
        {
            WriteOther(MeasurementKinds.RowOf(other), [.. other.Vertices.Select(graph.Topology.IdOf)], other);
            lines.Add(Lines.Count);
        }

        return lines;
    }

    private void WriteFixed(FactorGraph graph)
    {
        // The authors' format takes the first pose as fixed without saying so; g2o would choose a vertex of its own.
        if (IsAuthorsFormat && graph is { IsPlain: true, Topology: { FixedPoses: [0], FixedLandmarks.IsEmpty: true } })
        {
            return;
        }

        foreach (var held in graph.Held.Where(held => held.Directions is null))
        {
            Lines.Write("FIX", [graph.Topology.IdOf(held.Vertex)], []);
        }

        foreach (var plane in graph.Topology.Planes.Where(plane => plane.Fixed is not null))
        {
            Lines.Write("FIX", [plane.Id], []);
        }
    }
}
