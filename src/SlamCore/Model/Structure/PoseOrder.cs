namespace SlamBench.Model;

/// <summary>
/// The order of a graph's poses: that of travel where the pose edges form one chain, and otherwise by id.
/// </summary>
internal static class PoseOrder
{
    private const int None = -1;

    /// <summary>The new index of each pose, by its old one.</summary>
    public static int[] RanksOf(List<VertexId> poses, List<EdgeEnds> edges)
    {
        var byId = new int[poses.Count];
        for (var i = 0; i < byId.Length; i++)
        {
            byId[i] = i;
        }

        byId.AsSpan().SortIfNeeded((a, b) => VertexId.Compare(poses[a], poses[b]));
        return Permutations.Inverse(AlongChain(byId, edges) ?? byId);
    }

    /// <summary>Null unless the edges form one chain that the ids do not already follow.</summary>
    private static int[]? AlongChain(int[] byId, List<EdgeEnds> edges)
    {
        if (NeighboursOf(byId.Length, edges) is not { } neighbours)
        {
            return null;
        }

        var chain = new List<int>(byId.Length);
        var end = Array.FindIndex(byId, pose => neighbours[pose].Second == None);
        var previous = None;
        var current = end < 0 ? None : byId[end];
        while (current != None)
        {
            chain.Add(current);
            var (first, second) = neighbours[current];
            (previous, current) = (current, first == previous ? second : first);
        }

        int[] order = [.. chain];
        if (order.Length < byId.Length || order.AsSpan().SequenceEqual(byId))
        {
            return null;
        }

        // Most edges point the way that the robot went.
        var rank = Permutations.Inverse(order);
        if (edges.Sum(edge => rank[edge.To] - rank[edge.From]) < 0)
        {
            Array.Reverse(order);
        }

        return order;
    }

    /// <summary>Null if some pose has more than two.</summary>
    private static (int First, int Second)[]? NeighboursOf(int poseCount, List<EdgeEnds> edges)
    {
        var neighbours = new (int First, int Second)[poseCount];
        Array.Fill(neighbours, (None, None));
        return edges.TrueForAll(edge => Link(edge.From, edge.To) && Link(edge.To, edge.From)) ? neighbours : null;

        bool Link(int pose, int other)
        {
            ref var known = ref neighbours[pose];
            ref var slot = ref known.First == None || known.First == other ? ref known.First : ref known.Second;
            var fits = slot == None || slot == other;
            slot = other;
            return fits;
        }
    }
}
