using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// All that a solver may know: measurements, and the values of the vertices that are held still.
/// It is connected, immutable, and in an order that does not depend on how it was entered.
/// Make one with <see cref="DatasetBuilder"/> or read one with <see cref="Formats.GraphFile"/>.
/// </summary>
public sealed class Dataset
{
    internal Dataset(
        ImmutableArray<VertexId> poseIds,
        ImmutableArray<VertexId> landmarkIds,
        ImmutableArray<PoseEdge> poseEdges,
        ImmutableArray<Sighting> sightings,
        ImmutableArray<FixedPose> fixedPoses,
        ImmutableArray<FixedLandmark> fixedLandmarks) =>
        (PoseIds, LandmarkIds, PoseEdges, Sightings, FixedPoses, FixedLandmarks) =
            (poseIds, landmarkIds, poseEdges, sightings, fixedPoses, fixedLandmarks);

    /// <summary>The poses: in order of travel where the pose edges form one chain, otherwise by id.</summary>
    public ImmutableArray<VertexId> PoseIds { get; }

    /// <summary>The landmarks, in order of first sighting.</summary>
    public ImmutableArray<VertexId> LandmarkIds { get; }

    /// <summary>Odometry and loop closures, ordered by their later pose.</summary>
    public ImmutableArray<PoseEdge> PoseEdges { get; }

    /// <summary>The sightings, ordered by pose and then by landmark.</summary>
    public ImmutableArray<Sighting> Sightings { get; }

    /// <summary>The poses that a solver must not move. There is at least one, which fixes the world frame.</summary>
    public ImmutableArray<FixedPose> FixedPoses { get; }

    /// <summary>The landmarks that a solver must not move.</summary>
    public ImmutableArray<FixedLandmark> FixedLandmarks { get; }

    internal int PoseCount => PoseIds.Length;

    internal int LandmarkCount => LandmarkIds.Length;

    internal FixedPose Anchor => FixedPoses[0];

    /// <summary>Puts the fixed vertices at their given values.</summary>
    internal void Pin(Span<Pose2> poses, Span<Point2> landmarks)
    {
        foreach (var (index, value) in FixedPoses)
        {
            poses[index] = value;
        }

        foreach (var (index, value) in FixedLandmarks)
        {
            landmarks[index] = value;
        }
    }
}

/// <summary>A pose whose value is given.</summary>
/// <param name="Index">Its index in <see cref="Dataset.PoseIds"/>.</param>
/// <param name="Value">Where it is held.</param>
public readonly record struct FixedPose(int Index, Pose2 Value);

/// <summary>A landmark whose value is given.</summary>
/// <param name="Index">Its index in <see cref="Dataset.LandmarkIds"/>.</param>
/// <param name="Value">Where it is held.</param>
public readonly record struct FixedLandmark(int Index, Point2 Value);
