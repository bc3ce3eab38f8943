namespace SlamBench.Model;

/// <summary>
/// Holds as much of each piece's first pose as the measurements leave free, and no more: all of it where nothing places
/// the graph, its orientation where one point is known, its position where only orientations are.
/// </summary>
internal static class Gauge
{
    /// <param name="graph">With no gauge holds yet.</param>
    /// <param name="valueOf">Where a pose is held, if it must be.</param>
    /// <exception cref="InputException">There are several pieces, and nothing says where one of them lies.</exception>
    public static FactorGraph<TPose, TPoint, TEdge, TSighting> Hold<TPose, TPoint, TEdge, TSighting>(
        FactorGraph<TPose, TPoint, TEdge, TSighting> graph, Func<VertexId, TPose> valueOf)
        where TPose : struct
        where TPoint : struct
        where TEdge : struct, IPoseEdge<TEdge, TPose>
        where TSighting : struct, ISighting<TSighting, TPose, TPoint>
    {
        var space = graph.Space;
        var parts = graph.Parts;
        var pieces = new Pieces(graph.Topology);
        var hasPriors = parts.Others.Any(
            other => MeasurementKind<TPose, TPoint>.Of(other).TieOf(other, parts.Planes) is not null);
        if (pieces.Count == 1 && !hasPriors && !parts.FixedPoses.IsEmpty)
        {
            return graph;
        }

        if (pieces.Count == 1 && !hasPriors && parts.FixedLandmarks.IsEmpty)
        {
            return graph.With(parts with { FixedPoses = [(0, valueOf(parts.PoseIds[0]))] });
        }

        var ties = graph.Ties.ToLookup(tie => pieces.Of(tie.Vertex));
        SymmetricMatrix[] free = [.. pieces.FirstPoses.Select((_, piece) => FreeMotions.Of(space, [.. ties[piece]]))];
        var adrift = Array.FindLastIndex(free, directions => directions.TraceOf(0, space.PointSize) > 0);
        if (pieces.Count > 1 && adrift >= 0)
        {
            throw Disconnected(graph.Topology, pieces, adrift);
        }

        var holds = pieces.FirstPoses.Zip(free)
            .Where(piece => !piece.Second.IsZero && piece.First < parts.PoseIds.Length)
            .Select(piece => new GaugeHold<TPose>(piece.First, valueOf(parts.PoseIds[piece.First]), piece.Second));
        return graph.With(parts with { GaugeHolds = [.. holds], IsPlain = false });
    }

    private static InputException Disconnected(Topology topology, Pieces pieces, int adrift)
    {
        var first = topology.VertexAt(pieces.FirstPoses[adrift]);
        var pose = topology.IdOf(first);
        var other = topology.IdOf(topology.VertexAt(pieces.FirstPoses[adrift == 0 ? 1 : 0]));
        var message = FormattableString.Invariant($"the graph is disconnected ({pieces.Count} pieces): ")
            + $"no chain of measurements joins {first.Type.Name()} {pose} to pose {other}, "
            + "and no FIX or prior places it";
        return new(message) { Pose = pose };
    }
}
