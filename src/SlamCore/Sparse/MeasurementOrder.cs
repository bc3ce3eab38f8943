namespace SlamBench.Sparse;

/// <summary>
/// The elimination order of a graph whose first blocks are a dataset's poses and landmarks. In general it is minimum
/// degree. Where the robot keeps a few landmarks in view from pose to pose, that would cost more than all the
/// factorisations, and would start by eliminating most poses anyway. So there we cut the trajectory into stretches,
/// eliminate their insides first, and give minimum degree the small graph that remains.
/// </summary>
internal static class MeasurementOrder
{
    private const int Stretch = 8;

    /// <summary>Landmarks first seen together have nearly the same neighbours, and are ordered as one.</summary>
    private const int LandmarksPerNode = 2;

    private const int MostSightingsPerPose = 32;

    public static Buffer<int> Of(Topology topology, BlockGraph graph) =>
        KeepsLandmarksInView(topology) ? StretchesFirst(topology, graph) : MinimumDegree.Order(graph.Links, graph.BlockCount);

    /// <summary>As good an order, found sooner. Stored baselines rest on the rounding that the other one gives.</summary>
    public static Buffer<int> Quick(Topology topology, BlockGraph graph) =>
        KeepsLandmarksInView(topology) ? StretchesFirst(topology, graph) : ChainsFirst.Order(graph.Links, graph.BlockCount);

    /// <summary>True if there are few loop-closure edges, two sightings to a pose, and most sightings continue one from the pose before.</summary>
    private static bool KeepsLandmarksInView(Topology topology)
    {
        using var scope = Workspace.Open();
        var lastSeenFrom = Workspace.Filled(topology.LandmarkCount, int.MinValue);
        var sightings = topology.Sightings.AsSpan();
        long continued = 0;
        for (var i = 0; i < sightings.Length; i++)
        {
            int pose = sightings[i].Pose, landmark = sightings[i].Landmark;
            if (i >= MostSightingsPerPose && sightings[i - MostSightingsPerPose].Pose == pose)
            {
                return false;
            }

            continued += lastSeenFrom[landmark] == pose - 1 ? 1 : 0;
            lastSeenFrom[landmark] = pose;
        }

        var hasFewClosures = topology.PoseEdges.Length <= 1.05 * topology.PoseCount && !topology.OtherLinks.Any();
        return hasFewClosures && continued >= 2 * topology.PoseCount && 4 * continued >= 3L * sightings.Length;
    }

    private static Buffer<int> StretchesFirst(Topology topology, BlockGraph graph)
    {
        var order = Workspace.Take<int>(graph.BlockCount);
        using var scope = Workspace.Open();

        // A block belongs to a node of the remaining graph, or to the inside of stretch s, written ~s.
        var nodeOf = Workspace.Take<int>(graph.BlockCount);
        var firstBlockOf = Workspace.Take<int>(graph.BlockCount);
        var endsStretch = LoopClosureEnds(topology);
        int nodes = 0, ordered = 0;
        for (var pose = 0; pose < topology.PoseCount; pose++)
        {
            if (endsStretch[pose] || pose % Stretch == Stretch - 1)
            {
                firstBlockOf[nodeOf[pose] = nodes++] = pose;
            }
            else
            {
                (nodeOf[pose], order[ordered++]) = (~nodes, pose);
            }
        }

        var stretches = nodes + 1;
        for (var block = topology.PoseCount; block < graph.BlockCount; block++)
        {
            var landmark = block - topology.PoseCount;
            if (landmark >= topology.LandmarkCount || landmark % LandmarksPerNode == 0)
            {
                firstBlockOf[nodes++] = block;
            }

            nodeOf[block] = nodes - 1;
        }

        foreach (var node in MinimumDegree.Order(RemainingLinks(graph.Links, nodeOf, stretches, nodes), nodes))
        {
            for (var block = firstBlockOf[node]; block < graph.BlockCount && nodeOf[block] == node; block++)
            {
                order[ordered++] = block;
            }
        }

        return order;
    }

    private static Buffer<bool> LoopClosureEnds(Topology topology)
    {
        var isEnd = Workspace.Zeroed<bool>(topology.PoseCount);
        foreach (ref readonly var edge in topology.PoseEdges.AsSpan())
        {
            if (Math.Abs(edge.To - edge.From) > 1)
            {
                isEnd[edge.From] = isEnd[edge.To] = true;
            }
        }

        return isEnd;
    }

    /// <summary>The links between nodes, and those that eliminating a stretch makes between all the nodes that it touches.</summary>
    private static Buffer<Link> RemainingLinks(Buffer<Link> links, Buffer<int> nodeOf, int stretches, int nodes)
    {
        var direct = Workspace.Take<Link>(links.Length);
        var contacts = Workspace.Take<Link>(links.Length);
        var lastContact = Workspace.Filled(nodes, -1);
        var touched = new Buckets<int>(stretches);
        int directCount = 0, contactCount = 0;
        foreach (var link in links)
        {
            int low = Math.Min(nodeOf[link.A], nodeOf[link.B]), high = Math.Max(nodeOf[link.A], nodeOf[link.B]);
            if (low >= 0)
            {
                direct[directCount++] = new(low, high);
            }
            else if (high >= 0 && lastContact[high] != ~low)
            {
                contacts[contactCount++] = new(lastContact[high] = ~low, high);
                touched.Expect(~low);
            }
        }

        touched.Allocate();
        foreach (var (stretch, node) in contacts.Slice(0, contactCount))
        {
            touched.Add(stretch, node);
        }

        long total = directCount;
        for (var stretch = 0; stretch < stretches; stretch++)
        {
            total += (long)touched[stretch].Length * (touched[stretch].Length - 1) / 2;
        }

        var remaining = Workspace.Take<Link>(total);
        direct.Span[..directCount].CopyTo(remaining.Span);
        for (var stretch = 0; stretch < stretches; stretch++)
        {
            var clique = touched[stretch];
            for (var i = 0; i < clique.Length; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    remaining[directCount++] = new(clique[i], clique[j]);
                }
            }
        }

        return remaining;
    }
}
