using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>A value for each pose and landmark in space, under the user's ids.</summary>
public sealed class Estimate3 : IEstimate<Pose3, Point3>
{
    /// <summary>A quaternion whose length is this near to 1 counts as a unit one.</summary>
    private const double NormTolerance = 1e-9;

    /// <summary>An estimate for a dataset, with values in the order of its ids.</summary>
    public Estimate3(Dataset3 dataset, ReadOnlySpan<Pose3> poses, ReadOnlySpan<Point3> landmarks)
        : this(dataset.PoseIds, [.. poses], dataset.LandmarkIds, [.. landmarks])
    {
    }

    internal Estimate3(
        ImmutableArray<VertexId> poseIds,
        ImmutableArray<Pose3> poses,
        ImmutableArray<VertexId> landmarkIds,
        ImmutableArray<Point3> landmarks)
    {
        Estimate.RequireOneEach(poses.Length == poseIds.Length && landmarks.Length == landmarkIds.Length);
        PoseIds = poseIds;
        Poses = poses;
        LandmarkIds = landmarkIds;
        Landmarks = landmarks;
    }

    /// <summary>The id of each entry of <see cref="Poses"/>.</summary>
    public ImmutableArray<VertexId> PoseIds { get; }

    /// <summary>The trajectory, with unit quaternions.</summary>
    public ImmutableArray<Pose3> Poses { get; }

    /// <summary>The id of each entry of <see cref="Landmarks"/>.</summary>
    public ImmutableArray<VertexId> LandmarkIds { get; }

    /// <summary>The map.</summary>
    public ImmutableArray<Point3> Landmarks { get; }

    internal bool IsFinite =>
        Estimate.AreFinite(MemoryMarshal.Cast<Pose3, double>(Poses.AsSpan()))
        && Estimate.AreFinite(MemoryMarshal.Cast<Point3, double>(Landmarks.AsSpan()));

    /// <summary>Short quaternions would shrink every error of rotation, and so flatter the estimate.</summary>
    internal bool HasUnitRotations => Poses.All(pose => Math.Abs(pose.Rotation.Norm - 1) < NormTolerance);

    Space IEstimate.Space => Space.Spatial;

    bool IEstimate.IsFinite => IsFinite;

    Estimate IEstimate.FromAbove =>
        new(PoseIds, [.. Poses.Select(pose => pose.FromAbove)], LandmarkIds, [.. Landmarks.Select(point => point.XY)]);

    Estimate3 IEstimate.InSpace => this;

    Pose3 IEstimate.ValueOf(Vertex vertex) =>
        vertex.IsPose ? Poses[vertex.Index] : new(Landmarks[vertex.Index], Rotation3.Identity);

    IEstimate IEstimate.ArrangedFor(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        ArrangedFor(poseIds, landmarkIds);

    IEstimate IEstimate.Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        new Estimate3(poseIds, Poses, landmarkIds, Landmarks);

    internal Estimate3 MovedBy(Pose3 motion) =>
        new(PoseIds, [.. Poses.Select(motion.Compose)], LandmarkIds, [.. Landmarks.Select(motion.ToWorld)]);

    /// <exception cref="InputException">A vertex of the dataset has no value here.</exception>
    internal Estimate3 ArrangedFor(Dataset3 dataset) => ArrangedFor(dataset.PoseIds, dataset.LandmarkIds);

    /// <summary>The same with every quaternion scaled to unit length.</summary>
    /// <exception cref="InputException">One is too far from it.</exception>
    internal Estimate3 Normalised()
    {
        if (HasUnitRotations)
        {
            return this;
        }

        var poses = Poses.Select(pose => pose with { Rotation = Quaternions.Checked(pose.Rotation) });
        return new(PoseIds, [.. poses], LandmarkIds, Landmarks);
    }

    internal Estimate3 ArrangedFor(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds)
    {
        if (PoseIds == poseIds && LandmarkIds == landmarkIds)
        {
            return this;
        }

        var poses = Estimate.Pick(poseIds, PoseIds, Poses, "pose");
        var landmarks = Estimate.Pick(landmarkIds, LandmarkIds, Landmarks, "landmark");
        return new(poseIds, poses, landmarkIds, landmarks);
    }
}
