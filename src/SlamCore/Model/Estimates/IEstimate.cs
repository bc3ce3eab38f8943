using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>An <see cref="Estimate"/> or an <see cref="Estimate3"/>, for the code that both share.</summary>
internal interface IEstimate
{
    ImmutableArray<VertexId> PoseIds { get; }

    ImmutableArray<VertexId> LandmarkIds { get; }

    Space Space { get; }

    bool IsFinite { get; }

    /// <summary>Projected onto the x-y plane.</summary>
    Estimate FromAbove { get; }

    /// <summary>Lifted into space, if it is planar.</summary>
    Estimate3 InSpace { get; }

    /// <summary>One vertex, lifted into space. A landmark has no turn.</summary>
    Pose3 ValueOf(Vertex vertex);

    /// <summary>The same values in another order, leaving out vertices that are not named.</summary>
    /// <exception cref="InputException">A named vertex has no value here.</exception>
    IEstimate ArrangedFor(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds);

    IEstimate ArrangedFor(FactorGraph graph) => ArrangedFor(graph.PoseIds, graph.LandmarkIds);

    IEstimate Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds);

    bool Covers(FactorGraph graph) =>
        !graph.PoseIds.Except(PoseIds).Any() && !graph.LandmarkIds.Except(LandmarkIds).Any();
}

/// <summary>An estimate with the pose and the point of its space.</summary>
internal interface IEstimate<TPose, TPoint> : IEstimate
{
    ImmutableArray<TPose> Poses { get; }

    ImmutableArray<TPoint> Landmarks { get; }

    VertexValues<TPose, TPoint> Values => new(Poses.AsSpan(), Landmarks.AsSpan());
}
