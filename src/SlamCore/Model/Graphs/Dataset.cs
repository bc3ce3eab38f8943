using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// All that a solver may know: measurements, and the values of the vertices that are held still.
/// It is immutable, and in an order that does not depend on how it was entered.
/// It is connected, or else each piece has a fixed vertex or a prior.
/// Make one with <see cref="DatasetBuilder"/> or read one with <see cref="Formats.GraphFile"/>.
/// </summary>
public sealed class Dataset
{
    internal Dataset(PlanarGraph graph)
    {
        Graph = graph;
        PoseIds = graph.PoseIds;
        LandmarkIds = graph.LandmarkIds;
        PoseEdges = graph.Parts.PoseEdges;
        Sightings = graph.Parts.Sightings;
        FixedPoses = ImmutableArray.CreateRange(graph.Parts.FixedPoses, pose => new FixedPose(pose.Index, pose.Value));
        FixedLandmarks = ImmutableArray.CreateRange(
            graph.Parts.FixedLandmarks, landmark => new FixedLandmark(landmark.Index, landmark.Value));
    }

    /// <summary>The poses: in order of travel where the pose edges form one chain, otherwise by id.</summary>
    public ImmutableArray<VertexId> PoseIds { get; }

    /// <summary>The landmarks, in order of first sighting.</summary>
    public ImmutableArray<VertexId> LandmarkIds { get; }

    /// <summary>Odometry and loop closures, ordered by their later pose.</summary>
    public ImmutableArray<PoseEdge> PoseEdges { get; }

    /// <summary>The sightings, ordered by pose and then by landmark.</summary>
    public ImmutableArray<Sighting> Sightings { get; }

    /// <summary>Measurements of poses in the world's frame, ordered by pose.</summary>
    public ImmutableArray<PosePrior> PosePriors => field.IsDefault ? field = [.. PosePrior.AllOf(Graph)] : field;

    /// <summary>Measurements of landmarks in the world's frame, ordered by landmark.</summary>
    public ImmutableArray<LandmarkPrior> LandmarkPriors =>
        field.IsDefault ? field = [.. LandmarkPrior.AllOf(Graph)] : field;

    /// <summary>Those priors, and the ranges and bearings. A solver that leaves any out must say so.</summary>
    public ImmutableArray<OtherMeasurement> OtherMeasurements =>
        field.IsDefault ? field = OtherMeasurement.AllOf(Graph) : field;

    /// <summary>
    /// The poses that a solver must not move. There is one, unless priors or fixed landmarks place the graph.
    /// </summary>
    public ImmutableArray<FixedPose> FixedPoses { get; }

    /// <summary>The landmarks that a solver must not move.</summary>
    public ImmutableArray<FixedLandmark> FixedLandmarks { get; }

    internal PlanarGraph Graph { get; }

    internal Topology Topology => Graph.Topology;

    internal bool IsPlain => Graph.IsPlain;

    internal int PoseCount => PoseIds.Length;

    internal int LandmarkCount => LandmarkIds.Length;

    /// <summary>Only a plain dataset is sure to have one.</summary>
    internal FixedPose Anchor => FixedPoses[0];

    internal void Pin(Span<Pose2> poses, Span<Point2> landmarks) => Graph.Pin(poses, landmarks);
}

/// <summary>A pose whose value is given.</summary>
/// <param name="Index">Its index in <see cref="Dataset.PoseIds"/>.</param>
/// <param name="Value">Where it is held.</param>
public readonly record struct FixedPose(int Index, Pose2 Value);

/// <summary>A landmark whose value is given.</summary>
/// <param name="Index">Its index in <see cref="Dataset.LandmarkIds"/>.</param>
/// <param name="Value">Where it is held.</param>
public readonly record struct FixedLandmark(int Index, Point2 Value);
