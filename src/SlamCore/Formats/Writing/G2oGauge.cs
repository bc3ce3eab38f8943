namespace SlamBench.Formats;

/// <summary>
/// g2o's program fixes a pose of its own choice unless some pose is fixed or has a prior on all of it. Where position
/// priors or fixed landmarks place the graph, that makes it another problem. A prior with no information stops it.
/// </summary>
internal static class G2oGauge
{
    public static bool WouldPinAPose(FactorGraph graph) =>
        graph.Topology.FixedPoses.IsEmpty && !graph.Others.Any(other => IsFullPosePrior(other, graph));

    /// <summary>
    /// The line, to go after the measurements. In 3D it names the sensor offset that the writer defines.
    /// </summary>
    public static string EmptyPrior(FactorGraph dataset) => dataset.IsSpatial
        ? $"EDGE_SE3_PRIOR {dataset.PoseIds[0]} 0 0 0 0 0 0 0 1{Zeros(21)}"
        : $"EDGE_PRIOR_SE2 {dataset.PoseIds[0]} 0 0 0{Zeros(6)}";

    private static bool IsFullPosePrior(Measurement measurement, FactorGraph graph) =>
        measurement.Vertices is [{ IsPose: true }] && MeasurementKinds.RowOf(measurement).Size == graph.PoseSize;

    private static string Zeros(int count) => string.Concat(Enumerable.Repeat(" 0", count));
}
