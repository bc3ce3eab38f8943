using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>A dataset as a least-squares problem: its cost, and its normal equations at a given state.</summary>
internal sealed class GraphProblem : IGraphProblem<GraphState>
{
    private readonly PoseEdgeTerms poseEdges;
    private readonly SightingTerms<CartesianResidual> cartesianSightings;
    private readonly SightingTerms<RangeBearingResidual> rangeBearingSightings;
    private readonly OtherTerms<Pose2, Point2> others;
    private readonly NormalEquations equations;

    public GraphProblem(Dataset dataset, SightingResidual residual)
    {
        Dataset = dataset;
        others = new(dataset);
        equations = new(dataset);
        poseEdges = new(dataset);
        cartesianSightings = new(dataset, residual);
        rangeBearingSightings = new(dataset, residual);
    }

    public Dataset Dataset { get; }

    public ref readonly NormalEquations Equations => ref equations;

    public BlockMatrix Matrix => equations.Matrix;

    public Buffer<double> RightSide => equations.RightSide;

    public GraphState NewState() => new(Dataset);

    public GraphState StateAt(IEstimate estimate) => GraphState.At(Dataset, (Estimate)estimate);

    public IEstimate EstimateOf(in GraphState state) => state.ToEstimate(Dataset);

    public void Move(in GraphState target, in GraphState origin, Buffer<double> step) => target.MoveFrom(origin, step);

    public void Linearize(in GraphState state) => Linearize(state, measuredLevers: false);

    public double CostAt(in GraphState state) =>
        poseEdges.CostAt(state)
        + cartesianSightings.CostAt(state)
        + rangeBearingSightings.CostAt(state)
        + others.CostAt(state.Values);

    /// <param name="state">Where to linearise.</param>
    /// <param name="measuredLevers">
    /// Whether a heading's Jacobian uses the measured offset, and not the predicted one.
    /// </param>
    private void Linearize(in GraphState state, bool measuredLevers)
    {
        equations.Restart();
        poseEdges.Linearize(state, equations, measuredLevers);
        cartesianSightings.Linearize(state, equations, measuredLevers);
        rangeBearingSightings.Linearize(state, equations, measuredLevers);
        others.Linearize(state.Values, Matrix, RightSide);
    }

    /// <summary>
    /// Moves positions and landmarks to where they fit the state's headings best. With smooth residuals that is a
    /// linear problem, which one step solves from anywhere; with ranges or bearings, it is one step. It overwrites the
    /// equations and the factor.
    /// </summary>
    public bool FitPositions(in GraphState state, SparseCholesky cholesky)
    {
        Linearize(state, measuredLevers: false);
        for (var pose = 0; pose < Dataset.PoseCount; pose++)
        {
            equations.Matrix.Hold(pose, unknown: 2);
        }

        return Step(state, cholesky);
    }

    /// <summary>
    /// LAGO's joint step. With measured levers the problem is linear in the positions, wherever they are, so one solve
    /// places them and corrects the headings to first order. It overwrites the equations and the factor.
    /// </summary>
    public bool StepFromHeadings(in GraphState state, SparseCholesky cholesky)
    {
        Linearize(state, measuredLevers: true);
        return Step(state, cholesky);
    }

    /// <summary>Solves the equations as they stand, and moves the state by the result.</summary>
    public bool Step(in GraphState state, SparseCholesky cholesky)
    {
        var isSolved = cholesky.FactorizeAndSolve(equations.RightSide, equations.RightSide);
        if (isSolved)
        {
            state.MoveFrom(state, equations.RightSide);
        }

        return isSolved;
    }
}
