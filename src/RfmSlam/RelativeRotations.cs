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
        (this.dataset, this.features) = (dataset, features);
        tree = new(dataset);

        // The pose edges come first, as the chain through them turns the features for all other fits.
        edges = Workspace.Take<OrientationEdge>(dataset.PoseEdges.Length);
        AddPoseEdges();
        ChainedHeadings = Chain();

        var index = new ObserverIndex(features, dataset.LandmarkCount, ChainedHeadings, maxEdgesPerPose);
        var poseEdges = edges;
        edges = Workspace.Take<OrientationEdge>(count + index.MostPairs());
        poseEdges.Span.CopyTo(edges.Span);
        AddLandmarkEdges(index);
        WasBounded = index.WasBounded;
        JoinAllPoses = tree.IsOneTree || IsConnected();
    }

    public Buffer<OrientationEdge> Edges => edges.Slice(0, count);

    /// <summary>The headings that the successive rotations add up to: the paper's initial guess.</summary>
    public Buffer<Rotation2> ChainedHeadings { get; }

    public bool JoinAllPoses { get; }

    public bool WasBounded { get; }

    private void AddPoseEdges()
    {
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            var guess = edge.Motion.Rotation;
            var fit = tree.IsOdometry[count] ? FitSharedLandmarks(edge.From, edge.To, guess) : default;
            var (correction, variance) = fit.SolveWithOdometry(edge.Information.Inverse().TT);
            edges[count++] = new(edge.From, edge.To, correction * guess, variance);
        }
    }

    private RotationFit FitSharedLandmarks(int from, int to, Rotation2 guess)
    {
        var fit = default(RotationFit);
        var others = features.SeenFrom(to);
        var next = 0;
        foreach (ref readonly var p in features.SeenFrom(from))
        {
            while (next < others.Length && others[next].Landmark < p.Landmark)
            {
                next++;
            }

            if (next < others.Length && others[next].Landmark == p.Landmark)
            {
                fit.Add(p.Position, p.Covariance, guess * others[next].Position, others[next].Covariance.Rotated(guess));
            }
        }

        return fit;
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
                headings[pose] = pose == edge.To ? headings[edge.From] * edge.Turn : headings[edge.To] * edge.Turn.Inverse;
            }
        }

        return headings;
    }

    private void AddLandmarkEdges(ObserverIndex index)
    {
        var partners = Workspace.Take<int>(dataset.PoseCount);
        var parentOf = Workspace.Take<int>(dataset.PoseCount);
        for (var pose = 0; pose < dataset.PoseCount; pose++)
        {
            parentOf[pose] = tree.EdgeToParent[pose] == OdometryTree.Root ? -1 : dataset.PoseEdges[tree.EdgeToParent[pose]].Other(pose);
            foreach (var partner in index.PartnersOf(pose, partners))
            {
                var fusedWithOdometry = parentOf[pose] == partner || parentOf[partner] == pose;
                if (!fusedWithOdometry && index.FitWith(partner).TrySolve(out var correction, out var variance))
                {
                    edges[count++] = new(partner, pose, correction * ChainedHeadings[partner].Inverse * ChainedHeadings[pose], variance);
                }
            }
        }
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
