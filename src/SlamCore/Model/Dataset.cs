using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// All that a solver may know: measurements, and the values of the vertices that are held still.
/// It is immutable, and in an order that does not depend on how it was entered. It is connected, or else each piece
/// has a fixed vertex or a prior.
/// Make one with <see cref="DatasetBuilder"/> or read one with <see cref="Formats.GraphFile"/>.
/// </summary>
public sealed class Dataset : IDataset
{
    internal Dataset(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) => (PoseIds, LandmarkIds) = (poseIds, landmarkIds);

    /// <summary>A copy, to be changed by an initialiser.</summary>
    internal Dataset(Dataset other)
        : this(other.PoseIds, other.LandmarkIds)
    {
        (PoseEdges, Sightings, PosePriors, LandmarkPriors) = (other.PoseEdges, other.Sightings, other.PosePriors, other.LandmarkPriors);
        (FixedPoses, FixedLandmarks, GaugeHolds, IsPlain) = (other.FixedPoses, other.FixedLandmarks, other.GaugeHolds, other.IsPlain);
    }

    /// <summary>The poses: in order of travel where the pose edges form one chain, otherwise by id.</summary>
    public ImmutableArray<VertexId> PoseIds { get; internal init; }

    /// <summary>The landmarks, in order of first sighting.</summary>
    public ImmutableArray<VertexId> LandmarkIds { get; internal init; }

    /// <summary>Odometry and loop closures, ordered by their later pose.</summary>
    public ImmutableArray<PoseEdge> PoseEdges { get; internal init; } = [];

    /// <summary>The sightings, ordered by pose and then by landmark.</summary>
    public ImmutableArray<Sighting> Sightings { get; internal init; } = [];

    /// <summary>Measurements of poses in the world's frame, ordered by pose.</summary>
    public ImmutableArray<PosePrior> PosePriors { get; internal init; } = [];

    /// <summary>Measurements of landmarks in the world's frame, ordered by landmark.</summary>
    public ImmutableArray<LandmarkPrior> LandmarkPriors { get; internal init; } = [];

    /// <summary>The poses that a solver must not move. There is at least one, unless priors or fixed landmarks place the graph.</summary>
    public ImmutableArray<FixedPose> FixedPoses { get; internal init; } = [];

    /// <summary>The landmarks that a solver must not move.</summary>
    public ImmutableArray<FixedLandmark> FixedLandmarks { get; internal init; } = [];

    /// <summary>Stiff priors on whatever part of the frame the data leaves free. They cost nothing at the optimum, and are no part of chi2.</summary>
    internal ImmutableArray<PosePrior> GaugeHolds { get; init; } = [];

    /// <summary>One piece with a fixed pose, no priors and no singular information: what seeds take without <see cref="Grounding"/>.</summary>
    internal bool IsPlain { get; init; }

    internal int MeasurementCount => PoseEdges.Length + Sightings.Length + PosePriors.Length + LandmarkPriors.Length;

    internal int PoseCount => PoseIds.Length;

    internal int LandmarkCount => LandmarkIds.Length;

    /// <summary>Only a plain dataset is sure to have one.</summary>
    internal FixedPose Anchor => FixedPoses[0];

    Dataset IDataset.Topology => this;

    Pose3 IDataset.MotionOf(int edge) => Pose3.Of(PoseEdges[edge].Motion);

    Symmetric6x6 IDataset.NoiseOf(int edge)
    {
        var noise = PoseEdges[edge].Information.Invertible.Inverse();
        return new(new(noise.Position, default, 1), Symmetric3x3.Diagonal(1, 1, noise.TT)) { Coupling = Matrix3.Outer(Point3.Of(noise.Coupling), new(0, 0, 1)) };
    }

    (Point3 Position, Symmetric3x3 Noise) IDataset.SightingAt(int index)
    {
        var (position, information) = Sightings[index].Cartesian;
        return (Point3.Of(position), new(Invertible(information).Inverse(), default, 1));
    }

    IDataset IDataset.WithInvertibleInformation() => IsPlain ? this : new Dataset(this)
    {
        PoseEdges = [.. PoseEdges.Select(edge => edge with { Information = edge.Information.Invertible })],
        Sightings = [.. Sightings.Select(seen => seen.IsRangeBearing ? seen : new(seen.Pose, seen.Landmark, seen.Cartesian with { Information = Invertible(seen.Cartesian.Information) }))],
    };

    IDataset IDataset.Released() => new Dataset(this) { FixedPoses = [], FixedLandmarks = [], GaugeHolds = [], IsPlain = false };

    IDataset IDataset.Keeping(bool[] isKept) => Keeping(isKept);

    internal Dataset Keeping(bool[] isKept) =>
        new(this) { PoseEdges = [.. PoseEdges.Where((_, i) => isKept[i])], Sightings = [.. Sightings.Where((_, i) => isKept[PoseEdges.Length + i])] };

    IDataset IDataset.Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        new Dataset(this) { PoseIds = poseIds, LandmarkIds = landmarkIds };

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

    private static Symmetric2x2 Invertible(in Symmetric2x2 information) => new Symmetric3x3(information, default, information.Trace).Invertible.Position;
}

/// <summary>A pose whose value is given.</summary>
/// <param name="Index">Its index in <see cref="Dataset.PoseIds"/>.</param>
/// <param name="Value">Where it is held.</param>
public readonly record struct FixedPose(int Index, Pose2 Value);

/// <summary>A landmark whose value is given.</summary>
/// <param name="Index">Its index in <see cref="Dataset.LandmarkIds"/>.</param>
/// <param name="Value">Where it is held.</param>
public readonly record struct FixedLandmark(int Index, Point2 Value);
