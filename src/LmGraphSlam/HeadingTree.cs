namespace SlamBench.LmGraphSlam;

/// <summary>What is known of the change in heading along a pose edge.</summary>
internal readonly record struct EdgeTurn(double Radians, double Variance);

/// <summary>
/// The pose edges along which each heading is reached from the anchor with the least variance. Loop closures are short
/// cuts in it, so it drifts far less than odometry. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed class HeadingTree
{
    private const int Root = -1;

    private readonly Dataset dataset;
    private readonly Buffer<EdgeTurn> turns;
    private readonly Buffer<double> variances;
    private readonly Buffer<int> edgeToParent;
    private readonly Buffer<int> order;

    /// <param name="dataset">A plain one.</param>
    /// <param name="turns">By pose edge.</param>
    public HeadingTree(Dataset dataset, Buffer<EdgeTurn> turns)
    {
        (this.dataset, this.turns) = (dataset, turns);
        (variances, edgeToParent, order) = (Workspace.Take<double>(dataset.PoseCount), Workspace.Take<int>(dataset.PoseCount), Workspace.Take<int>(dataset.PoseCount));
        ReachesAll = Grow(dataset.PoseEdges.AsSpan()) == dataset.PoseCount;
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
    public (Buffer<double> Headings, double NoiseScale, int Factorizations) Fit(Buffer<int> eliminationOrder)
    {
        var (headings, loops) = (Chain(), dataset.PoseEdges.Length - (dataset.PoseCount - 1));
        var scale = loops > 0 ? Spread(headings, eliminationOrder) / loops : 1;
        return (headings, scale, loops > 0 ? 1 : 0);
    }

    /// <summary>
    /// By how many standard deviations the tree would have to err for some true heading to lie half a turn from this
    /// estimate's. A minimum that winds a loop wrongly is that far out somewhere. A tree that is biased shows it by the drift that
    /// the estimate sees, so that drift is taken as no more than three deviations.
    /// </summary>
    public double Margin(Estimate estimate, double noiseScale)
    {
        using var scope = Workspace.Open();
        var (drift, least) = (Workspace.Zeroed<double>(dataset.PoseCount), double.PositiveInfinity);
        foreach (var pose in order.Span[1..])
        {
            var edge = dataset.PoseEdges[edgeToParent[pose]];
            var error = Angle.Wrap(estimate.Poses[edge.To].Theta - estimate.Poses[edge.From].Theta - turns[edgeToParent[pose]].Radians);
            drift[pose] = drift[edge.Other(pose)] + (pose == edge.To ? error : -error);
            var room = Math.Max(Math.PI - Math.Abs(drift[pose]), 0);
            least = Math.Min(least, room * room / Math.Max(noiseScale * variances[pose], drift[pose] * drift[pose] / 9));
        }

        return Math.Sqrt(least);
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

        // Positive numbers are ordered like their bits, which are quicker to compare.
        var (frontier, count) = (new PriorityQueue<int, long>(), 0);
        (variances[dataset.Anchor.Index], edgeToParent[dataset.Anchor.Index]) = (0, Root);
        frontier.Enqueue(dataset.Anchor.Index, 0);
        while (frontier.TryDequeue(out var pose, out var bits))
        {
            var variance = BitConverter.Int64BitsToDouble(bits);
            if (variance > variances[pose])
            {
                continue;
            }

            order[count++] = pose;
            foreach (var (other, e) in incident[pose])
            {
                if (turns[e].Variance >= 0 && variance + turns[e].Variance < variances[other])
                {
                    (variances[other], edgeToParent[other]) = (variance + turns[e].Variance, e);
                    frontier.Enqueue(other, BitConverter.DoubleToInt64Bits(variances[other]));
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
            var (edge, turn) = (dataset.PoseEdges[edgeToParent[pose]], turns[edgeToParent[pose]].Radians);
            angles[pose] = Angle.Wrap(pose == edge.To ? angles[edge.From] + turn : angles[edge.To] - turn);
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
        for (var e = 0; e < turns.Length; e++)
        {
            ref readonly var edge = ref dataset.PoseEdges.AsSpan()[e];
            double weight = 1 / turns[e].Variance, error = Angle.Wrap(angles[edge.To] - angles[edge.From] - turns[e].Radians);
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
