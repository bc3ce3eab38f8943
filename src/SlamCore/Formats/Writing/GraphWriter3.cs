namespace SlamBench.Formats;

/// <summary><see cref="GraphWriter"/> in space.</summary>
public static class GraphWriter3
{
    /// <summary>
    /// Writes vertices and, if a dataset is given, its measurements. Sightings are written in their pose's own frame.
    /// </summary>
    /// <exception cref="InputException">The format is <see cref="GraphFormat.Graph"/>, which is planar.</exception>
    public static void Write(TextWriter output, GraphFormat format, Estimate3 vertices, Dataset3? dataset = null) =>
        GraphWriter.WriteAny(output, format, vertices, dataset?.Graph);

    /// <summary>Writes g2o's format with the information stated on another error, as GTSAM needs it.</summary>
    public static void WriteG2o(TextWriter output, Estimate3 vertices, Dataset3 dataset, RotationError rotationError) =>
        GraphWriter.WriteAny(output, GraphFormat.G2o, vertices, dataset.Graph, new() { RotationError = rotationError });
}
