namespace SlamBench.RfmSlam;

/// <summary>A measurement of θ_To − θ_From.</summary>
internal readonly record struct OrientationEdge(int From, int To, Rotation2 Turn, double Variance);

/// <summary>
/// Step 2, section IV-B.1: an orientation edge between successive poses, from odometry fused with their shared
/// landmarks, and between every other pair with two or more landmarks in common. Beyond the paper, each
/// loop-closure pose edge gives one too.
/// </summary>
internal sealed class RelativeRotations
{
    private readonly Dataset dataset;
    private readonly RelativeFeatures features;
    private readonly OdometryTree tree;
    private readonly Buffer<OrientationEdge> edges;
    private int count;

    public RelativeRotations(Dataset dataset, in RelativeFeatures features, int maxEdgesPerPose)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxEdgesPerPose);
        this.dataset = dataset;
        this.features = features;
        tree = new(dataset.Topology);
        var mostPairs = ObserverIndex.MostEdges(features, dataset.PoseCount, dataset.LandmarkCount, maxEdgesPerPose);
        edges = Workspace.Take<OrientationEdge>(dataset.PoseEdges.Length + mostPairs);

        // The pose edges come first, as the chain through them turns the features for all other fits.
        PoseEdgeRotations.Write(dataset, features, tree, edges);
        count = dataset.PoseEdges.Length;
        ChainedHeadings = Chain();
        AddLandmarkEdges(maxEdgesPerPose);
        JoinAllPoses = tree.IsOneTree || IsConnected();
    }

    public Buffer<OrientationEdge> Edges => edges.Slice(0, count);

    /// <summary>The headings that the successive rotations add up to: the paper's initial guess.</summary>
    public Buffer<Rotation2> ChainedHeadings { get; }

    public bool JoinAllPoses { get; }

    public bool WasBounded { get; private set; }

    /// <summary>A copy of the chained headings, with those of the fixed poses at their values.</summary>
    public Buffer<Rotation2> StartingHeadings()
    {
        var values = Workspace.Copy<Rotation2>(ChainedHeadings.Span);
        foreach (var (pose, value) in dataset.FixedPoses)
        {
            values[pose] = value.Rotation;
        }

        return values;
    }

    private Buffer<Rotation2> Chain()
    {
        var headings = Workspace.Take<Rotation2>(dataset.PoseCount);
        var reckoned = tree.IsOneTree ? null : DeadReckoning.Of(dataset);
        foreach (var pose in tree.Order)
        {
            if (tree.EdgeToParent[pose] == OdometryTree.Root)
            {
                headings[pose] = (reckoned?.Poses[pose] ?? dataset.Anchor.Value).Rotation;
            }
            else
            {
                var edge = edges[tree.EdgeToParent[pose]];
                headings[pose] = pose == edge.To
                    ? headings[edge.From] * edge.Turn
                    : headings[edge.To] * edge.Turn.Inverse;
            }
        }

        return headings;
    }

    private void AddLandmarkEdges(int maxEdgesPerPose)
    {
        using var scope = Workspace.Open();
        var index = new ObserverIndex(features, dataset.LandmarkCount, ChainedHeadings, maxEdgesPerPose);
        var parentOf = Workspace.Take<int>(dataset.PoseCount);
        for (var pose = 0; pose < dataset.PoseCount; pose++)
        {
            var toParent = tree.EdgeToParent[pose];
            parentOf[pose] = toParent == OdometryTree.Root ? -1 : dataset.PoseEdges[toParent].Other(pose);
            count += index.WriteEdgesTo(pose, parentOf, edges.Slice(count, edges.Length - count));
        }

        WasBounded = index.WasBounded;
    }

    private bool IsConnected()
    {
        var sets = new DisjointSets(dataset.PoseCount);
        var joins = 0;
        foreach (ref readonly var edge in Edges)
        {
            joins += sets.Join(edge.From, edge.To) ? 1 : 0;
        }

        return joins == dataset.PoseCount - 1;
    }
}
