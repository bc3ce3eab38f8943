namespace SlamBench.Model;

/// <summary>
/// The pose edges that count as odometry: a spanning forest that takes edges between successive poses first.
/// All other pose edges are loop closures. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal readonly struct OdometryTree
{
    public OdometryTree(Topology topology)
    {
        var edges = topology.PoseEdges.AsSpan();
        IsOdometry = Workspace.Zeroed<bool>(edges.Length);
        Order = Workspace.Take<int>(topology.PoseCount);
        EdgeToParent = Workspace.Filled(topology.PoseCount, Unvisited);

        using var scope = Workspace.Open();
        var sets = new DisjointSets(topology.PoseCount);
        var incident = new Buckets<int>(topology.PoseCount);
        foreach (var successive in (ReadOnlySpan<bool>)[true, false])
        {
            for (var e = 0; e < edges.Length; e++)
            {
                if (edges[e].JoinsSuccessivePoses == successive && sets.Join(edges[e].From, edges[e].To))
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

        var visited = Visit(topology.FixedPoses.FirstOrDefault(), 0, edges, incident);
        IsOneTree = visited == topology.PoseCount;
        for (var root = 0; visited < topology.PoseCount; root++)
        {
            if (EdgeToParent[root] == Unvisited)
            {
                visited = Visit(root, visited, edges, incident);
            }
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

    /// <summary>By pose edge: whether it is no loop closure, being in the forest or between successive poses.</summary>
    public bool[] Steps(Topology topology)
    {
        var isOdometry = IsOdometry;
        return [.. topology.PoseEdges.Select((edge, index) => isOdometry[index] || edge.JoinsSuccessivePoses)];
    }

    /// <summary>
    /// The trees with the sightings made from them: the anchor's first, and then always the one that sees the most
    /// landmarks of those before it. When none sees any, a tree with a fixed pose starts a new piece.
    /// </summary>
    public IEnumerable<(List<int> Poses, IEnumerable<int> Sightings)> TreesByConnection(Topology topology)
    {
        var (trees, treeOf) = Trees();
        var sightings = topology.Sightings;
        var sightingsOf = Enumerable.Range(0, sightings.Length).ToLookup(index => treeOf[sightings[index].Pose]);
        var treesSeeing = sightings.ToLookup(sighting => sighting.Landmark, sighting => treeOf[sighting.Pose]);
        var isKnown = new bool[topology.LandmarkCount];
        var knownLandmarks = new int[trees.Count];
        var isJoined = new bool[trees.Count];
        var starts = topology.FixedPoses.Select(pose => treeOf[pose]).Append(0);
        var queue = new PriorityQueue<int, (int, int)>(starts.Select(tree => (tree, (0, tree))));
        while (queue.TryDequeue(out var tree, out _))
        {
            if (isJoined[tree])
            {
                continue;
            }

            isJoined[tree] = true;
            yield return (trees[tree], sightingsOf[tree]);

            var seen = sightingsOf[tree].Select(index => sightings[index].Landmark);
            foreach (var landmark in seen.Where(landmark => !isKnown[landmark]))
            {
                isKnown[landmark] = true;
                foreach (var other in treesSeeing[landmark].Distinct())
                {
                    knownLandmarks[other]++;
                    queue.Enqueue(other, (-knownLandmarks[other], other));
                }
            }
        }
    }

    private (List<List<int>> Trees, int[] TreeOfPose) Trees()
    {
        var trees = new List<List<int>>();
        var treeOf = new int[Order.Length];
        foreach (var pose in Order)
        {
            if (EdgeToParent[pose] == Root)
            {
                trees.Add([]);
            }

            trees[^1].Add(pose);
            treeOf[pose] = trees.Count - 1;
        }

        return (trees, treeOf);
    }

    private int Visit(int root, int count, ReadOnlySpan<EdgeEnds> edges, in Buckets<int> incident)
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
