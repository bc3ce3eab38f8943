namespace SlamBench.LmGraphSlam;

/// <summary>
/// The pose edges along which each heading is reached from the anchor with the least variance. Loop closures are short
/// cuts in it, so it drifts far less than odometry. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed class HeadingTree
{
    private const int Root = -1;

    private readonly Dataset dataset;
    private readonly Buffer<double> edgeVariances, variances;
    private readonly Buffer<int> edgeToParent;
    private readonly Buffer<int> order;

    /// <param name="dataset">A plain one.</param>
    public HeadingTree(Dataset dataset)
    {
        this.dataset = dataset;
        var edges = dataset.PoseEdges.AsSpan();
        edgeVariances = Workspace.Take<double>(edges.Length);
        for (var e = 0; e < edges.Length; e++)
        {
            ref readonly var edge = ref edges[e];
            edgeVariances[e] = 1 / (edge.Information.TT - edge.Information.Position.Inverse().Quadratic(edge.Information.Coupling));
        }

        (variances, edgeToParent, order) = (Workspace.Take<double>(dataset.PoseCount), Workspace.Take<int>(dataset.PoseCount), Workspace.Take<int>(dataset.PoseCount));
        ReachesAll = Grow(edges) == dataset.PoseCount;
    }

    /// <summary>False if some poses are joined to the rest by landmarks alone. Nothing else here may then be used.</summary>
    public bool ReachesAll { get; }

    /// <summary>The variance of the least certain heading, if the noise is as stated.</summary>
    public double WorstVariance => variances[order[order.Length - 1]];

    /// <summary>
    /// LAGO's headings: each loop closure is rounded to the turn that the tree suggests, and then all are fitted linearly.
    /// Also how the loops' misfit compares with the stated noise, which is 1 if there are none.
    /// </summary>
    /// <param name="eliminationOrder">Of poses and landmarks.</param>
    public (Buffer<Rotation2> Headings, double NoiseScale, int Factorizations) Fit(Buffer<int> eliminationOrder)
    {
        var (angles, headings) = (Chain(), Workspace.Take<Rotation2>(dataset.PoseCount));
        var loops = dataset.PoseEdges.Length - (dataset.PoseCount - 1);
        var scale = loops > 0 ? Spread(angles, eliminationOrder) / loops : 1;
        for (var pose = 0; pose < headings.Length; pose++)
        {
            headings[pose] = Rotation2.FromAngle(angles[pose]);
        }

        return (headings, scale, loops > 0 ? 1 : 0);
    }

    /// <summary>
    /// By how many standard deviations the tree would have to err for some true heading to lie half a turn from this
    /// estimate's. A minimum that winds a loop wrongly is that far out somewhere.
    /// </summary>
    public double Margin(Estimate estimate, double noiseScale)
    {
        using var scope = Workspace.Open();
        var (drift, least) = (Workspace.Zeroed<double>(dataset.PoseCount), double.PositiveInfinity);
        foreach (var pose in order.Span[1..])
        {
            var edge = dataset.PoseEdges[edgeToParent[pose]];
            var error = Angle.Wrap(estimate.Poses[edge.To].Theta - estimate.Poses[edge.From].Theta - edge.Motion.Theta);
            drift[pose] = drift[edge.Other(pose)] + (pose == edge.To ? error : -error);
            var room = Math.Max(Math.PI - Math.Abs(drift[pose]), 0);
            least = Math.Min(least, room * room / variances[pose]);
        }

        return Math.Sqrt(least / noiseScale);
    }

    /// <summary>Dijkstra's search. Returns the number of poses that it reached.</summary>
    private int Grow(ReadOnlySpan<PoseEdge> edges)
    {
        using var scope = Workspace.Open();
        var incident = new Buckets<(int Pose, int Edge)>(dataset.PoseCount);
        foreach (ref readonly var edge in edges)
        {
            incident.Expect(edge.From);
            incident.Expect(edge.To);
        }

        incident.Allocate();
        for (var e = 0; e < edges.Length; e++)
        {
            incident.Add(edges[e].From, (edges[e].To, e));
            incident.Add(edges[e].To, (edges[e].From, e));
        }

        variances.Span.Fill(double.PositiveInfinity);
        var (frontier, count) = (new PriorityQueue<int, double>(), 0);
        (variances[dataset.Anchor.Index], edgeToParent[dataset.Anchor.Index]) = (0, Root);
        frontier.Enqueue(dataset.Anchor.Index, 0);
        while (frontier.TryDequeue(out var pose, out var variance))
        {
            if (variance > variances[pose])
            {
                continue;
            }

            order[count++] = pose;
            foreach (var (other, e) in incident[pose])
            {
                if (edgeVariances[e] >= 0 && variance + edgeVariances[e] < variances[other])
                {
                    (variances[other], edgeToParent[other]) = (variance + edgeVariances[e], e);
                    frontier.Enqueue(other, variances[other]);
                }
            }
        }

        return count;
    }

    private Buffer<double> Chain()
    {
        var angles = Workspace.Take<double>(dataset.PoseCount);
        angles[order[0]] = dataset.Anchor.Value.Theta;
        foreach (var pose in order.Span[1..])
        {
            var edge = dataset.PoseEdges[edgeToParent[pose]];
            angles[pose] = Angle.Wrap(pose == edge.To ? angles[edge.From] + edge.Motion.Theta : angles[edge.To] - edge.Motion.Theta);
        }

        return angles;
    }

    /// <summary>Spreads the loops' misfit over all edges by least squares, and returns the chi2 that is left.</summary>
    private double Spread(Buffer<double> angles, Buffer<int> eliminationOrder)
    {
        using var scope = Workspace.Open();
        var graph = new BlockGraph(dataset.PoseCount, dataset.PoseEdges.Length);
        graph.AddBlocks(dataset.PoseCount, 1);
        graph.IsHeld[dataset.Anchor.Index] = true;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            graph.AddLink(edge.From, edge.To);
        }

        var (laplacian, pulls, misfit) = (new SimplicialCholesky<Real>(graph, PosesIn(eliminationOrder)), Workspace.Zeroed<double>(dataset.PoseCount), 0.0);
        for (var e = 0; e < edgeVariances.Length; e++)
        {
            ref readonly var edge = ref dataset.PoseEdges.AsSpan()[e];
            double weight = 1 / edgeVariances[e], error = Angle.Wrap(angles[edge.To] - angles[edge.From] - edge.Motion.Theta);
            laplacian.Diagonal(edge.From) += new Real(weight);
            laplacian.Diagonal(edge.To) += new Real(weight);
            laplacian.Link(e) = new(-weight);
            pulls[edge.From] += weight * error;
            pulls[edge.To] -= weight * error;
            misfit += weight * error * error;
        }

        if (!laplacian.Factorize())
        {
            return double.PositiveInfinity;
        }

        pulls[dataset.Anchor.Index] = 0;
        var step = Workspace.Copy<double>(pulls.Span);
        laplacian.Solve(step.As<Real>());
        angles.AddScaled(1, step);
        return Math.Max(misfit - pulls.Dot(step), 0);
    }

    private Buffer<int> PosesIn(Buffer<int> blocks)
    {
        var (poses, count) = (Workspace.Take<int>(dataset.PoseCount), 0);
        foreach (var block in blocks)
        {
            if (block < poses.Length)
            {
                poses[count++] = block;
            }
        }

        return poses;
    }
}
