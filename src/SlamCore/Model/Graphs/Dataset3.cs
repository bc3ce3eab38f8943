using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A <see cref="Dataset"/> in space: the measurements and the vertices that are held still, in the same
/// order. Make one with <see cref="DatasetBuilder3"/> or read one with <see cref="Formats.GraphFile"/>.
/// </summary>
public sealed class Dataset3
{
    internal Dataset3(SpatialGraph graph) => Graph = graph;

    /// <summary>The poses: in order of travel where the pose edges form one chain, otherwise by id.</summary>
    public ImmutableArray<VertexId> PoseIds => Graph.Parts.PoseIds;

    /// <summary>The landmarks, in order of first sighting.</summary>
    public ImmutableArray<VertexId> LandmarkIds => Graph.Parts.LandmarkIds;

    /// <summary>Odometry and loop closures, ordered by their later pose.</summary>
    public ImmutableArray<PoseEdge3> PoseEdges => Graph.Parts.PoseEdges;

    /// <summary>The sightings, ordered by pose and then by landmark.</summary>
    public ImmutableArray<Sighting3> Sightings => Graph.Parts.Sightings;

    /// <summary>The priors, plane sightings and ranges. A solver that leaves any out must say so.</summary>
    public ImmutableArray<OtherMeasurement> OtherMeasurements =>
        field.IsDefault ? field = OtherMeasurement.AllOf(Graph) : field;

    /// <summary>The planes normal · x + offset = 0 that a solver must not move.</summary>
    public ImmutableArray<(VertexId Id, Point3 Normal, double Offset)> FixedPlanes =>
    [
        .. from plane in Topology.Planes
           where plane.Fixed is not null
           select (plane.Id, plane.Fixed!.Value.Normal, plane.Fixed.Value.Offset),
    ];

    /// <summary>The poses that a solver must not move. Each piece has one, unless something else places it.</summary>
    public ImmutableArray<(int Index, Pose3 Value)> FixedPoses => Graph.Parts.FixedPoses;

    /// <summary>The landmarks that a solver must not move.</summary>
    public ImmutableArray<(int Index, Point3 Value)> FixedLandmarks => Graph.Parts.FixedLandmarks;

    internal SpatialGraph Graph { get; }

    internal Topology Topology => Graph.Topology;

    internal int PoseCount => PoseIds.Length;

    internal int LandmarkCount => LandmarkIds.Length;

    internal void Pin(Span<Pose3> poses, Span<Point3> landmarks) => Graph.Pin(poses, landmarks);
}
