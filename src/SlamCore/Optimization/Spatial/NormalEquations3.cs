namespace SlamBench.Optimization;

/// <summary>
/// JᵀWJ δ = −JᵀWr in space, where a pose's step is a shift and then a small turn, both on the world's axes. As in the
/// plane, every measurement then has one Jacobian: I for what is seen, and for the observer −I and [d]×, where the
/// lever d runs from one to the other. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal readonly struct NormalEquations3
{
    private readonly Dataset3 dataset;

    /// <param name="dataset">Gives the first links: its pose edges, and then its sightings.</param>
    /// <param name="extraLinks">Further pairs of poses.</param>
    public NormalEquations3(Dataset3 dataset, ReadOnlySpan<Link> extraLinks = default)
    {
        var graph = BlockGraph.OfMeasurements(dataset.Topology, poseSize: 6, landmarkSize: 3, extraLinks.Length);
        foreach (var (a, b) in extraLinks)
        {
            graph.AddLink(a, b);
        }

        graph.HoldFixedVertices(dataset.Topology);
        this.dataset = dataset;
        Matrix = new(graph);
        RightSide = Workspace.Zeroed<double>(graph.UnknownCount);
    }

    public BlockMatrix Matrix { get; }

    public Buffer<double> RightSide { get; }

    public void Clear()
    {
        Matrix.Clear();
        RightSide.Span.Clear();
    }

    /// <summary>
    /// Adds the terms of a link between poses: a weight on their relative shift and turn, and its pull W r.
    /// </summary>
    public void AddPoseEdge(
        int link, Point3 lever, in Matrix3 shift, in Matrix3 coupling, in Matrix3 turn, in Vector6 pull)
    {
        var (from, to) = Matrix.Graph.Links[link];
        var couplingTransposed = coupling.Transposed;

        // The rows of JᵀW for the observer's turn, against the relative shift and against the relative turn.
        var turnShift = shift.CrossedBy(lever) + couplingTransposed;
        var turnTurn = coupling.CrossedBy(lever) + turn;
        var observer = Matrix.Diagonal(from);
        var seen = Matrix.Diagonal(to);
        var between = Matrix.Link(link);
        observer.Add(0, 0, shift);
        observer.Add(3, 0, turnShift);
        observer.Add(3, 3, turnShift.Transposed.CrossedBy(lever).Transposed + turnTurn);
        seen.Add(0, 0, shift);
        seen.Add(3, 0, couplingTransposed);
        seen.Add(3, 3, turn);
        between.Subtract(0, 0, shift);
        between.Subtract(0, 3, coupling);
        between.Subtract(3, 0, turnShift);
        between.Subtract(3, 3, turnTurn);
        RightSide.Three(6 * from) += pull.Shift;
        RightSide.Three(6 * from + 3) += lever.Cross(pull.Shift) + pull.Turn;
        RightSide.Three(6 * to) -= pull.Shift;
        RightSide.Three(6 * to + 3) -= pull.Turn;
    }

    /// <summary>
    /// Adds a measurement of where a link's second vertex lies from its first, with its weight and error on the world's
    /// axes.
    /// </summary>
    public void AddOffset(int link, Point3 lever, in Matrix3 weight, Point3 error)
    {
        var (pose, target) = Matrix.Graph.Links[link];
        var turnShift = weight.CrossedBy(lever);
        var pull = weight * error;
        var observer = Matrix.Diagonal(pose);
        var between = Matrix.Link(link);
        observer.Add(0, 0, weight);
        observer.Add(3, 0, turnShift);
        observer.Add(3, 3, turnShift.Transposed.CrossedBy(lever));
        Matrix.Diagonal(target).Add(0, 0, weight);
        between.Subtract(0, 0, weight);
        between.Subtract(3, 0, turnShift);
        RightSide.Three(6 * pose) += pull;
        RightSide.Three(6 * pose + 3) += lever.Cross(pull);
        RightSide.Three(Matrix.Graph.OffsetOf(target)) -= pull;
    }

    /// <summary>
    /// From the latest factorisation of this matrix; null if that magnifies rounding by more than the limit.
    /// </summary>
    public Marginals3? Marginals(SparseCholesky cholesky, double magnification)
    {
        using var scope = Workspace.Open();
        if (SelectedInverse.Within(magnification, cholesky, withLinks: false) is not { } inverse)
        {
            return null;
        }

        var poses = Enumerable.Range(0, dataset.PoseCount);
        var landmarks = Enumerable.Range(dataset.PoseCount, dataset.LandmarkCount);
        return new(
            [.. poses.Select(block => inverse.Diagonal(block).AsSymmetric6x6)],
            [.. landmarks.Select(block => inverse.Diagonal(block).AsSymmetric3x3)]);
    }
}
