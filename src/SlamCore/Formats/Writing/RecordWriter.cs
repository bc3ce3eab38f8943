namespace SlamBench.Formats;

/// <summary>The order of a graph file's lines, in either space. A subclass knows that space's tags.</summary>
internal abstract class RecordWriter<TPose, TPoint, TEdge, TSighting>(TextWriter output, GraphFormat format)
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    protected LineWriter Lines { get; } = new(output);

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
        if (graph is null)
        {
            return [];
        }

        // GTSAM stops reading at a line that it does not know, so those come last.
        var lines = WriteMeasurements((FactorGraph<TPose, TPoint, TEdge, TSighting>)graph);
        WriteFixed(graph);
        Finish();
        return lines;
    }

    /// <summary>x y z qx qy qz qw.</summary>
    protected abstract double[] InTumOrder(TPose pose);

    protected abstract void WritePose(VertexId id, TPose pose);

    protected abstract void WriteLandmark(VertexId id, TPoint landmark);

    protected abstract void WriteEdge(VertexId from, VertexId to, in TEdge edge);

    protected abstract void WriteSighting(VertexId pose, VertexId landmark, in TSighting sighting);

    protected virtual void Finish()
    {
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
        foreach (var edge in graph.Parts.PoseEdges)
        {
            WriteEdge(poseIds[edge.Observer], poseIds[edge.Target], edge);
            lines.Add(Lines.Count);
        }

        foreach (var sighting in graph.Parts.Sightings)
        {
            WriteSighting(poseIds[sighting.Observer], landmarkIds[sighting.Target], sighting);
            lines.Add(Lines.Count);
        }

        foreach (var other in graph.Others)
        {
            var row = MeasurementKinds.RowOf(other);
            var noise = other.Information.Resized(row.Size).UpperTriangle();
            var ids = other.Vertices.Select(graph.Topology.IdOf);
            Lines.Write(row.Tag, [.. ids], [.. other.Values[..row.ValueCount], .. noise]);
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
    }
}
