namespace SlamBench.Optimization;

/// <summary>A dataset's pose edges as least-squares terms, four at a time.</summary>
internal readonly struct PoseEdgeTerms
{
    private readonly Dataset dataset;
    private readonly Buffer<Rotation2Wide> turns;

    public PoseEdgeTerms(Dataset dataset)
    {
        this.dataset = dataset;
        turns = Workspace.Take<Rotation2Wide>(Wide.Batches(dataset.PoseEdges.Length));
        for (var batch = 0; batch < turns.Length; batch++)
        {
            var edges = new PoseEdgeWide(dataset.PoseEdges.AsSpan(), Wide.Count * batch);
            turns[batch] = ElementaryWide.SinCos(edges.Turn);
        }
    }

    public double CostAt(in GraphState state)
    {
        var all = dataset.PoseEdges.AsSpan();
        var sum = 0.0;
        for (var first = 0; first < all.Length; first += Wide.Count)
        {
            var costs = new PoseEdgeWide(all, first).Cost(state.Poses.Span, state.Rotations, turns[first / Wide.Count]);
            sum = Wide.AddInOrder(sum, costs, all.Length - first);
        }

        return sum;
    }

    public void Linearize(in GraphState state, in NormalEquations equations, bool measuredLevers)
    {
        var all = dataset.PoseEdges.AsSpan();
        for (var first = 0; first < all.Length; first += Wide.Count)
        {
            var edges = new PoseEdgeWide(all, first);
            var difference = edges.Difference(state.Poses.Span);
            var atStart = edges.AtStart(state.Rotations);
            var turn = turns[first / Wide.Count];
            var toWorld = atStart * turn;
            var information = edges.Information;
            var pull = information.Times(edges.Error(difference, atStart, turn));
            var lever = measuredLevers ? atStart * edges.Shift : difference.XY;
            equations.AddPoseEdges(all, first, lever, information.Rotated(toWorld), new(toWorld * pull.XY, pull.Theta));
        }
    }
}
