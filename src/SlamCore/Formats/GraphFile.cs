namespace SlamBench.Formats;

/// <summary>
/// The contents of a planar g2o, TORO, GTSAM or TUM file, recognised by content. It may be gzipped, and in UTF-8
/// or UTF-16. Bad input throws an <see cref="InputException"/> that names file, line and cause.
/// </summary>
public sealed class GraphFile
{
    private readonly Lazy<Estimate?> vertices, truth;

    internal GraphFile(string name, Dataset? dataset, GraphRecords records, NoiseFormat? noiseFormat, IReadOnlyList<string> warnings)
    {
        (Name, Dataset, NoiseFormat, Warnings) = (name, dataset, noiseFormat, warnings);
        (vertices, truth) = (new(records.Vertices.ToEstimate), new(records.Truth.ToEstimate));
    }

    /// <summary>The measurements; null if the file has none.</summary>
    public Dataset? Dataset { get; }

    /// <summary>The vertex lines; null if there are none. Solvers never see them, except the values of fixed vertices.</summary>
    public Estimate? Vertices => vertices.Value;

    /// <summary>The <c>TRUEVERTEX2</c> and <c>TRUELANDMARK</c> lines; null if there are none.</summary>
    public Estimate? Truth => truth.Value;

    /// <summary>The layout in which <c>EDGE2</c> lines were read; null if there are none.</summary>
    public NoiseFormat? NoiseFormat { get; }

    /// <summary>What was skipped or is doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal string Name { get; }

    /// <summary>Reads a file.</summary>
    public static GraphFile Read(string path, ReadOptions? options = null)
    {
        using var file = TextInput.OpenFile(path);
        return FromStream(file, path, options);
    }

    /// <summary>Reads a stream to its end, calling it <paramref name="name"/> in errors.</summary>
    public static GraphFile FromStream(Stream stream, string name, ReadOptions? options = null) =>
        new GraphParser(name, options ?? new()).Parse(stream).Assemble();

    /// <summary>The measurements, which the file must have.</summary>
    public Dataset RequireDataset() => Dataset ?? throw InputException.In(Name, "the file has vertices but no measurements");
}
