namespace SlamBench.Sparse;

/// <summary>
/// Minimum degree with a head start. A node with two links adds one at most when it is eliminated, so any such order begins with
/// them, and they are most of a route with few loops. Here they are taken in one pass, and the general search gets the rest.
/// </summary>
internal static class ChainsFirst
{
    private const int None = -1;

    /// <summary>The nodes 0..count−1 in the order of elimination. Links may repeat.</summary>
    public static Buffer<int> Order(Buffer<Link> links, int count)
    {
        var order = Workspace.Take<int>(count);
        using var scope = Workspace.Open();
        var nodes = NodesOf(links, count);
        var (kept, remaining) = (Workspace.Take<int>(count), Workspace.Take<Link>(links.Length));
        int keptCount = 0, linkCount = 0, ordered = 0;
        for (var node = 0; node < count; node++)
        {
            kept[keptCount] = node;
            nodes[node].Rank = nodes[node].Degree > 2 ? keptCount++ : None;
        }

        foreach (var (a, b) in links)
        {
            remaining[linkCount] = new(nodes[a].Rank, nodes[b].Rank);
            linkCount += (nodes[a].Rank | nodes[b].Rank) != None ? 1 : 0;
        }

        for (var node = 0; node < count; node++)
        {
            if (nodes[node] is { Rank: None, First: var a, Second: var b })
            {
                order[ordered++] = node;
                Bypass(nodes, a, node, b);
                Bypass(nodes, b, node, a);
                if (a != None && b != None && (nodes[a].Rank | nodes[b].Rank) != None)
                {
                    remaining[linkCount++] = new(nodes[a].Rank, nodes[b].Rank);
                }
            }
        }

        foreach (var rank in keptCount > 0 ? MinimumDegree.Order(remaining.Slice(0, linkCount), keptCount) : default)
        {
            order[ordered++] = kept[rank];
        }

        return order;
    }

    private static Buffer<Node> NodesOf(Buffer<Link> links, int count)
    {
        var nodes = Workspace.Take<Node>(count);
        nodes.Span.Fill(new() { First = None, Second = None });
        foreach (var (a, b) in links)
        {
            nodes[a].Add(b);
            nodes[b].Add(a);
        }

        return nodes;
    }

    private static void Bypass(Buffer<Node> nodes, int neighbour, int gone, int beyond)
    {
        if (neighbour != None)
        {
            ref var node = ref nodes[neighbour];
            (node.First == gone ? ref node.First : ref node.Second) = beyond == neighbour ? None : beyond;
        }
    }

    private struct Node
    {
        /// <summary>Its neighbours, if it has no more than two.</summary>
        public int First, Second;

        public int Degree;

        /// <summary>Its number among the nodes that are left to minimum degree.</summary>
        public int Rank;

        public void Add(int neighbour) => (First, Second, Degree) = (neighbour, First, Degree + 1);
    }
}
