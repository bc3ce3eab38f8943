using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>Holds some directions of the first pose of a piece.</summary>
/// <param name="Pose">Its index.</param>
/// <param name="Value">Where it is held.</param>
/// <param name="Directions">The projection onto what is held, on the world's axes.</param>
internal sealed record GaugeHold<TPose>(int Pose, TPose Value, SymmetricMatrix Directions);

/// <summary>
/// All that a graph consists of. A changed graph is made by <c>with</c>, so nothing can be forgotten.
/// </summary>
internal sealed record GraphParts<TPose, TPoint, TEdge, TSighting>(
    ImmutableArray<VertexId> PoseIds, ImmutableArray<VertexId> LandmarkIds)
{
    public ImmutableArray<TEdge> PoseEdges { get; init; } = [];

    public ImmutableArray<TSighting> Sightings { get; init; } = [];

    public ImmutableArray<Measurement> Others { get; init; } = [];

    public ImmutableArray<(int Index, TPose Value)> FixedPoses { get; init; } = [];

    public ImmutableArray<(int Index, TPoint Value)> FixedLandmarks { get; init; } = [];

    public ImmutableArray<PlaneVertex> Planes { get; init; } = [];

    /// <summary>The poses of the loop closures that their writer marked as doubtful.</summary>
    public ImmutableHashSet<EdgeEnds> Switchable { get; init; } = [];

    public ImmutableArray<GaugeHold<TPose>> GaugeHolds { get; init; } = [];

    /// <summary>See <see cref="FactorGraph.IsPlain"/>.</summary>
    public bool IsPlain { get; init; }
}
