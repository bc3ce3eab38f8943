using System.Collections.Immutable;
namespace SlamBench.Model;

/// <summary>
/// A <see cref="Dataset"/> in space: pose edges, Cartesian sightings and the vertices that are held still, in the same order.
/// Make one with <see cref="DatasetBuilder3"/> or read one with <see cref="Formats.GraphFile"/>.
/// </summary>
public sealed class Dataset3 : IDataset
{
    internal Dataset3(Dataset topology) => Topology = topology;

    /// <summary>A copy, to be changed by an initialiser. Its topology must be changed to match.</summary>
    internal Dataset3(Dataset3 other, Dataset topology)
        : this(topology) =>
        (PoseEdges, Sightings, FixedPoses, FixedLandmarks) = (other.PoseEdges, other.Sightings, other.FixedPoses, other.FixedLandmarks);

    /// <summary>The poses: in order of travel where the pose edges form one chain, otherwise by id.</summary>
    public ImmutableArray<VertexId> PoseIds => Topology.PoseIds;

    /// <summary>The landmarks, in order of first sighting.</summary>
    public ImmutableArray<VertexId> LandmarkIds => Topology.LandmarkIds;

    /// <summary>Odometry and loop closures, ordered by their later pose.</summary>
    public ImmutableArray<PoseEdge3> PoseEdges { get; internal init; } = [];

    /// <summary>The sightings, ordered by pose and then by landmark.</summary>
    public ImmutableArray<Sighting3> Sightings { get; internal init; } = [];

    /// <summary>The poses that a solver must not move. Each piece of the graph has one, unless fixed landmarks place the only piece.</summary>
    public ImmutableArray<(int Index, Pose3 Value)> FixedPoses { get; internal init; } = [];

    /// <summary>The landmarks that a solver must not move.</summary>
    public ImmutableArray<(int Index, Point3 Value)> FixedLandmarks { get; internal init; } = [];

    internal Dataset Topology { get; }

    internal int PoseCount => PoseIds.Length;

    internal int LandmarkCount => LandmarkIds.Length;

    /// <summary>The poses that seeds build on: the fixed ones, or else the first at the origin until its estimate is settled.</summary>
    internal ImmutableArray<(int Index, Pose3 Value)> Anchors => FixedPoses.IsEmpty ? [(0, Pose3.Identity)] : FixedPoses;

    /// <summary>The same measurements with the <see cref="Anchors"/> fixed.</summary>
    internal Dataset3 Anchored => !FixedPoses.IsEmpty ? this
        : new(this, new(Topology) { FixedPoses = [default], FixedLandmarks = [] }) { FixedPoses = Anchors, FixedLandmarks = [] };

    Dataset IDataset.Topology => Topology;

    Pose3 IDataset.MotionOf(int edge) => PoseEdges[edge].Motion;

    Symmetric6x6 IDataset.NoiseOf(int edge)
    {
        var noise = PoseEdges[edge].Information.Invertible.Inverse();
        return new(noise.Position, noise.Rotation.Scaled(4)) { Coupling = 2 * noise.Coupling };
    }

    (Point3 Position, Symmetric3x3 Noise) IDataset.SightingAt(int index) => (Sightings[index].Position, Sightings[index].Information.Invertible.Inverse());

    IDataset IDataset.WithInvertibleInformation() => new Dataset3(this, Topology)
    {
        PoseEdges = [.. PoseEdges.Select(edge => edge with { Information = edge.Information.Invertible })],
        Sightings = [.. Sightings.Select(seen => seen with { Information = seen.Information.Invertible })],
    };

    IDataset IDataset.Released() =>
        new Dataset3(this, new(Topology) { FixedPoses = [], FixedLandmarks = [] }) { FixedPoses = [], FixedLandmarks = [] };

    IDataset IDataset.Keeping(bool[] isKept) => new Dataset3(this, Topology.Keeping(isKept))
    {
        PoseEdges = [.. PoseEdges.Where((_, i) => isKept[i])],
        Sightings = [.. Sightings.Where((_, i) => isKept[PoseEdges.Length + i])],
    };

    IDataset IDataset.Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        new Dataset3(this, new(Topology) { PoseIds = poseIds, LandmarkIds = landmarkIds });

    internal Estimate3 Settled(Estimate3 anchored) => Settled([.. anchored.Poses], [.. anchored.Landmarks]);

    /// <summary>An estimate that was built on the <see cref="Anchors"/>, in the world's frame and with the fixed vertices at their values.</summary>
    internal Estimate3 Settled(Span<Pose3> poses, Span<Point3> landmarks)
    {
        var found = new Estimate3(this, poses, landmarks);
        if (FixedPoses.IsEmpty)
        {
            var moved = found.MovedBy(RigidFit.Of([.. FixedLandmarks.Select(held => (found.Landmarks[held.Index], held.Value))]));
            moved.Poses.CopyTo(poses);
            moved.Landmarks.CopyTo(landmarks);
        }

        Pin(poses, landmarks);
        return new(this, poses, landmarks);
    }

    internal void Pin(Span<Pose3> poses, Span<Point3> landmarks)
    {
        foreach (var held in FixedPoses)
        {
            poses[held.Index] = held.Value;
        }

        foreach (var held in FixedLandmarks)
        {
            landmarks[held.Index] = held.Value;
        }
    }
}

/// <summary>A measured motion between two poses in space.</summary>
/// <param name="From">The index in <see cref="Dataset3.PoseIds"/> of the pose in whose frame the motion is given.</param>
/// <param name="To">The index of the pose that the motion leads to.</param>
/// <param name="Motion">The measurement Z.</param>
/// <param name="Information">
/// As in g2o, of the translation of Z⁻¹ Xi⁻¹ Xj and the vector part of its quaternion. That is half the angle, so σ radians is 4/σ².
/// </param>
public readonly record struct PoseEdge3(int From, int To, Pose3 Motion, Symmetric6x6 Information)
{
    /// <summary>Where the measurement puts the second pose: Xi Z.</summary>
    internal Pose3 Expected(in Pose3 from) => new(from.ToWorld(Motion.Position), from.Rotation * Motion.Rotation);

    internal double Cost(in Pose3 from, in Pose3 to)
    {
        var slip = Expected(from).Between(to);
        return Information.Quadratic(new(slip.Position, slip.Rotation.Positive.Vector));
    }
}

/// <summary>One measurement of a landmark from a pose in space.</summary>
/// <param name="Pose">The index in <see cref="Dataset3.PoseIds"/> of the observing pose.</param>
/// <param name="Landmark">The index in <see cref="Dataset3.LandmarkIds"/> of the landmark.</param>
/// <param name="Position">In the pose's frame.</param>
/// <param name="Information">Over (x, y, z) in that frame.</param>
public readonly record struct Sighting3(int Pose, int Landmark, Point3 Position, Symmetric3x3 Information)
{
    internal double Cost(in Pose3 pose, Point3 landmark)
    {
        var error = pose.ToLocal(landmark) - Position;
        return error.Dot(Information.Times(error));
    }
}
