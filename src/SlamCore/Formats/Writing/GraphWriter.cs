namespace SlamBench.Formats;

/// <summary>A file format that can be written.</summary>
public enum GraphFormat
{
    /// <summary>g2o. A range-bearing sighting becomes its smooth Cartesian form, which keeps chi2.</summary>
    G2o,

    /// <summary>
    /// The format of the paper's authors and of GTSAM:
    /// <c>VERTEX2</c>, <c>EDGE2</c> with covariance, <c>BR</c> and <c>LANDMARK</c>.
    /// </summary>
    Graph,

    /// <summary>
    /// A TUM trajectory, with each pose's id as its timestamp. It holds no landmarks and no measurements.
    /// </summary>
    Tum,

    /// <summary>
    /// PyFactorGraph's, as CORA reads it: pose edges, sightings, priors and ranges, all with covariances. Its vertex
    /// lines are read back as the truth. An id that is no name gets the letter A, or L for a landmark.
    /// </summary>
    PyFg,
}

/// <summary>What a writer needs besides the vertices and the measurements.</summary>
internal sealed record WriteOptions
{
    /// <summary>Whether the vertices are ground truth, which has tags of its own in the authors' format.</summary>
    public bool IsTruth { get; init; }

    public RotationError RotationError { get; init; }

    /// <summary>Whether switchable edges are written as plain ones, which is all that g2o itself can read.</summary>
    public bool DropsSwitches { get; init; }

    /// <summary>The graph whose planes go with an estimate that is written without measurements.</summary>
    public FactorGraph? PlanesOf { get; init; }

    /// <inheritdoc cref="PyFgRecords.Times"/>
    public IReadOnlyDictionary<(VertexId, VertexId?), double>? Times { get; init; }
}

/// <summary>Writes graph files. Numbers have all the digits that it takes to read them back exactly.</summary>
public static class GraphWriter
{
    /// <summary>Writes vertices and, if a dataset is given, its measurements.</summary>
    public static void Write(TextWriter output, GraphFormat format, Estimate vertices, Dataset? dataset = null) =>
        WriteAny(output, format, vertices, dataset?.Graph);

    /// <summary>Returns the line of each of the graph's measurements.</summary>
    internal static List<int> WriteAny(
        TextWriter output, GraphFormat format, IEstimate vertices, FactorGraph? graph = null, WriteOptions? options = null)
    {
        options ??= new();
        if (format == GraphFormat.PyFg)
        {
            return new PyFgWriter(output, options).Write(vertices, graph);
        }

        return vertices is Estimate3 spatial
            ? new SpatialWriter(output, format, options).Write(spatial, graph)
            : new PlanarWriter(output, format, options).Write((Estimate)vertices, graph);
    }

    internal static void WriteTruth(TextWriter output, GraphFormat format, IEstimate truth) =>
        WriteAny(output, format, truth, options: new() { IsTruth = true });
}
