using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>The poses that a pose edge joins.</summary>
internal readonly record struct EdgeEnds(int From, int To)
{
    public bool JoinsSuccessivePoses => Math.Abs(To - From) == 1;

    public int Other(int pose) => pose == From ? To : From;
}

internal readonly record struct SightingEnds(int Pose, int Landmark);

/// <summary>
/// A graph without its numbers: which vertices there are, which measurements join them, and which are held.
/// Measurements are numbered through the pose edges, then the sightings, and then all others.
/// </summary>
internal sealed class Topology
{
    public required ImmutableArray<VertexId> PoseIds { get; init; }

    public required ImmutableArray<VertexId> LandmarkIds { get; init; }

    public required ImmutableArray<EdgeEnds> PoseEdges { get; init; }

    public required ImmutableArray<SightingEnds> Sightings { get; init; }

    /// <summary>The one or two vertices of each measurement of any other kind.</summary>
    public required ImmutableArray<ImmutableArray<Vertex>> Others { get; init; }

    public required ImmutableArray<int> FixedPoses { get; init; }

    public required ImmutableArray<int> FixedLandmarks { get; init; }

    public ImmutableArray<PlaneVertex> Planes { get; init; } = [];

    public int PoseCount => PoseIds.Length;

    public int LandmarkCount => LandmarkIds.Length;

    public int EdgeAndSightingCount => PoseEdges.Length + Sightings.Length;

    public int MeasurementCount => EdgeAndSightingCount + Others.Length;

    /// <summary>Those of the <see cref="Others"/> that join two vertices, in their order.</summary>
    public IEnumerable<ImmutableArray<Vertex>> OtherLinks =>
        Others.IsEmpty ? [] : Others.Where(ends => ends.Length > 1);

    /// <summary>
    /// Those that join two poses or landmarks, as ranges and bearings do. A plane does not hold its observers together.
    /// </summary>
    public IEnumerable<ImmutableArray<Vertex>> LooseLinks => OtherLinks.Where(ends => !ends[1].IsPlane);

    /// <summary>The one or two vertices of any measurement.</summary>
    public ImmutableArray<Vertex> VerticesOf(int measurement)
    {
        if (measurement < PoseEdges.Length)
        {
            return [Vertex.Pose(PoseEdges[measurement].From), Vertex.Pose(PoseEdges[measurement].To)];
        }

        if (measurement >= EdgeAndSightingCount)
        {
            return Others[measurement - EdgeAndSightingCount];
        }

        var (pose, landmark) = Sightings[measurement - PoseEdges.Length];
        return [Vertex.Pose(pose), Vertex.Landmark(landmark)];
    }

    /// <summary>A vertex's number among all vertices: the poses, the landmarks and then the planes.</summary>
    public int NumberOf(Vertex vertex) => vertex.Type switch
    {
        VertexType.Pose => vertex.Index,
        VertexType.Landmark => PoseCount + vertex.Index,
        _ => PoseCount + LandmarkCount + vertex.Index,
    };

    /// <summary>The pose or the landmark with that number.</summary>
    public Vertex VertexAt(int number) => number < PoseCount
        ? Vertex.Pose(number)
        : Vertex.Landmark(number - PoseCount);

    public VertexId IdOf(Vertex vertex) => vertex.Type switch
    {
        VertexType.Pose => PoseIds[vertex.Index],
        VertexType.Landmark => LandmarkIds[vertex.Index],
        _ => Planes[vertex.Index].Id,
    };
}
