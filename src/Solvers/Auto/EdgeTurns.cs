using SlamBench.LmGraphSlam;
using SlamBench.Memory;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>
/// What a <see cref="HeadingTree"/> is grown from: a turn for each pose edge, in the open <see cref="Workspace"/>.
/// </summary>
internal static class EdgeTurns
{
    /// <summary>
    /// Null where landmarks close the loops but do not stay in view. The tree would then be odometry alone, whose
    /// stated noise nothing has checked.
    /// </summary>
    public static Buffer<EdgeTurn>? Of(Dataset plain)
    {
        if (plain.Sightings.IsEmpty)
        {
            return AsMeasured(plain);
        }

        return RfmSolver.Suits(plain) ? WithLandmarks(plain) : null;
    }

    private static Buffer<EdgeTurn> AsMeasured(Dataset dataset)
    {
        var edges = dataset.PoseEdges.AsSpan();
        var turns = Workspace.Take<EdgeTurn>(edges.Length);
        for (var e = 0; e < edges.Length; e++)
        {
            ref readonly var edge = ref edges[e];
            var information = edge.Information;

            // The heading's information with the translation marginalised out.
            var marginal = information.TT - information.Position.Inverse().Quadratic(information.Coupling);
            turns[e] = new(edge.Motion.Theta, 1 / marginal);
        }

        return turns;
    }

    private static Buffer<EdgeTurn> WithLandmarks(Dataset dataset)
    {
        var turns = Workspace.Take<EdgeTurn>(dataset.PoseEdges.Length);
        using var scope = Workspace.Open();
        var fused = Workspace.Take<OrientationEdge>(turns.Length);
        PoseEdgeRotations.Write(dataset, new RelativeFeatures(dataset), new OdometryTree(dataset.Topology), fused);
        for (var e = 0; e < turns.Length; e++)
        {
            turns[e] = new(fused[e].Turn.Radians, fused[e].Variance);
        }

        return turns;
    }
}
