namespace SlamBench.Optimization;

/// <summary>
/// What <see cref="Minimizer{TState}"/> needs of a least-squares problem. A state is a handle on buffers in the open
/// <see cref="Workspace"/>.
/// </summary>
internal interface IGraphProblem<TState>
    where TState : struct
{
    /// <summary>JᵀWJ at the latest linearisation.</summary>
    BlockMatrix Matrix { get; }

    /// <summary>−JᵀWr at the latest linearisation.</summary>
    Buffer<double> RightSide { get; }

    TState NewState();

    /// <summary>With the fixed vertices at their own values.</summary>
    TState StateAt(IEstimate estimate);

    IEstimate EstimateOf(in TState state);

    double CostAt(in TState state);

    void Linearize(in TState state);

    void Move(in TState target, in TState origin, Buffer<double> step);

    /// <summary>
    /// Moves positions and landmarks to where they fit the state's orientations best. It may overwrite the equations
    /// and the factor.
    /// </summary>
    bool FitPositions(in TState state, SparseCholesky cholesky);
}
