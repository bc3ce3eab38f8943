namespace SlamBench.Model;

/// <summary>Something that places a piece of the graph in the world: a prior or a fixed vertex.</summary>
/// <param name="Vertex">What is placed.</param>
/// <param name="Value">Where. A landmark has no turn.</param>
/// <param name="Information">Over a pose's unknowns, on the world's axes and in radians.</param>
internal sealed record WorldTie<TPose>(Vertex Vertex, TPose Value, SymmetricMatrix Information);

internal static class WorldTies
{
    /// <summary>How a fixed vertex is weighted where it cannot simply be held.</summary>
    private const double FixedWeight = 1e6;

    /// <summary>The fixed poses, the fixed landmarks, and then the priors among the measurements given.</summary>
    public static List<WorldTie<TPose>> Of<TPose, TPoint, TEdge, TSighting>(
        FactorGraph<TPose, TPoint, TEdge, TSighting> graph, IEnumerable<Measurement> others)
        where TPose : struct
        where TPoint : struct
        where TEdge : struct, IPoseEdge<TEdge, TPose>
        where TSighting : struct, ISighting<TSighting, TPose, TPoint>
    {
        var space = graph.Space;
        var parts = graph.Parts;
        var ofPose = SymmetricMatrix.Isotropic(space.PoseSize, space.PoseSize, FixedWeight);
        var ofPoint = SymmetricMatrix.Isotropic(space.PoseSize, space.PointSize, FixedWeight);
        var priors = others.Select(other => MeasurementKind<TPose, TPoint>.Of(other).TieOf(other, parts.Planes));
        return
        [
            .. parts.FixedPoses.Select(pose => new WorldTie<TPose>(Vertex.Pose(pose.Index), pose.Value, ofPose)),
            .. parts.FixedLandmarks.Select(landmark =>
                new WorldTie<TPose>(Vertex.Landmark(landmark.Index), space.PoseAt(landmark.Value), ofPoint)),
            .. priors.OfType<WorldTie<TPose>>(),
        ];
    }
}
