using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>
/// Collects measurements in any order, under the caller's own ids. Poses and landmarks come into being when
/// first mentioned. A measurement added twice counts twice. Invalid values throw <see cref="InputException"/>.
/// </summary>
public sealed class DatasetBuilder
{
    private readonly IdTable poses = new();
    private readonly IdTable landmarks = new();
    private readonly List<PoseEdge> edges = [];
    private readonly List<Sighting> sightings = [];
    private readonly Dictionary<int, Pose2> fixedPoses = [];
    private readonly Dictionary<int, Point2> fixedLandmarks = [];

    internal bool HasMeasurements => edges.Count + sightings.Count > 0;

    /// <summary>Adds odometry or a loop closure: the motion from one pose to another, in the first one's frame.</summary>
    public void AddPoseEdge(VertexId from, VertexId to, Pose2 motion, Symmetric3x3 information)
    {
        if (from == to)
        {
            throw new InputException($"the edge joins pose {from} to itself");
        }

        Require(motion.IsFinite, "the motion is not finite");
        Require(information.IsPositiveDefinite, "the noise matrix is not positive definite");
        edges.Add(new(poses.Intern(from), poses.Intern(to), motion, information));
    }

    /// <summary>Adds a range-bearing sighting.</summary>
    public void AddSighting(VertexId pose, VertexId landmark, RangeBearing measurement)
    {
        Require(double.IsFinite(measurement.Range) && double.IsFinite(measurement.Bearing), "the range or the bearing is not finite");
        Require(IsDeviation(measurement.RangeSigma) && IsDeviation(measurement.BearingSigma), "a standard deviation is not positive");
        sightings.Add(new(poses.Intern(pose), landmarks.Intern(landmark), measurement));

        static bool IsDeviation(double sigma) => sigma > 0 && double.IsNormal(sigma * sigma);
    }

    /// <summary>Adds a Cartesian sighting.</summary>
    public void AddSighting(VertexId pose, VertexId landmark, RelativePosition measurement)
    {
        Require(measurement.Position.IsFinite, "the position is not finite");
        Require(measurement.Information.IsPositiveDefinite, "the noise matrix is not positive definite");
        sightings.Add(new(poses.Intern(pose), landmarks.Intern(landmark), measurement));
    }

    /// <summary>Holds a pose at a value. If none is fixed, the first pose is held at the origin.</summary>
    public void FixPose(VertexId pose, Pose2 value)
    {
        Require(value.IsFinite, "the pose is not finite");
        fixedPoses[poses.Intern(pose)] = value;
    }

    /// <summary>Holds a landmark at a value.</summary>
    public void FixLandmark(VertexId landmark, Point2 value)
    {
        Require(value.IsFinite, "the position is not finite");
        fixedLandmarks[landmarks.Intern(landmark)] = value;
    }

    /// <summary>Makes the dataset.</summary>
    /// <exception cref="InputException">There are no measurements, or they do not join all vertices together.</exception>
    public Dataset Build() => Build(_ => default);

    internal bool HasPose(VertexId id) => poses.TryFind(id, out _);

    internal bool HasLandmark(VertexId id) => landmarks.TryFind(id, out _);

    /// <summary>Makes the dataset; with no pose fixed, the first is held where <paramref name="valueOfFirstPose"/> says.</summary>
    internal Dataset Build(Func<VertexId, Pose2> valueOfFirstPose)
    {
        Require(HasMeasurements, "there are no measurements");
        Connectivity.Require(poses.Ids, landmarks.Ids, edges, sightings);

        var order = new CanonicalOrder(poses.Ids, landmarks.Ids, edges, sightings);
        var heldPoses = new List<FixedPose>();
        foreach (var (pose, value) in fixedPoses)
        {
            heldPoses.Add(new(order.PoseRank[pose], value));
        }

        if (heldPoses.Count == 0)
        {
            heldPoses.Add(new(0, valueOfFirstPose(order.PoseIds[0])));
        }

        var heldLandmarks = new List<FixedLandmark>();
        foreach (var (landmark, value) in fixedLandmarks)
        {
            heldLandmarks.Add(new(order.LandmarkRank[landmark], value));
        }

        heldPoses.Sort((a, b) => a.Index - b.Index);
        heldLandmarks.Sort((a, b) => a.Index - b.Index);
        return new(
            ImmutableCollectionsMarshal.AsImmutableArray(order.PoseIds),
            ImmutableCollectionsMarshal.AsImmutableArray(order.LandmarkIds),
            ImmutableCollectionsMarshal.AsImmutableArray(order.Edges),
            ImmutableCollectionsMarshal.AsImmutableArray(order.Sightings),
            [.. heldPoses],
            [.. heldLandmarks]);
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InputException(otherwise);
        }
    }
}
