using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>A <see cref="Dataset"/> or a <see cref="Dataset3"/>, for the code that both share.</summary>
internal interface IDataset
{
    /// <summary>Who measures whom and who is held. In 3D that is all it says: its numbers mean nothing.</summary>
    Dataset Topology { get; }

    bool IsSpatial => this is Dataset3;

    /// <summary>The unknowns of a pose, of which the first <see cref="PointSize"/> are its position.</summary>
    int PoseSize => IsSpatial ? 6 : 3;

    int PointSize => IsSpatial ? 3 : 2;

    ImmutableArray<VertexId> PoseIds => Topology.PoseIds;

    ImmutableArray<VertexId> LandmarkIds => Topology.LandmarkIds;

    int PoseCount => Topology.PoseCount;

    int LandmarkCount => Topology.LandmarkCount;

    /// <summary>What a pose edge measured.</summary>
    Pose3 MotionOf(int edge);

    /// <summary>The covariance of a pose edge's error, in metres and radians. Planar data has 1 on the axes that it lacks.</summary>
    Symmetric6x6 NoiseOf(int edge);

    /// <summary>What a sighting measured, and its covariance, likewise.</summary>
    (Point3 Position, Symmetric3x3 Noise) SightingAt(int index);

    /// <summary>The same vertices with only some of the pose edges and then the sightings. They must still hold it together.</summary>
    IDataset Keeping(bool[] isKept);

    /// <summary>The same measurements, with a very little information on any axis where one has none.</summary>
    IDataset WithInvertibleInformation();

    /// <summary>The same measurements, with nothing held.</summary>
    IDataset Released();

    /// <summary>The same measurements under other ids.</summary>
    IDataset Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds);
}

/// <summary>An <see cref="Estimate"/> or an <see cref="Estimate3"/>, for the code that both share.</summary>
internal interface IEstimate
{
    ImmutableArray<VertexId> PoseIds { get; }

    ImmutableArray<VertexId> LandmarkIds { get; }

    bool IsFinite { get; }

    /// <summary>Projected onto the x-y plane.</summary>
    Estimate FromAbove { get; }

    /// <summary>Lifted into space, if it is planar.</summary>
    Estimate3 InSpace { get; }

    /// <summary>The same values in another order, leaving out vertices that are not named.</summary>
    /// <exception cref="InputException">A named vertex has no value here.</exception>
    IEstimate ArrangedFor(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds);

    IEstimate ArrangedFor(IDataset dataset) => ArrangedFor(dataset.PoseIds, dataset.LandmarkIds);

    IEstimate Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds);

    bool Covers(IDataset dataset) => !dataset.PoseIds.Except(PoseIds).Any() && !dataset.LandmarkIds.Except(LandmarkIds).Any();
}

/// <summary><see cref="Marginals"/> or <see cref="Marginals3"/>, for the code that both share.</summary>
internal interface IMarginals
{
    int PoseCount { get; }

    /// <summary>The covariance of a pose's position, with zeros for z if it is planar.</summary>
    Symmetric3x3 OfPosition(int pose);

    Symmetric3x3 OfLandmark(int landmark);
}
