namespace SlamBench.Optimization;

/// <summary>The unknowns at one point of a search in space.</summary>
internal readonly record struct GraphState3(Buffer<Pose3> Poses, Buffer<Point3> Landmarks, Buffer<Plane> Planes)
{
    public VertexValues<Pose3, Point3> Values => new(Poses.Span, Landmarks.Span) { Planes = Planes.Span };
}

/// <summary>A 3D dataset as a least-squares problem, with g2o's errors.</summary>
internal sealed class GraphProblem3 : IGraphProblem<GraphState3>
{
    /// <summary>Beside this weight all others vanish in rounding.</summary>
    private const double HoldWeight = 1e150;

    // A little damping keeps what no measurement places where it is. The first is relative to the block's trace.
    private const double RelativeDamping = 1e-15;
    private const double LeastDamping = 1e-30;

    private readonly Dataset3 dataset;
    private readonly OtherTerms<Pose3, Point3> others;

    public GraphProblem3(Dataset3 dataset)
    {
        this.dataset = dataset;
        others = new(dataset);
        Equations = new(dataset);
        var graph = Equations.Matrix.Graph;
        Order = NestedDissection.Improve(graph, MeasurementOrder.Of(dataset.Topology, graph));
        Points = new(BlockGraph.OfMeasurements(dataset.Topology, poseSize: 3, landmarkSize: 3));
        PointCholesky = new(Points, Order);
    }

    public NormalEquations3 Equations { get; }

    /// <summary>Of poses and landmarks. It suits any other system on the same graph.</summary>
    public Buffer<int> Order { get; }

    /// <summary>
    /// Scratch for a problem with three unknowns to a vertex and none held. Its factor takes an eighth of the
    /// arithmetic.
    /// </summary>
    public BlockMatrix Points { get; }

    public SparseCholesky PointCholesky { get; }

    public BlockMatrix Matrix => Equations.Matrix;

    public Buffer<double> RightSide => Equations.RightSide;

    public GraphState3 NewState() => new(
        Workspace.Take<Pose3>(dataset.PoseCount),
        Workspace.Take<Point3>(dataset.LandmarkCount),
        Workspace.Take<Plane>(dataset.Topology.Planes.Length));

    public GraphState3 StateAt(IEstimate estimate)
    {
        var arranged = ((Estimate3)estimate).ArrangedFor(dataset).Normalised();
        var poses = Workspace.Copy(arranged.Poses.AsSpan());
        var landmarks = Workspace.Copy(arranged.Landmarks.AsSpan());
        dataset.Pin(poses.Span, landmarks.Span);
        var planes = dataset.Topology.Planes.IsEmpty ? [] : PlaneVertex.Fit(dataset, poses.Span);
        return new(poses, landmarks, Workspace.Copy<Plane>(planes));
    }

    public IEstimate EstimateOf(in GraphState3 state) => new Estimate3(dataset, state.Poses.Span, state.Landmarks.Span);

    public void Move(in GraphState3 target, in GraphState3 origin, Buffer<double> step)
    {
        for (var i = 0; i < target.Poses.Length; i++)
        {
            var position = origin.Poses[i].Position + step.Three(6 * i);
            var rotation = origin.Poses[i].Rotation.TurnedBy(step.Three(6 * i + 3));
            target.Poses[i] = new(position, rotation);
        }

        for (var i = 0; i < target.Landmarks.Length; i++)
        {
            target.Landmarks[i] = origin.Landmarks[i] + step.Three(6 * target.Poses.Length + 3 * i);
        }

        var firstPlane = 6 * target.Poses.Length + 3 * target.Landmarks.Length;
        for (var i = 0; i < target.Planes.Length; i++)
        {
            target.Planes[i] = origin.Planes[i].MovedBy(step.Three(firstPlane + 3 * i));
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

    public void Linearize(in GraphState3 state)
    {
        var equations = Equations;
        var link = 0;
        equations.Clear();
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            AddEdge(equations, link++, edge, state.Poses[edge.From], state.Poses[edge.To]);
        }

        foreach (ref readonly var seen in dataset.Sightings.AsSpan())
        {
            var axes = state.Poses[seen.Pose].Rotation.Matrix;
            var lever = state.Landmarks[seen.Landmark] - state.Poses[seen.Pose].Position;
            var weight = axes.Around(Matrix3.Of(seen.Information));
            equations.AddOffset(link++, lever, weight, lever - axes * seen.Position);
        }

        others.Linearize(state.Values, Matrix, RightSide);
    }

    /// <summary>
    /// The errors are linear in the positions, so the position parts of the equations give the exact answer from
    /// anywhere.
    /// </summary>
    public bool FitPositions(in GraphState3 state, SparseCholesky cholesky)
    {
        using var scope = Workspace.Open();
        Linearize(state);
        var whole = Equations.Matrix;
        var graph = whole.Graph;
        var shifts = Workspace.Take<double>(Points.Graph.UnknownCount);
        Points.Clear();
        for (var block = 0; block < graph.BlockCount; block++)
        {
            var part = whole.Diagonal(block).Part(0, 0);
            var damping = graph.IsHeld[block] ? HoldWeight : RelativeDamping * part.Trace + LeastDamping;
            Points.Diagonal(block).Add(0, 0, part + damping * Matrix3.Identity);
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
        var expected = edge.Expected(from);
        var rotationError = (expected.Rotation.Inverse * to.Rotation).Positive;
        var toWorld = expected.Rotation.Matrix;

        // The error's derivatives by a relative shift and by a relative turn, both on the world's axes.
        var shiftJacobian = toWorld.Transposed;
        var turnJacobian = rotationError.VectorRate * shiftJacobian;
        var information = edge.Information;
        var pull = information.Times(new((to.Position - expected.Position) * toWorld, rotationError.Vector));
        equations.AddPoseEdge(
            link,
            to.Position - from.Position,
            toWorld.Around(Matrix3.Of(information.Position)),
            information.IsCoupled ? toWorld * information.Coupling * turnJacobian : default,
            turnJacobian.Transposed.Around(Matrix3.Of(information.Rotation)),
            new(pull.Shift * shiftJacobian, pull.Turn * turnJacobian));
    }
}
