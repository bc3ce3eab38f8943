namespace SlamBench.Formats;

/// <summary>
/// What the lines of a file said. They may come in any order, so nothing is made of them until all are in.
/// </summary>
internal sealed class GraphRecords(string name, ReadOptions options)
{
    public string Name => name;

    public ReadOptions Options => options;

    public PlanarRecords Planar { get; } = new(options);

    public SpatialRecords Spatial { get; } = new(options);

    public PyFgRecords PyFg => field ??= new(Planar, Spatial);

    public PoseTable Table { get; } = new(name, options.Columns);

    /// <summary>The layout that a comment of ours states.</summary>
    public NoiseFormat Declared { get; set; }

    /// <summary>Likewise.</summary>
    public RotationError DeclaredRotationError { get; set; }

    public RotationError RotationError => options.RotationError ?? DeclaredRotationError;

    public List<(VertexId Id, int Line)> Fixed { get; } = [];

    public UnknownLines Unknown { get; } = new(options.IgnoreUnknown || options.VerticesOnly);

    private int PoseCount => Spatial.PoseLineCount + Planar.PoseLineCount + Table.Count;

    public GraphFile Assemble()
    {
        List<string> warnings = Unknown.Warning is { } skipped ? [skipped] : [];
        if (Spatial.First is null)
        {
            PyFg.AddRangesTo(Planar);
        }
        else
        {
            PyFg.AddRangesTo(Spatial);
        }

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

        if (DeclaredRotationError == RotationError.Whole && RotationError != RotationError.Whole)
        {
            warnings.Add("a comment says that its information is on whole angles, but it is read on half angles");
        }

        Spatial.ApplyOffsets(name);
        var noise = Spatial.EulerNoise.Count == 0 ? null : StatedNoise(declared: NoiseFormat.Auto) ?? NoiseChoice.Of(
            SpatialNoise.Plausible(Spatial.EulerNoise),
            Spatial.UsualNoise,
            read: format => new SpatialAssembler(this, format, isTrial: true).Assemble().Graph,
            ask: question => InputException.At(name, Spatial.FirstAmbiguousLine, question));
        var assembled = new SpatialAssembler(this, noise?.Format ?? NoiseFormat.Information, isTrial: false).Assemble();
        return FileOf(
            assembled, noise is null ? null : noise with { IsSpatial = true }, [.. warnings, Spatial.OffsetWarning]);
    }

    private GraphFile AssemblePlanar(List<string> warnings)
    {
        Planar.ApplyOffsets(name);
        var noise = Planar.Noise.IsEmpty ? null : StatedNoise(Declared) ?? NoiseChoice.Of(
            Planar.Noise.Plausible(),
            Planar.Noise.Usual,
            read: format => new PlanarAssembler(this, format, isTrial: true).Assemble().Graph,
            ask: question => InputException.At(name, Planar.FirstAmbiguousLine, question));
        var assembled = new PlanarAssembler(this, noise?.Format ?? NoiseFormat.Information, isTrial: false).Assemble();
        return FileOf(assembled, noise, [.. warnings, Planar.OffsetWarning]);
    }

    private NoiseChoice? StatedNoise(NoiseFormat declared)
    {
        var stated = options.NoiseFormat != NoiseFormat.Auto ? options.NoiseFormat : declared;
        return stated == NoiseFormat.Auto ? null : new(stated);
    }

    private GraphFile FileOf(Assembled assembled, NoiseChoice? noise, string?[] warnings)
    {
        string[] doubts = noise?.Doubt is { } doubt
            ? [$"{doubt}. The estimate does not depend on it, but chi2 and the covariances do"]
            : [];
        return new(this, assembled, noise, [.. warnings.OfType<string>(), .. assembled.Warnings, .. doubts]);
    }
}
