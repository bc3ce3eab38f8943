namespace SlamBench.Formats;

/// <summary>
/// What the lines of a file said. They may come in any order, so nothing is made of them until all are in.
/// </summary>
internal sealed class GraphRecords(string name, ReadOptions options)
{
    public string Name => name;

    public ReadOptions Options => options;

    public PlanarRecords Planar { get; } = new();

    public SpatialRecords Spatial { get; } = new();

    public PoseTable Table { get; } = new(name, options.Columns);

    /// <summary>The layout that a comment of ours states.</summary>
    public NoiseFormat Declared { get; set; }

    public List<(VertexId Id, int Line)> Fixed { get; } = [];

    public UnknownLines Unknown { get; } = new(options.IgnoreUnknown || options.VerticesOnly);

    private int PoseCount =>
        Spatial.Vertices.Poses.Ids.Count + Planar.Vertices.Poses.Ids.Count + Planar.Truth.Poses.Ids.Count + Table.Count;

    public GraphFile Assemble()
    {
        List<string> warnings = Unknown.Warning is { } skipped ? [skipped] : [];
        if (Spatial.MeasurementCount > 0)
        {
            return AssembleSpatial(warnings);
        }

        if (Planar.MeasurementCount + PoseCount == 0)
        {
            var lacks = options.VerticesOnly
                ? "the file is empty of poses: it has no vertex lines"
                : "the file is empty of poses and measurements";
            throw InputException.In(name, warnings.Count > 0 ? $"{lacks}; {warnings[0]}" : lacks);
        }

        if (!options.VerticesOnly)
        {
            Table.AddTo(Planar.Vertices.Poses);
        }

        return Planar.MeasurementCount > 0 ? AssemblePlanar(warnings) : new(this, null, null, warnings);
    }

    private GraphFile AssembleSpatial(List<string> warnings)
    {
        if (Spatial.BadOffset is var (line, cause))
        {
            throw InputException.At(name, line, cause);
        }

        Spatial.ApplyOffsets(name);
        var assembled = new Assembler<Pose3, Point3, PoseEdge3, Sighting3>(this, Spatial).Assemble();
        return new(this, assembled, null, [.. warnings, .. assembled.Warnings]);
    }

    private GraphFile AssemblePlanar(List<string> warnings)
    {
        Planar.ApplyOffsets(name);
        if (Planar.OffsetWarning is { } offsets)
        {
            warnings.Add(offsets);
        }

        var noise = ChooseNoise();
        var assembled = new PlanarAssembler(this, noise?.Format ?? NoiseFormat.Information, isTrial: false).Assemble();
        warnings.AddRange(assembled.Warnings);
        if (noise?.Doubt is { } doubt)
        {
            warnings.Add($"{doubt}. The estimate does not depend on it, but chi2 and the covariances do");
        }

        return new(this, assembled, noise, warnings);
    }

    private NoiseChoice? ChooseNoise()
    {
        if (Planar.Noise.IsEmpty)
        {
            return null;
        }

        var stated = options.NoiseFormat != NoiseFormat.Auto ? options.NoiseFormat : Declared;
        return stated != NoiseFormat.Auto ? new(stated) : NoiseChoice.Of(
            Planar.Noise,
            read: format => (Dataset)new PlanarAssembler(this, format, isTrial: true).Assemble().Graph,
            ask: cause => InputException.At(name, Planar.FirstAmbiguousLine, cause));
    }
}
