using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>
/// Renumbers and sorts a graph by its content, so that shuffling a file's lines or renaming its
/// vertices does not change even the rounding of a result.
/// </summary>
internal sealed class CanonicalOrder<TPose, TPoint, TEdge, TSighting>
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    /// <summary>The new index of each vertex, by its old one.</summary>
    private readonly int[] poseRank, landmarkRank;

    public CanonicalOrder(List<VertexId> poses, List<VertexId> landmarks, List<TEdge> givenEdges, List<TSighting> given)
    {
        var ends = givenEdges.ConvertAll(edge => new EdgeEnds(edge.Observer, edge.Target));
        poseRank = PoseOrder.RanksOf(poses, ends);

        TEdge[] edges = [.. givenEdges];
        foreach (ref var edge in edges.AsSpan())
        {
            edge = edge.Between(poseRank[edge.Observer], poseRank[edge.Target]);
        }

        edges.AsSpan().SortIfNeeded(CompareEdges);

        TSighting[] sightings = [.. given];
        foreach (ref var sighting in sightings.AsSpan())
        {
            sighting = sighting.Between(poseRank[sighting.Observer], sighting.Target);
        }

        landmarkRank = Permutations.Inverse(ByFirstSighting(landmarks, sightings));
        foreach (ref var sighting in sightings.AsSpan())
        {
            sighting = sighting.Between(sighting.Observer, landmarkRank[sighting.Target]);
        }

        SortSightings(sightings);
        Parts = new(Permutations.Apply(poses, poseRank), Permutations.Apply(landmarks, landmarkRank))
        {
            PoseEdges = ImmutableCollectionsMarshal.AsImmutableArray(edges),
            Sightings = ImmutableCollectionsMarshal.AsImmutableArray(sightings),
        };
    }

    /// <summary>The vertices, pose edges and sightings.</summary>
    public GraphParts<TPose, TPoint, TEdge, TSighting> Parts { get; }

    public ImmutableArray<Measurement> Sorted(List<Measurement> others, int[] planeRank)
    {
        var sorted = others.ConvertAll(other =>
            other.On(vertex => vertex.IsPlane ? vertex with { Index = planeRank[vertex.Index] } : Renumbered(vertex)));
        sorted.Sort(Measurement.Compare);
        return [.. sorted];
    }

    public ImmutableArray<(int Index, T Value)> Sorted<T>(Dictionary<int, T> fixedVertices, VertexType type)
    {
        var sorted = new List<(int Index, T Value)>();
        foreach (var (index, value) in fixedVertices)
        {
            sorted.Add((Renumbered(new Vertex(type, index)).Index, value));
        }

        CollectionsMarshal.AsSpan(sorted).SortIfNeeded((a, b) => a.Index - b.Index);
        return [.. sorted];
    }

    public EdgeEnds Renumbered(EdgeEnds edge) => new(poseRank[edge.From], poseRank[edge.To]);

    /// <summary>Those that only ranges or bearings measure come last, by id.</summary>
    private static int[] ByFirstSighting(List<VertexId> landmarks, TSighting[] sightings)
    {
        var first = new int[landmarks.Count];
        Array.Fill(first, -1);
        for (var i = 0; i < sightings.Length; i++)
        {
            ref var earliest = ref first[sightings[i].Target];
            if (earliest < 0 || Compare(i, earliest) < 0)
            {
                earliest = i;
            }
        }

        var sighted = Array.FindAll(first, sighting => sighting >= 0);
        Array.Sort(sighted, Compare);
        var order = Array.ConvertAll(sighted, sighting => sightings[sighting].Target);
        return order.Length == first.Length ? order : [.. order, .. Unsighted()];

        IEnumerable<int> Unsighted() => Enumerable.Range(0, first.Length).Where(landmark => first[landmark] < 0)
            .OrderBy(landmark => landmarks[landmark], VertexId.Order);

        int Compare(int i, int j)
        {
            ref readonly TSighting a = ref sightings[i], b = ref sightings[j];
            var order = a.Observer - b.Observer;
            order = order != 0 ? order : a.CompareViews(b);
            return order != 0 ? order : VertexId.Compare(landmarks[a.Target], landmarks[b.Target]);
        }
    }

    /// <summary>By their later pose, and then the shorter first.</summary>
    private static int CompareEdges(TEdge a, TEdge b)
    {
        var order = Math.Max(a.Observer, a.Target) - Math.Max(b.Observer, b.Target);
        order = order != 0 ? order : Math.Min(b.Observer, b.Target) - Math.Min(a.Observer, a.Target);
        order = order != 0 ? order : a.Observer - b.Observer;
        return order != 0 ? order : a.CompareValues(b);
    }

    private static int CompareSightings(TSighting a, TSighting b)
    {
        var order = a.Observer - b.Observer;
        order = order != 0 ? order : a.Target - b.Target;
        return order != 0 ? order : a.CompareValues(b);
    }

    /// <summary>Sightings nearly always come pose by pose, and then only each pose's few need sorting.</summary>
    private static void SortSightings(Span<TSighting> sightings)
    {
        for (int first = 0, end = 1; first < sightings.Length; first = end++)
        {
            while (end < sightings.Length && sightings[end].Observer == sightings[first].Observer)
            {
                end++;
            }

            if (end < sightings.Length && sightings[end].Observer < sightings[first].Observer)
            {
                sightings.Sort(CompareSightings);
                return;
            }

            sightings[first..end].SortIfNeeded(CompareSightings);
        }
    }

    private Vertex Renumbered(Vertex vertex) =>
        vertex with { Index = (vertex.IsPose ? poseRank : landmarkRank)[vertex.Index] };
}
