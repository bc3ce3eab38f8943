namespace SlamBench.Optimization;

/// <summary>The unknowns at one point of a search in space.</summary>
internal readonly record struct GraphState3(Buffer<Pose3> Poses, Buffer<Point3> Landmarks)
{
    public VertexValues<Pose3, Point3> Values => new(Poses.Span, Landmarks.Span);
}

/// <summary>A 3D dataset as a least-squares problem, with g2o's errors.</summary>
internal sealed class GraphProblem3 : IGraphProblem<GraphState3>
{
    private readonly Dataset3 dataset;
    private readonly OtherTerms<Pose3, Point3> others;

    public GraphProblem3(Dataset3 dataset)
    {
        this.dataset = dataset;
        others = new(dataset);
        Equations = new(dataset);
        Order = NestedDissection.Improve(Equations.Matrix.Graph, MeasurementOrder.Of(dataset.Topology, Equations.Matrix.Graph));
        Points = new(BlockGraph.OfMeasurements(dataset.Topology, poseSize: 3, landmarkSize: 3));
        PointCholesky = new(Points, Order);
    }

    public NormalEquations3 Equations { get; }

    /// <summary>Of poses and landmarks. It suits any other system on the same graph.</summary>
    public Buffer<int> Order { get; }

    /// <summary>Scratch for a problem with three unknowns to a vertex and none held. Its factor takes an eighth of the arithmetic.</summary>
    public BlockMatrix Points { get; }

    public SparseCholesky PointCholesky { get; }

    public BlockMatrix Matrix => Equations.Matrix;

    public Buffer<double> RightSide => Equations.RightSide;

    public GraphState3 NewState() => new(Workspace.Take<Pose3>(dataset.PoseCount), Workspace.Take<Point3>(dataset.LandmarkCount));

    public GraphState3 StateAt(IEstimate estimate)
    {
        var arranged = ((Estimate3)estimate).ArrangedFor(dataset).Normalised();
        var state = new GraphState3(Workspace.Copy(arranged.Poses.AsSpan()), Workspace.Copy(arranged.Landmarks.AsSpan()));
        dataset.Pin(state.Poses.Span, state.Landmarks.Span);
        return state;
    }

    public IEstimate EstimateOf(in GraphState3 state) => new Estimate3(dataset, state.Poses.Span, state.Landmarks.Span);

    public void Move(in GraphState3 target, in GraphState3 origin, Buffer<double> step)
    {
        for (var i = 0; i < target.Poses.Length; i++)
        {
            target.Poses[i] = new(origin.Poses[i].Position + step.Three(6 * i), origin.Poses[i].Rotation.TurnedBy(step.Three(6 * i + 3)));
        }

        for (var i = 0; i < target.Landmarks.Length; i++)
        {
            target.Landmarks[i] = origin.Landmarks[i] + step.Three(6 * target.Poses.Length + 3 * i);
        }
    }

    public double CostAt(in GraphState3 state)
    {
        var sum = 0.0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            sum += edge.Cost(state.Poses[edge.From], state.Poses[edge.To]);
        }

        foreach (ref readonly var seen in dataset.Sightings.AsSpan())
        {
            sum += seen.Cost(state.Poses[seen.Pose], state.Landmarks[seen.Landmark]);
        }

        return sum + others.CostAt(state.Values);
    }

    public void Linearize(in GraphState3 state) => Linearize(state, forPositions: false);

    private void Linearize(in GraphState3 state, bool forPositions)
    {
        var (equations, link) = (Equations, 0);
        equations.Clear();
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            AddEdge(equations, link++, edge, state.Poses[edge.From], state.Poses[edge.To]);
        }

        foreach (ref readonly var seen in dataset.Sightings.AsSpan())
        {
            var (axes, lever) = (state.Poses[seen.Pose].Rotation.Matrix, state.Landmarks[seen.Landmark] - state.Poses[seen.Pose].Position);
            equations.AddOffset(link++, lever, axes.Around(Matrix3.Of(seen.Information)), lever - axes * seen.Position);
        }

        others.Linearize(state.Values, Matrix, RightSide, forPositions);
    }

    /// <summary>The errors are linear in the positions, so the position parts of the equations give the exact answer from anywhere.</summary>
    public bool FitPositions(in GraphState3 state, SparseCholesky cholesky)
    {
        using var scope = Workspace.Open();
        Linearize(state, forPositions: true);
        var (whole, graph, shifts) = (Equations.Matrix, Equations.Matrix.Graph, Workspace.Take<double>(Points.Graph.UnknownCount));
        Points.Clear();
        for (var block = 0; block < graph.BlockCount; block++)
        {
            // A little damping keeps what no measurement places where it is.
            var part = whole.Diagonal(block).Part(0, 0);
            Points.Diagonal(block).Add(0, 0, part + (graph.IsHeld[block] ? 1e150 : 1e-15 * part.Trace + 1e-30) * Matrix3.Identity);
            shifts.Three(3 * block) = graph.IsHeld[block] ? default : RightSide.Three(graph.OffsetOf(block));
        }

        for (var link = 0; link < graph.Links.Length; link++)
        {
            Points.Link(link).Add(0, 0, whole.Link(link).Part(0, 0));
        }

        var step = Workspace.Zeroed<double>(graph.UnknownCount);
        var isSolved = PointCholesky.FactorizeAndSolve(shifts, shifts);
        for (var block = 0; isSolved && block < graph.BlockCount; block++)
        {
            step.Three(graph.OffsetOf(block)) = graph.IsHeld[block] ? default : shifts.Three(3 * block);
        }

        Move(state, state, step);
        return isSolved;
    }

    private static void AddEdge(in NormalEquations3 equations, int link, in PoseEdge3 edge, in Pose3 from, in Pose3 to)
    {
        // The error changes by toError times a relative shift on the world's axes, and by rate times a relative turn.
        var expected = edge.Expected(from);
        var (slip, toWorld) = ((expected.Rotation.Inverse * to.Rotation).Positive, expected.Rotation.Matrix);
        Matrix3 toError = toWorld.Transposed, rate = slip.VectorRate * toError;
        var information = edge.Information;
        var pull = information.Times(new((to.Position - expected.Position) * toWorld, slip.Vector));
        equations.AddPoseEdge(
            link,
            to.Position - from.Position,
            toWorld.Around(Matrix3.Of(information.Position)),
            information.IsCoupled ? toWorld * information.Coupling * rate : default,
            rate.Transposed.Around(Matrix3.Of(information.Rotation)),
            new(pull.Shift * toError, pull.Turn * rate));
    }
}
