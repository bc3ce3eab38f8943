namespace SlamBench.Model;

/// <summary>
/// Renumbers and sorts a graph by its content, so that shuffling a file's lines or renaming its
/// vertices does not change even the rounding of a result.
/// </summary>
internal sealed class CanonicalOrder
{
    public CanonicalOrder(List<VertexId> poses, List<VertexId> landmarks, List<PoseEdge> edges, List<Sighting> sightings)
    {
        var byId = new int[poses.Count];
        for (var i = 0; i < byId.Length; i++)
        {
            byId[i] = i;
        }

        SortIfNeeded(byId, (a, b) => VertexId.Compare(poses[a], poses[b]));
        PoseRank = RanksOf(AlongChain(byId, edges) ?? byId);
        PoseIds = Permute(poses, PoseRank);

        Edges = [.. edges];
        foreach (ref var edge in Edges.AsSpan())
        {
            edge = edge with { From = PoseRank[edge.From], To = PoseRank[edge.To] };
        }

        SortIfNeeded(Edges, CompareEdges);

        Sightings = [.. sightings];
        foreach (ref var sighting in Sightings.AsSpan())
        {
            sighting = sighting with { Pose = PoseRank[sighting.Pose] };
        }

        LandmarkRank = RanksOf(ByFirstSighting(landmarks, Sightings));
        LandmarkIds = Permute(landmarks, LandmarkRank);
        foreach (ref var sighting in Sightings.AsSpan())
        {
            sighting = sighting with { Landmark = LandmarkRank[sighting.Landmark] };
        }

        SortSightings(Sightings);
    }

    /// <summary>The new index of each pose, by its old one.</summary>
    public int[] PoseRank { get; }

    public int[] LandmarkRank { get; }

    public VertexId[] PoseIds { get; }

    public VertexId[] LandmarkIds { get; }

    public PoseEdge[] Edges { get; }

    public Sighting[] Sightings { get; }

    public IEnumerable<PosePrior> Sorted(IEnumerable<PosePrior> priors) =>
        from prior in priors
        let m = prior.Information
        orderby (PoseRank[prior.Pose], prior.Value.X, prior.Value.Y, prior.Value.Theta), (m.XX, m.XY, m.XT, m.YY, m.YT, m.TT)
        select prior with { Pose = PoseRank[prior.Pose] };

    public IEnumerable<LandmarkPrior> Sorted(IEnumerable<LandmarkPrior> priors) =>
        from prior in priors
        let m = prior.Information
        orderby (LandmarkRank[prior.Landmark], prior.Value.X, prior.Value.Y, m.XX, m.XY, m.YY)
        select prior with { Landmark = LandmarkRank[prior.Landmark] };

    /// <summary>The order of travel, if the edges form one chain that the ids do not already follow.</summary>
    private static int[]? AlongChain(int[] byId, List<PoseEdge> edges)
    {
        var neighbours = new int[2 * byId.Length];
        Array.Fill(neighbours, -1);
        foreach (var edge in edges)
        {
            if (!Link(edge.From, edge.To) || !Link(edge.To, edge.From))
            {
                return null;
            }
        }

        var chain = new List<int>(byId.Length);
        var end = Array.FindIndex(byId, pose => neighbours[2 * pose + 1] < 0);
        for (int previous = -1, pose = end < 0 ? -1 : byId[end]; pose >= 0;)
        {
            chain.Add(pose);
            (previous, pose) = (pose, neighbours[2 * pose] == previous ? neighbours[2 * pose + 1] : neighbours[2 * pose]);
        }

        int[] order = [.. chain];
        if (order.Length < byId.Length || order.AsSpan().SequenceEqual(byId))
        {
            return null;
        }

        var rank = RanksOf(order);
        if (edges.Sum(edge => rank[edge.To] - rank[edge.From]) < 0)
        {
            Array.Reverse(order);
        }

        return order;

        bool Link(int pose, int other)
        {
            var slot = neighbours[2 * pose] < 0 || neighbours[2 * pose] == other ? 2 * pose : 2 * pose + 1;
            var fits = neighbours[slot] < 0 || neighbours[slot] == other;
            neighbours[slot] = other;
            return fits;
        }
    }

    private static int[] ByFirstSighting(List<VertexId> landmarks, Sighting[] sightings)
    {
        var first = new int[landmarks.Count];
        Array.Fill(first, -1);
        for (var i = 0; i < sightings.Length; i++)
        {
            ref var earliest = ref first[sightings[i].Landmark];
            earliest = earliest < 0 || Compare(i, earliest) < 0 ? i : earliest;
        }

        Array.Sort(first, Compare);
        foreach (ref var entry in first.AsSpan())
        {
            entry = sightings[entry].Landmark;
        }

        return first;

        int Compare(int i, int j)
        {
            var order = sightings[i].Pose - sightings[j].Pose;
            order = order != 0 ? order : Sighting.CompareValues(sightings[i], sightings[j]);
            return order != 0 ? order : VertexId.Compare(landmarks[sightings[i].Landmark], landmarks[sightings[j].Landmark]);
        }
    }

    private static int CompareEdges(PoseEdge a, PoseEdge b)
    {
        var order = Math.Max(a.From, a.To) - Math.Max(b.From, b.To);
        order = order != 0 ? order : Math.Min(b.From, b.To) - Math.Min(a.From, a.To);
        order = order != 0 ? order : a.From - b.From;
        return order != 0 ? order : Values(a).AsSpan().SequenceCompareTo(Values(b));

        static double[] Values(PoseEdge e) =>
            [e.Motion.X, e.Motion.Y, e.Motion.Theta, e.Information.XX, e.Information.XY, e.Information.XT, e.Information.YY, e.Information.YT, e.Information.TT];
    }

    /// <summary>Sightings nearly always come pose by pose, and then only each pose's few need sorting.</summary>
    private static void SortSightings(Span<Sighting> sightings)
    {
        for (int first = 0, end = 1; first < sightings.Length; first = end++)
        {
            while (end < sightings.Length && sightings[end].Pose == sightings[first].Pose)
            {
                end++;
            }

            if (end < sightings.Length && sightings[end].Pose < sightings[first].Pose)
            {
                sightings.Sort(Compare);
                return;
            }

            SortIfNeeded(sightings[first..end], Compare);
        }

        static int Compare(Sighting a, Sighting b) =>
            a.Pose != b.Pose ? a.Pose - b.Pose : a.Landmark != b.Landmark ? a.Landmark - b.Landmark : Sighting.CompareValues(a, b);
    }

    private static void SortIfNeeded<T>(Span<T> items, Comparison<T> compare)
    {
        for (var i = 1; i < items.Length; i++)
        {
            if (compare(items[i - 1], items[i]) > 0)
            {
                items.Sort(compare);
                return;
            }
        }
    }

    private static int[] RanksOf(int[] order)
    {
        var rank = new int[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            rank[order[i]] = i;
        }

        return rank;
    }

    private static VertexId[] Permute(List<VertexId> ids, int[] rank)
    {
        var permuted = new VertexId[ids.Count];
        for (var i = 0; i < ids.Count; i++)
        {
            permuted[rank[i]] = ids[i];
        }

        return permuted;
    }
}
