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

    /// <summary>A drift from the tree is taken as no more than this many standard deviations.</summary>
    private const double MostDeviations = 3;

    private readonly Dataset dataset;
    private readonly Buffer<EdgeTurn> turns;
    private readonly Buffer<double> variances;
    private readonly Buffer<int> edgeToParent;
    private readonly Buffer<int> order;

    /// <param name="dataset">A plain one.</param>
    /// <param name="turns">By pose edge.</param>
    public HeadingTree(Dataset dataset, Buffer<EdgeTurn> turns)
    {
        this.dataset = dataset;
        this.turns = turns;
        variances = Workspace.Take<double>(dataset.PoseCount);
        edgeToParent = Workspace.Take<int>(dataset.PoseCount);
        order = Workspace.Take<int>(dataset.PoseCount);
        ReachesAll = Grow(dataset.PoseEdges.AsSpan()) == dataset.PoseCount;
    }

    /// <summary>
    /// False if some poses are joined to the rest by landmarks alone. Nothing else here may then be used.
    /// </summary>
    public bool ReachesAll { get; }

    /// <summary>The variance of the least certain heading, if the noise is as stated.</summary>
    public double WorstVariance => variances[order[order.Length - 1]];

    /// <summary>
    /// LAGO's headings: each loop closure is rounded to the turn that the tree suggests, and then all are fitted
    /// linearly. Also how the loops' error compares with the stated noise, which is 1 if there are none.
    /// </summary>
    /// <param name="eliminationOrder">Of poses and landmarks.</param>
    public (Buffer<double> Headings, double NoiseScale, int Factorizations) Fit(Buffer<int> eliminationOrder)
    {
        var headings = Chain();
        var loops = dataset.PoseEdges.Length - (dataset.PoseCount - 1);
        if (loops <= 0)
        {
            return (headings, NoiseScale: 1, Factorizations: 0);
        }

        var chi2 = FitLoops(headings, eliminationOrder);
        return (headings, NoiseScale: chi2 / loops, Factorizations: 1);
    }

    /// <summary>
    /// By how many standard deviations the tree would have to err for some true heading to lie half a turn from this
    /// estimate's. A local minimum with a wrong winding number is that far out somewhere. A biased tree shows in the
    /// drift between it and the estimate, so that drift is taken as no more than <see cref="MostDeviations"/>.
    /// </summary>
    public double Margin(Estimate estimate, double noiseScale)
    {
        using var scope = Workspace.Open();
        var drift = Workspace.Zeroed<double>(dataset.PoseCount);
        var least = double.PositiveInfinity;
        foreach (var pose in order.Span[1..])
        {
            var edge = dataset.PoseEdges[edgeToParent[pose]];
            var estimatedTurn = estimate.Poses[edge.To].Theta - estimate.Poses[edge.From].Theta;
            var error = Angle.Wrap(estimatedTurn - turns[edgeToParent[pose]].Radians);
            drift[pose] = drift[edge.Other(pose)] + (pose == edge.To ? error : -error);
            var room = Math.Max(Math.PI - Math.Abs(drift[pose]), 0);
            var varianceFromDrift = drift[pose] * drift[pose] / (MostDeviations * MostDeviations);
            var variance = Math.Max(noiseScale * variances[pose], varianceFromDrift);
            least = Math.Min(least, room * room / variance);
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
        var frontier = new PriorityQueue<int, long>();
        var count = 0;
        variances[dataset.Anchor.Index] = 0;
        edgeToParent[dataset.Anchor.Index] = Root;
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
                var varianceThere = variance + turns[e].Variance;
                if (turns[e].Variance >= 0 && varianceThere < variances[other])
                {
                    variances[other] = varianceThere;
                    edgeToParent[other] = e;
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
            var edge = dataset.PoseEdges[edgeToParent[pose]];
            var turn = turns[edgeToParent[pose]].Radians;
            angles[pose] = Angle.Wrap(pose == edge.To ? angles[edge.From] + turn : angles[edge.To] - turn);
        }

        return angles;
    }

    /// <summary>Spreads the loops' error over all edges by least squares, and returns the chi2 that is left.</summary>
    private double FitLoops(Buffer<double> angles, Buffer<int> eliminationOrder)
    {
        using var scope = Workspace.Open();
        var graph = new BlockGraph(dataset.PoseCount, dataset.PoseEdges.Length);
        graph.AddBlocks(dataset.PoseCount, 1);
        graph.IsHeld[dataset.Anchor.Index] = true;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            graph.AddLink(edge.From, edge.To);
        }

        var laplacian = new SimplicialCholesky<Real>(graph, PosesIn(eliminationOrder));
        var pulls = Workspace.Zeroed<double>(dataset.PoseCount);
        var chi2 = 0.0;
        for (var e = 0; e < turns.Length; e++)
        {
            ref readonly var edge = ref dataset.PoseEdges.AsSpan()[e];
            var weight = 1 / turns[e].Variance;
            var error = Angle.Wrap(angles[edge.To] - angles[edge.From] - turns[e].Radians);
            laplacian.Diagonal(edge.From) += new Real(weight);
            laplacian.Diagonal(edge.To) += new Real(weight);
            laplacian.Link(e) = new(-weight);
            pulls[edge.From] += weight * error;
            pulls[edge.To] -= weight * error;
            chi2 += weight * error * error;
        }

        if (!laplacian.Factorize())
        {
            return double.PositiveInfinity;
        }

        pulls[dataset.Anchor.Index] = 0;
        var step = Workspace.Copy<double>(pulls.Span);
        laplacian.Solve(step.As<Real>());
        angles.AddScaled(1, step);
        return Math.Max(chi2 - pulls.Dot(step), 0);
    }

    private Buffer<int> PosesIn(Buffer<int> blocks)
    {
        var poses = Workspace.Take<int>(dataset.PoseCount);
        var count = 0;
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
