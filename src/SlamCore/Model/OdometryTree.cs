namespace SlamBench.Model;

/// <summary>
/// The pose edges that count as odometry: a spanning forest that takes edges between successive poses first.
/// All other pose edges are loop closures. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal readonly struct OdometryTree
{
    public OdometryTree(Dataset dataset)
    {
        var edges = dataset.PoseEdges.AsSpan();
        IsOdometry = Workspace.Zeroed<bool>(edges.Length);
        Order = Workspace.Take<int>(dataset.PoseCount);
        EdgeToParent = Workspace.Filled(dataset.PoseCount, Unvisited);

        using var scope = Workspace.Open();
        var sets = new DisjointSets(dataset.PoseCount);
        var incident = new Buckets<int>(dataset.PoseCount);
        foreach (var successive in (ReadOnlySpan<bool>)[true, false])
        {
            for (var e = 0; e < edges.Length; e++)
            {
                if (Math.Abs(edges[e].To - edges[e].From) == 1 == successive && sets.Join(edges[e].From, edges[e].To))
                {
                    IsOdometry[e] = true;
                    incident.Expect(edges[e].From);
                    incident.Expect(edges[e].To);
                }
            }
        }

        incident.Allocate();
        for (var e = 0; e < edges.Length; e++)
        {
            if (IsOdometry[e])
            {
                incident.Add(edges[e].From, e);
                incident.Add(edges[e].To, e);
            }
        }

        var visited = Visit(dataset.Anchor.Index, 0, edges, incident);
        IsOneTree = visited == dataset.PoseCount;
        for (var root = 0; visited < dataset.PoseCount; root++)
        {
            visited = EdgeToParent[root] == Unvisited ? Visit(root, visited, edges, incident) : visited;
        }
    }

    public const int Root = -1;

    private const int Unvisited = -2;

    /// <summary>By pose edge.</summary>
    public Buffer<bool> IsOdometry { get; }

    /// <summary>The poses, tree by tree, each after its parent. The anchor comes first.</summary>
    public Buffer<int> Order { get; }

    /// <summary>By pose: the index of a pose edge, or <see cref="Root"/>.</summary>
    public Buffer<int> EdgeToParent { get; }

    /// <summary>False when some poses are joined to the rest by landmarks alone.</summary>
    public bool IsOneTree { get; }

    private int Visit(int root, int count, ReadOnlySpan<PoseEdge> edges, in Buckets<int> incident)
    {
        EdgeToParent[root] = Root;
        Order[count] = root;
        for (var next = count++; next < count; next++)
        {
            foreach (var e in incident[Order[next]])
            {
                var child = edges[e].Other(Order[next]);
                if (EdgeToParent[child] == Unvisited)
                {
                    EdgeToParent[child] = e;
                    Order[count++] = child;
                }
            }
        }

        return count;
    }
}
