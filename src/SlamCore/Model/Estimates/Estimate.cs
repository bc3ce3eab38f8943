using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>A value for each pose and landmark, under the user's ids.</summary>
public sealed class Estimate : IEstimate<Pose2, Point2>
{
    /// <summary>An estimate for a dataset, with values in the order of its ids.</summary>
    public Estimate(Dataset dataset, ReadOnlySpan<Pose2> poses, ReadOnlySpan<Point2> landmarks)
        : this(dataset.PoseIds, [.. poses], dataset.LandmarkIds, [.. landmarks])
    {
    }

    internal Estimate(
        ImmutableArray<VertexId> poseIds,
        ImmutableArray<Pose2> poses,
        ImmutableArray<VertexId> landmarkIds,
        ImmutableArray<Point2> landmarks)
    {
        RequireOneEach(poses.Length == poseIds.Length && landmarks.Length == landmarkIds.Length);
        PoseIds = poseIds;
        Poses = poses;
        LandmarkIds = landmarkIds;
        Landmarks = landmarks;
    }

    /// <summary>The id of each entry of <see cref="Poses"/>.</summary>
    public ImmutableArray<VertexId> PoseIds { get; }

    /// <summary>The trajectory.</summary>
    public ImmutableArray<Pose2> Poses { get; }

    /// <summary>The id of each entry of <see cref="Landmarks"/>.</summary>
    public ImmutableArray<VertexId> LandmarkIds { get; }

    /// <summary>The map.</summary>
    public ImmutableArray<Point2> Landmarks { get; }

    internal bool IsFinite =>
        AreFinite(MemoryMarshal.Cast<Pose2, double>(Poses.AsSpan()))
        && AreFinite(MemoryMarshal.Cast<Point2, double>(Landmarks.AsSpan()));

    Space IEstimate.Space => Space.Planar;

    bool IEstimate.IsFinite => IsFinite;

    Estimate IEstimate.FromAbove => this;

    Estimate3 IEstimate.InSpace =>
        new(PoseIds, [.. Poses.Select(Pose3.Of)], LandmarkIds, [.. Landmarks.Select(Point3.Of)]);

    Pose3 IEstimate.ValueOf(Vertex vertex) =>
        Pose3.Of(vertex.IsPose ? Poses[vertex.Index] : new(Landmarks[vertex.Index], 0));

    IEstimate IEstimate.ArrangedFor(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        ArrangedFor(poseIds, landmarkIds);

    IEstimate IEstimate.Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        new Estimate(poseIds, Poses, landmarkIds, Landmarks);

    internal Estimate MovedBy(Pose2 motion) =>
        new(PoseIds, [.. Poses.Select(motion.Compose)], LandmarkIds, [.. Landmarks.Select(motion.ToWorld)]);

    /// <summary>The same values in the dataset's order, leaving out vertices that it does not have.</summary>
    /// <exception cref="InputException">A vertex of the dataset has no value here.</exception>
    internal Estimate ArrangedFor(Dataset dataset) => ArrangedFor(dataset.PoseIds, dataset.LandmarkIds);

    internal Estimate ArrangedFor(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds)
    {
        if (PoseIds == poseIds && LandmarkIds == landmarkIds)
        {
            return this;
        }

        var poses = Pick(poseIds, PoseIds, Poses, "pose");
        var landmarks = Pick(landmarkIds, LandmarkIds, Landmarks, "landmark");
        return new(poseIds, poses, landmarkIds, landmarks);
    }

    internal static void RequireOneEach(bool hasOneEach)
    {
        if (!hasOneEach)
        {
            throw new ArgumentException("an estimate needs exactly one value for each pose and each landmark");
        }
    }

    internal static bool AreFinite(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    internal static ImmutableArray<T> Pick<T>(
        ImmutableArray<VertexId> wanted, ImmutableArray<VertexId> ids, ImmutableArray<T> values, string kind)
        where T : struct
    {
        var found = IdTable.LookUp(wanted, ids, values);
        var missing = wanted.Where((_, i) => found[i] is null).ToList();
        if (missing.Count > 0)
        {
            throw new InputException(FormattableString.Invariant(
                $"{missing.Count} of {wanted.Length} {kind}s have no value, first of them {kind} {missing[0]}"));
        }

        return [.. found.Select(value => value!.Value)];
    }
}
