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
    private readonly IdTable planes = new();
    private readonly List<TEdge> edges = [];
    private readonly List<TSighting> sightings = [];
    private readonly List<Measurement> others = [];
    private readonly Dictionary<int, TPose> fixedPoses = [];
    private readonly Dictionary<int, TPoint> fixedLandmarks = [];
    private readonly Dictionary<int, Plane> fixedPlanes = [];
    private readonly List<EdgeEnds> switchable = [];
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

    /// <summary>Marks the edges from one pose to another as doubtful.</summary>
    public void MarkSwitchable(VertexId from, VertexId to)
    {
        if (poses.TryFind(from, out var first) && poses.TryFind(to, out var second))
        {
            switchable.Add(new(first, second));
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
        if (!Estimate.AreFinite(values.AsSpan()))
        {
            throw new InputException($"the {kind.Noun} is not finite");
        }

        if (ids is [var first, var second] && first == second && kind.Vertices[0] == kind.Vertices[1])
        {
            throw new InputException($"the {kind.Noun} joins {kind.Vertices[0].Name()} {first} to itself");
        }

        if (!information.IsZero)
        {
            (values, information) = (kind.Checked(values), SemiDefinite(information));
            var vertices = kind.Vertices.Zip(ids, (type, id) => new Vertex(type, IdsOf(type).Intern(id)));
            others.Add(new(kind, [.. vertices], values, information));
        }
    }

    /// <summary>The same for a kind that measures one number.</summary>
    public void Add(MeasurementKind kind, VertexId[] ids, double value, double information) =>
        Add(kind, ids, [value], SymmetricMatrix.Isotropic(1, 1, information));

    public void FixPose(VertexId pose, TPose value) => fixedPoses[poses.Intern(pose)] = value;

    public void FixLandmark(VertexId landmark, TPoint value) => fixedLandmarks[landmarks.Intern(landmark)] = value;

    public void FixPlane(VertexId plane, Plane value) => fixedPlanes[planes.Intern(plane)] = value;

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
            Add(other.Kind, [.. other.Vertices.Select(IdOf)], other.Values, other.Information);
        }

        foreach (var (from, to) in parts.Switchable)
        {
            MarkSwitchable(poseIds[from], poseIds[to]);
        }

        foreach (var plane in parts.Planes.Where(plane => plane.Fixed is not null))
        {
            FixPlane(plane.Id, plane.Fixed!.Value);
        }

        foreach (var (pose, value) in parts.FixedPoses)
        {
            FixPose(poseIds[pose], value);
        }

        foreach (var (landmark, value) in parts.FixedLandmarks)
        {
            FixLandmark(landmarkIds[landmark], value);
        }

        VertexId IdOf(Vertex vertex) =>
            vertex.IsPlane ? parts.Planes[vertex.Index].Id : (vertex.IsPose ? poseIds : landmarkIds)[vertex.Index];
    }

    /// <summary>Makes the graph. Whatever must be held of a first pose is held where the function says.</summary>
    /// <exception cref="InputException">
    /// There are no measurements, or nothing places some piece of the graph.
    /// </exception>
    public FactorGraph<TPose, TPoint, TEdge, TSighting> Build(Func<VertexId, TPose> valueOfFirstPose)
    {
        if (!HasMeasurements || poses.Count == 0)
        {
            throw new InputException(HasMeasurements ? "no measurement is of a pose" : "there are no measurements");
        }

        RequireLandmarksSighted();
        var order = new CanonicalOrder<TPose, TPoint, TEdge, TSighting>(poses.Ids, landmarks.Ids, edges, sightings);
        var parts = order.Parts with
        {
            Planes = [.. planes.Ids.Select(PlaneVertexOf).OrderBy(plane => plane.Id, VertexId.Order)],
            Switchable = [.. switchable.Select(order.Renumbered)],
            Others = order.Sorted(others, planes.IndicesIn([.. planes.Ids.Order(VertexId.Order)])),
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
        var plane = planes.IndicesIn([.. built.Parts.Planes.Select(vertex => vertex.Id)]);
        var addedEdges = edges.Select(edge => edge.Between(pose[edge.Observer], pose[edge.Target]));
        var addedSightings = sightings.Select(seen => seen.Between(pose[seen.Observer], landmark[seen.Target]));
        var addedOthers = others.Select(other => other.On(Renumbered));
        return
        [
            .. Match(built.Parts.PoseEdges, addedEdges, first: 0),
            .. Match(built.Parts.Sightings, addedSightings, edges.Count),
            .. Match(built.Others, addedOthers, edges.Count + sightings.Count),
        ];

        Vertex Renumbered(Vertex vertex) =>
            vertex with { Index = (vertex.IsPlane ? plane : vertex.IsPose ? pose : landmark)[vertex.Index] };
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

    private IdTable IdsOf(VertexType type) => type switch
    {
        VertexType.Pose => poses,
        VertexType.Landmark => landmarks,
        _ => planes,
    };

    private PlaneVertex PlaneVertexOf(VertexId id, int index) =>
        new(id, fixedPlanes.TryGetValue(index, out var value) ? value : null);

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

        foreach (var vertex in others.Where(other => other.Vertices.Length > 1).SelectMany(link => link.Vertices))
        {
            if (vertex.Type == VertexType.Landmark)
            {
                isSighted[vertex.Index] = true;
            }
        }

        if (Array.IndexOf(isSighted, false) is >= 0 and var stray)
        {
            throw new InputException($"the graph is disconnected: no pose sights landmark {landmarks.Ids[stray]}");
        }
    }
}
