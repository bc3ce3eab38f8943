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
}

/// <summary>Writes graph files. Numbers have all the digits that it takes to read them back exactly.</summary>
public static class GraphWriter
{
    /// <summary>Writes vertices and, if a dataset is given, its measurements.</summary>
    public static void Write(TextWriter output, GraphFormat format, Estimate vertices, Dataset? dataset = null) =>
        WriteAny(output, format, vertices, dataset?.Graph);

    /// <summary>Returns the line of each of the graph's measurements.</summary>
    internal static List<int> WriteAny(
        TextWriter output, GraphFormat format, IEstimate vertices, FactorGraph? graph = null, bool isTruth = false) =>
        vertices is Estimate3 spatial
            ? new SpatialWriter(output, format).Write(spatial, graph)
            : new PlanarWriter(output, format, isTruth).Write((Estimate)vertices, graph);

    internal static void WriteTruth(TextWriter output, GraphFormat format, IEstimate truth) =>
        WriteAny(output, format, truth, isTruth: true);
}
