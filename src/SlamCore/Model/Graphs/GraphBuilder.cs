using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>
/// Collects measurements in any order, under the user's ids, and makes a graph of them. Vertices come into being when
/// first mentioned. A measurement with no information is left out. Invalid values throw <see cref="InputException"/>.
/// </summary>
internal sealed class GraphBuilder<TPose, TPoint, TEdge, TSighting>(Space<TPose, TPoint, TEdge, TSighting> space)
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    private readonly IdTable poses = new();
    private readonly IdTable landmarks = new();
    private readonly List<TEdge> edges = [];
    private readonly List<TSighting> sightings = [];
    private readonly List<Measurement> others = [];
    private readonly Dictionary<int, TPose> fixedPoses = [];
    private readonly Dictionary<int, TPoint> fixedLandmarks = [];
    private bool hasSingularInformation;

    public bool HasMeasurements => edges.Count + sightings.Count + others.Count > 0;

    /// <summary>Makes room for so many measurements at once.</summary>
    public void Expect(int edgeCount, int sightingCount)
    {
        edges.Capacity = edges.Count + edgeCount;
        sightings.Capacity = sightings.Count + sightingCount;
    }

    public bool Has(VertexType type, VertexId id) => IdsOf(type).TryFind(id, out _);

    /// <summary>Adds an edge's values between two poses. Its own indices are ignored.</summary>
    public void AddPoseEdge(VertexId from, VertexId to, in TEdge edge)
    {
        if (from == to)
        {
            throw new InputException($"the edge joins pose {from} to itself");
        }

        if (Usable<TEdge, TPose>(edge.Checked()) is { } usable)
        {
            edges.Add(usable.Between(poses.Intern(from), poses.Intern(to)));
        }
    }

    /// <summary>Adds a sighting's values. Its own indices are ignored.</summary>
    public void AddSighting(VertexId pose, VertexId landmark, in TSighting sighting)
    {
        if (Usable<TSighting, TPoint>(sighting.Checked()) is { } usable)
        {
            sightings.Add(usable.Between(poses.Intern(pose), landmarks.Intern(landmark)));
        }
    }

    /// <summary>Adds a measurement of any other kind.</summary>
    public void Add(MeasurementKind kind, VertexId[] ids, ImmutableArray<double> values, SymmetricMatrix information)
    {
        if (!information.IsZero)
        {
            information = SemiDefinite(information);
            var vertices = kind.Vertices.Zip(ids, (type, id) => new Vertex(type, IdsOf(type).Intern(id)));
            others.Add(new(kind, [.. vertices], values, information));
        }
    }

    public void FixPose(VertexId pose, TPose value) => fixedPoses[poses.Intern(pose)] = value;

    public void FixLandmark(VertexId landmark, TPoint value) => fixedLandmarks[landmarks.Intern(landmark)] = value;

    /// <summary>Adds every measurement and fixed vertex of a graph.</summary>
    public void AddAll(GraphParts<TPose, TPoint, TEdge, TSighting> parts)
    {
        var (poseIds, landmarkIds) = (parts.PoseIds, parts.LandmarkIds);
        Expect(parts.PoseEdges.Length, parts.Sightings.Length);
        foreach (var edge in parts.PoseEdges)
        {
            AddPoseEdge(poseIds[edge.Observer], poseIds[edge.Target], edge);
        }

        foreach (var sighting in parts.Sightings)
        {
            AddSighting(poseIds[sighting.Observer], landmarkIds[sighting.Target], sighting);
        }

        foreach (var other in parts.Others)
        {
            var ids = other.Vertices.Select(vertex => (vertex.IsPose ? poseIds : landmarkIds)[vertex.Index]);
            Add(other.Kind, [.. ids], other.Values, other.Information);
        }

        foreach (var (pose, value) in parts.FixedPoses)
        {
            FixPose(poseIds[pose], value);
        }

        foreach (var (landmark, value) in parts.FixedLandmarks)
        {
            FixLandmark(landmarkIds[landmark], value);
        }
    }

    /// <summary>Makes the graph. Whatever must be held of a first pose is held where the function says.</summary>
    /// <exception cref="InputException">
    /// There are no measurements, or nothing places some piece of the graph.
    /// </exception>
    public FactorGraph<TPose, TPoint, TEdge, TSighting> Build(Func<VertexId, TPose> valueOfFirstPose)
    {
        if (!HasMeasurements)
        {
            throw new InputException("there are no measurements");
        }

        RequireLandmarksSighted();
        var order = new CanonicalOrder<TPose, TPoint, TEdge, TSighting>(poses.Ids, landmarks.Ids, edges, sightings);
        var parts = order.Parts with
        {
            Others = order.Sorted(others),
            FixedPoses = order.Sorted(fixedPoses, VertexType.Pose),
            FixedLandmarks = order.Sorted(fixedLandmarks, VertexType.Landmark),
            IsPlain = !hasSingularInformation && others.Count == 0,
        };
        return Gauge.Hold(new FactorGraph<TPose, TPoint, TEdge, TSighting>(space, parts), valueOfFirstPose);
    }

    /// <summary>
    /// For each measurement of the graph that was built, its place among those that were added, which are numbered in
    /// the same way: edges, sightings, others. A graph is sorted by content, so they are matched by content.
    /// </summary>
    public int[] PlacesIn(FactorGraph<TPose, TPoint, TEdge, TSighting> built)
    {
        var pose = poses.IndicesIn(built.PoseIds);
        var landmark = landmarks.IndicesIn(built.LandmarkIds);
        var addedEdges = edges.Select(edge => edge.Between(pose[edge.Observer], pose[edge.Target]));
        var addedSightings = sightings.Select(seen => seen.Between(pose[seen.Observer], landmark[seen.Target]));
        var addedOthers = others.Select(other => other.On(Renumbered));
        return
        [
            .. Match(built.Parts.PoseEdges, addedEdges, first: 0),
            .. Match(built.Parts.Sightings, addedSightings, edges.Count),
            .. Match(built.Others, addedOthers, edges.Count + sightings.Count),
        ];

        Vertex Renumbered(Vertex vertex) => vertex with { Index = (vertex.IsPose ? pose : landmark)[vertex.Index] };
    }

    private static IEnumerable<int> Match<T>(ImmutableArray<T> sorted, IEnumerable<T> added, int first)
        where T : notnull
    {
        var waiting = added.Index()
            .GroupBy(entry => entry.Item, entry => first + entry.Index)
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        return sorted.Select(item => waiting[item].Dequeue());
    }

    private static SymmetricMatrix SemiDefinite(SymmetricMatrix information) =>
        information.AsSemiDefinite() ?? throw new InputException(SymmetricMatrix.Indefinite);

    private IdTable IdsOf(VertexType type) => type == VertexType.Pose ? poses : landmarks;

    /// <summary>Null if it has no information.</summary>
    private T? Usable<T, TTarget>(in T measurement)
        where T : struct, IRelative<T, TPose, TTarget>
    {
        if (measurement.HasFullRank)
        {
            return measurement;
        }

        if (measurement.Information.IsZero)
        {
            return null;
        }

        var information = SemiDefinite(measurement.Information);
        hasSingularInformation = true;
        return measurement.With(information);
    }

    private void RequireLandmarksSighted()
    {
        var isSighted = new bool[landmarks.Count];
        foreach (ref readonly var sighting in CollectionsMarshal.AsSpan(sightings))
        {
            isSighted[sighting.Target] = true;
        }

        if (Array.IndexOf(isSighted, false) is >= 0 and var stray)
        {
            throw new InputException($"the graph is disconnected: no pose sights landmark {landmarks.Ids[stray]}");
        }
    }
}
