using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>A 3D dataset's <see cref="IRefiner"/>.</summary>
internal sealed class Refiner3 : IRefiner
{
    public Refiner3(Dataset3 dataset)
    {
        Dataset = dataset;
        Problem = new(dataset);
        Cholesky = new(Problem.Equations.Matrix, Problem.Order);
    }

    public Dataset3 Dataset { get; }

    public GraphProblem3 Problem { get; }

    public SparseCholesky Cholesky { get; }

    public Buffer<int> Order => Problem.Order;

    FactorGraph IRefiner.Dataset => Dataset;

    public SolveResult Minimize(IEstimate start, LmOptions options)
    {
        var before = Problem.PointCholesky.Factorizations;
        var result = Minimizer<GraphState3>.Solve(Problem, Cholesky, start, options);
        return result with { Factorizations = result.Factorizations + Problem.PointCholesky.Factorizations - before };
    }

    public IEstimate Settle(IEstimate minimum) => StationaryPoint.Near(Problem, Cholesky, minimum);

    /// <summary>
    /// A whole estimate from orientations in the world's frame; null if the positions are undetermined.
    /// </summary>
    public Estimate3? Place(Rotation3[] rotations)
    {
        using var scope = Workspace.Open();
        var state = Problem.NewState();
        var origin = Dataset.FixedPoses[0].Value.Position;
        for (var pose = 0; pose < rotations.Length; pose++)
        {
            state.Poses[pose] = new(origin, rotations[pose]);
        }

        state.Landmarks.Span.Fill(origin);
        Dataset.Pin(state.Poses.Span, state.Landmarks.Span);
        var isSolved = Problem.FitPositions(state, Cholesky);
        return isSolved && Problem.EstimateOf(state) is Estimate3 { IsFinite: true } estimate ? estimate : null;
    }

    public bool FactorizeAt(IEstimate estimate, double leastPivot = SparseCholesky.Rounding)
    {
        using var scope = Workspace.Open();
        Problem.Linearize(Problem.StateAt(estimate));
        return Cholesky.Factorize() && !Cholesky.HasPivotBelow(leastPivot);
    }

    public IMarginals Marginals() => Problem.Equations.Marginals(Cholesky, double.PositiveInfinity)!;

    public IMarginals? Covariances(IEstimate estimate) =>
        FactorizeAt(estimate) ? Problem.Equations.Marginals(Cholesky, SelectedInverse.TwoDigits) : null;
}
