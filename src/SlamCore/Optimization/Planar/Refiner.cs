using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>A planar dataset's <see cref="IRefiner"/>.</summary>
internal sealed class Refiner : IRefiner
{
    private readonly SightingResidual residual;

    /// <param name="dataset">The measurements.</param>
    /// <param name="residual">That of range-bearing sightings.</param>
    /// <param name="keepsBits">
    /// Whether results must round as they do in every release, which rules out a quicker ordering.
    /// </param>
    public Refiner(Dataset dataset, SightingResidual residual = SightingResidual.Smooth, bool keepsBits = true)
    {
        this.residual = residual;
        Problem = new(dataset, residual);
        var graph = Problem.Equations.Matrix.Graph;
        Order = keepsBits
            ? MeasurementOrder.Of(dataset.Topology, graph)
            : MeasurementOrder.Quick(dataset.Topology, graph);
        Cholesky = new(Problem.Equations.Matrix, Order);
    }

    public Dataset Dataset => Problem.Dataset;

    public GraphProblem Problem { get; }

    public Buffer<int> Order { get; }

    public SparseCholesky Cholesky { get; }

    FactorGraph IRefiner.Dataset => Dataset;

    public SolveResult Minimize(IEstimate start, LmOptions options) =>
        Minimizer<GraphState>.Solve(Problem, Cholesky, start, options);

    public IEstimate Settle(IEstimate minimum) => StationaryPoint.Near(Problem, Cholesky, minimum);

    /// <summary>A whole estimate from headings in the world's frame; null if the positions are undetermined.</summary>
    /// <param name="headings">An angle for each pose.</param>
    /// <param name="origin">Any point near the graph.</param>
    /// <param name="correctsHeadings">
    /// Whether the headings are good enough for a linear step to improve them along the way.
    /// </param>
    public Estimate? Place(ReadOnlySpan<double> headings, Point2 origin, bool correctsHeadings)
    {
        using var scope = Workspace.Open();
        var state = GraphState.Facing(Dataset, headings, origin);
        var isSolved = correctsHeadings
            ? Problem.StepFromHeadings(state, Cholesky)
            : Problem.FitPositions(state, Cholesky);
        return isSolved && state.ToEstimate(Dataset) is { IsFinite: true } estimate ? estimate : null;
    }

    IMarginals? IRefiner.Covariances(IEstimate estimate) => Covariances((Estimate)estimate);

    IMarginals IRefiner.Marginals() => Marginals(double.PositiveInfinity)!;

    public Marginals? Covariances(Estimate estimate)
    {
        using var scope = Workspace.Open();

        // A bearing is truly singular where a landmark meets its pose, and more digits would not mend that.
        var hasBearings = residual == SightingResidual.RangeBearing
            && Dataset.Sightings.Any(sighting => sighting.IsRangeBearing);
        if (hasBearings)
        {
            return FactorizeAt(estimate) ? Marginals(double.PositiveInfinity) : null;
        }

        if (FactorizeAt(estimate, leastPivot: 0) && Marginals(SelectedInverse.FiveDigits) is { } inDoubles)
        {
            return inDoubles;
        }

        return PreciseMarginals.Of(Dataset, estimate.ArrangedFor(Dataset), Problem.Equations.Matrix.Graph);
    }

    public bool FactorizeAt(IEstimate estimate, double leastPivot = SparseCholesky.Rounding)
    {
        Problem.Linearize(Problem.StateAt(estimate));
        return Cholesky.Factorize() && (leastPivot == 0 || !Cholesky.HasPivotBelow(leastPivot));
    }

    private Marginals? Marginals(double magnification)
    {
        if (SelectedInverse.Within(magnification, Cholesky, withLinks: false) is not { } inverse)
        {
            return null;
        }

        var poses = Enumerable.Range(0, Dataset.PoseCount);
        var landmarks = Enumerable.Range(Dataset.PoseCount, Dataset.LandmarkCount);
        return new(
            [.. poses.Select(block => inverse.Diagonal(block).AsSymmetric3x3)],
            [.. landmarks.Select(block => inverse.Diagonal(block).AsSymmetric2x2)]);
    }
}
