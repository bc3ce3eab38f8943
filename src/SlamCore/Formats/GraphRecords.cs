namespace SlamBench.Formats;

/// <summary>What the lines of a file said. They may come in any order, so nothing is made of them until all are in.</summary>
internal sealed class GraphRecords(string name, ReadOptions options)
{
    public string Name => name;

    public ReadOptions Options => options;

    public List<EdgeLine> Edges { get; } = [];

    public List<SightingLine> Sightings { get; } = [];

    public List<PriorLine> Priors { get; } = [];

    public NoiseSurvey Noise { get; } = new();

    /// <summary>The layout that a comment of ours states.</summary>
    public NoiseFormat Declared { get; set; }

    public VertexTables Vertices { get; } = new();

    public VertexTables Truth { get; } = new();

    public SpatialRecords Spatial { get; } = new();

    public PoseTable Table { get; } = new(name, options.Columns);

    public VertexTable<Pose2> SensorOffsets { get; } = new("sensor offset");

    /// <summary>The sightings that are given in a sensor's frame, by their place in <see cref="Sightings"/>.</summary>
    public List<(int Sighting, VertexId Offset, bool G2oIgnoresIt)> OffsetUses { get; } = [];

    public List<(VertexId Id, int Line)> Fixed { get; } = [];

    public UnknownLines Unknown { get; } = new(options.IgnoreUnknown || options.VerticesOnly);

    public GraphFile Assemble()
    {
        List<string> warnings = Unknown.Warning is { } skipped ? [skipped] : [];
        if (Spatial.Edges.Count + Spatial.Sightings.Count > 0)
        {
            var inSpace = new DatasetAssembler3(this);
            return new(this, inSpace, null, [.. warnings, .. inSpace.Warnings]);
        }

        var measurements = Edges.Count + Sightings.Count + Priors.Count;
        if (measurements + Spatial.Poses.Ids.Count + Vertices.Poses.Ids.Count + Truth.Poses.Ids.Count + Table.Count == 0)
        {
            var lacks = options.VerticesOnly ? "the file is empty of poses: it has no vertex lines" : "the file is empty of poses and measurements";
            throw InputException.In(name, warnings.Count > 0 ? $"{lacks}; {warnings[0]}" : lacks);
        }

        if (!options.VerticesOnly)
        {
            Table.AddTo(Vertices.Poses);
        }

        if (measurements == 0)
        {
            return new(this, null, null, warnings);
        }

        ApplyOffsets(warnings);
        var noise = ChooseNoise();
        var assembler = new DatasetAssembler(this, noise?.Format ?? NoiseFormat.Information, isTrial: false);
        warnings.AddRange(assembler.Warnings);
        if (noise?.Doubt is { } doubt)
        {
            warnings.Add($"{doubt}. The estimate does not depend on it, but chi2 and the covariances do");
        }

        return new(this, assembler, noise, warnings);
    }

    private NoiseChoice? ChooseNoise() =>
        Noise.IsEmpty ? null
        : options.NoiseFormat != NoiseFormat.Auto ? new(options.NoiseFormat)
        : Declared != NoiseFormat.Auto ? new(Declared)
        : NoiseChoice.Of(Noise, format => new DatasetAssembler(this, format, isTrial: true).Dataset, AtFirstAmbiguousLine);

    private InputException AtFirstAmbiguousLine(string cause)
    {
        var lines = Edges.Where(edge => edge.IsAmbiguous).Select(edge => edge.Line).Concat(Sightings.Where(seen => seen.IsAmbiguous).Select(seen => seen.Line));
        return InputException.At(name, lines.Min(), cause);
    }

    private void ApplyOffsets(List<string> warnings)
    {
        var differsFromG2o = false;
        foreach (var (index, offset, g2oIgnoresIt) in OffsetUses)
        {
            var line = Sightings[index];
            var sensor = SensorOffsets.ValueOf(offset) ?? throw InputException.At(name, line.Line, $"no PARAMS_SE2OFFSET line defines sensor offset {offset}");
            var (position, information) = line.Values.Cartesian;
            Sightings[index] = line with { Values = new(0, 0, new RelativePosition(sensor.ToWorld(position), information.Rotated(sensor.Rotation))) };
            differsFromG2o |= g2oIgnoresIt && sensor != default;
        }

        if (differsFromG2o)
        {
            warnings.Add("the sensor offset of EDGE_SE2_POINTXY_OFFSET is applied; g2o's own error ignores it, so g2o's chi2 and estimate will differ");
        }
    }
}

/// <summary>A pose edge as written. Its numbers are information unless its tag is ambiguous.</summary>
internal readonly record struct EdgeLine(int Line, VertexId From, VertexId To, Pose2 Motion, Symmetric3x3 Numbers, bool IsAmbiguous);

/// <summary>A sighting as written. The indices in its values mean nothing.</summary>
internal readonly record struct SightingLine(int Line, VertexId Pose, VertexId Landmark, Sighting Values, bool IsAmbiguous = false);

internal sealed record PriorLine(int Line, VertexId Id, bool IsOfPose, Pose2 Value, Symmetric3x3 Information);
