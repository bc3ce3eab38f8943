using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>
/// Collects measurements in any order, under the caller's own ids. Poses and landmarks come into being when
/// first mentioned. A measurement added twice counts twice. Information may be singular, and a measurement with none
/// at all is left out. Invalid values throw <see cref="InputException"/>.
/// </summary>
public sealed class DatasetBuilder
{
    internal const string Indefinite = "the information matrix is not positive definite, nor even semi-definite";

    private readonly IdTable poses = new();
    private readonly IdTable landmarks = new();
    private readonly List<PoseEdge> edges = [];
    private readonly List<Sighting> sightings = [];
    private readonly List<PosePrior> posePriors = [];
    private readonly List<LandmarkPrior> landmarkPriors = [];
    private readonly Dictionary<int, Pose2> fixedPoses = [];
    private readonly Dictionary<int, Point2> fixedLandmarks = [];
    private bool hasSingularInformation;

    internal bool HasMeasurements => edges.Count + sightings.Count + posePriors.Count > 0;

    /// <summary>Adds odometry or a loop closure: the motion from one pose to another, in the first one's frame.</summary>
    public void AddPoseEdge(VertexId from, VertexId to, Pose2 motion, Symmetric3x3 information)
    {
        if (from == to)
        {
            throw new InputException($"the edge joins pose {from} to itself");
        }

        Require(motion.IsFinite, "the motion is not finite");
        if (information != default)
        {
            information = Checked(information);
            edges.Add(new(poses.Intern(from), poses.Intern(to), motion, information));
        }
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
        if (measurement.Information != default)
        {
            measurement = measurement with { Information = Checked(measurement.Information) };
            sightings.Add(new(poses.Intern(pose), landmarks.Intern(landmark), measurement));
        }
    }

    /// <summary>Adds a measurement of a pose in the world's frame, with information on the axes of the measured heading.</summary>
    public void AddPosePrior(VertexId pose, Pose2 value, Symmetric3x3 information)
    {
        Require(value.IsFinite, "the pose is not finite");
        if (information != default)
        {
            information = Checked(information);
            posePriors.Add(new(poses.Intern(pose), value, information));
        }
    }

    /// <summary>Adds a measurement of a pose's position in the world's frame, as GPS gives.</summary>
    public void AddPositionPrior(VertexId pose, Point2 position, Symmetric2x2 information) =>
        AddPosePrior(pose, new(position, 0), new(information, default, 0));

    /// <summary>Adds a measurement of a landmark in the world's frame. The landmark must also be sighted.</summary>
    public void AddLandmarkPrior(VertexId landmark, Point2 position, Symmetric2x2 information)
    {
        Require(position.IsFinite, "the position is not finite");
        if (information != default)
        {
            information = Checked(information);
            landmarkPriors.Add(new(landmarks.Intern(landmark), position, information));
        }
    }

    /// <summary>Holds a pose at a value. If nothing else fixes the frame, the first pose is held at the origin.</summary>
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
    /// <exception cref="InputException">There are no measurements, or the graph has a piece that nothing joins to the rest or to the world.</exception>
    public Dataset Build() => Build(_ => default);

    /// <summary>Makes room for so many measurements at once.</summary>
    internal void Expect(int poseEdges, int sightingCount) => (edges.Capacity, sightings.Capacity) = (edges.Count + poseEdges, sightings.Count + sightingCount);

    internal bool HasPose(VertexId id) => poses.TryFind(id, out _);

    internal bool HasLandmark(VertexId id) => landmarks.TryFind(id, out _);

    /// <summary>Adds the values of a sighting of either form, under new ids.</summary>
    internal void Add(VertexId pose, VertexId landmark, in Sighting sighting)
    {
        if (sighting.IsRangeBearing)
        {
            AddSighting(pose, landmark, sighting.AsRangeBearing);
        }
        else
        {
            AddSighting(pose, landmark, sighting.Cartesian);
        }
    }

    /// <summary>Makes the dataset; whatever must be held of a first pose is held where <paramref name="valueOfFirstPose"/> says.</summary>
    internal Dataset Build(Func<VertexId, Pose2> valueOfFirstPose)
    {
        Require(HasMeasurements, "there are no measurements");
        RequireLandmarksSighted();

        var order = new CanonicalOrder(poses.Ids, landmarks.Ids, edges, sightings);
        var dataset = new Dataset(ImmutableCollectionsMarshal.AsImmutableArray(order.PoseIds), ImmutableCollectionsMarshal.AsImmutableArray(order.LandmarkIds))
        {
            PoseEdges = ImmutableCollectionsMarshal.AsImmutableArray(order.Edges),
            Sightings = ImmutableCollectionsMarshal.AsImmutableArray(order.Sightings),
            IsPlain = !hasSingularInformation,
        };

        // Most graphs have none of these, and the queries would lengthen every cold start.
        var hasTies = fixedPoses.Count + fixedLandmarks.Count + posePriors.Count + landmarkPriors.Count > 0;
        return Gauge.Settle(hasTies ? WithTies(dataset, order) : dataset, valueOfFirstPose);
    }

    /// <summary>The measurements in the order in which they were added, under the indices of the dataset that was built of them.</summary>
    internal Dataset AsAdded(Dataset built)
    {
        int[] pose = poses.IndicesIn(built.PoseIds), landmark = landmarks.IndicesIn(built.LandmarkIds);
        return new(built)
        {
            PoseEdges = [.. edges.Select(edge => edge with { From = pose[edge.From], To = pose[edge.To] })],
            Sightings = [.. sightings.Select(seen => seen with { Pose = pose[seen.Pose], Landmark = landmark[seen.Landmark] })],
            PosePriors = [.. posePriors.Select(prior => prior with { Pose = pose[prior.Pose] })],
            LandmarkPriors = [.. landmarkPriors.Select(prior => prior with { Landmark = landmark[prior.Landmark] })],
        };
    }

    private Dataset WithTies(Dataset dataset, CanonicalOrder order)
    {
        FixedPose[] heldPoses = [.. fixedPoses.Select(pose => new FixedPose(order.PoseRank[pose.Key], pose.Value))];
        FixedLandmark[] heldLandmarks = [.. fixedLandmarks.Select(landmark => new FixedLandmark(order.LandmarkRank[landmark.Key], landmark.Value))];
        Array.Sort(heldPoses, (a, b) => a.Index - b.Index);
        Array.Sort(heldLandmarks, (a, b) => a.Index - b.Index);
        return new(dataset)
        {
            FixedPoses = [.. heldPoses],
            FixedLandmarks = [.. heldLandmarks],
            PosePriors = posePriors.Count == 0 ? [] : [.. order.Sorted(posePriors)],
            LandmarkPriors = landmarkPriors.Count == 0 ? [] : [.. order.Sorted(landmarkPriors)],
        };
    }

    private void RequireLandmarksSighted()
    {
        var isSighted = new bool[landmarks.Count];
        foreach (ref readonly var sighting in CollectionsMarshal.AsSpan(sightings))
        {
            isSighted[sighting.Landmark] = true;
        }

        if (Array.IndexOf(isSighted, false) is >= 0 and var stray)
        {
            throw new InputException($"the graph is disconnected: no pose sights landmark {landmarks.Ids[stray]}");
        }
    }

    private Symmetric3x3 Checked(in Symmetric3x3 information) => information.HasFullRank ? information : Singular(SymmetricMatrix.Of(information)).As3x3;

    private Symmetric2x2 Checked(in Symmetric2x2 information) => information.HasFullRank ? information : Singular(SymmetricMatrix.Of(information)).As2x2;

    private SymmetricMatrix Singular(SymmetricMatrix information)
    {
        var usable = information.AsSemiDefinite() ?? throw new InputException(Indefinite);
        hasSingularInformation = true;
        return usable;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InputException(otherwise);
        }
    }
}
