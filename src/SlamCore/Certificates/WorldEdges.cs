namespace SlamBench.Certificates;

/// <summary>The other measurements that the bound takes. The rest only add to chi2, and are left out.</summary>
internal static class WorldEdges
{
    /// <summary>Those that are a pose edge or a sighting from the world's origin.</summary>
    public static IEnumerable<WorldEdge<TPose>> Of<TPose, TPoint, TEdge, TSighting>(
        FactorGraph<TPose, TPoint, TEdge, TSighting> graph)
        where TPose : struct
        where TPoint : struct
        where TEdge : struct, IPoseEdge<TEdge, TPose>
        where TSighting : struct, ISighting<TSighting, TPose, TPoint> =>
        graph.Others.Select(other => MeasurementKind<TPose, TPoint>.Of(other).AsEdgeFromWorld(other))
            .OfType<WorldEdge<TPose>>();
}
