using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>
/// One dataset's problem, ordered and analysed once, for any number of seeds, descents and covariances.
/// It lives in the open <see cref="Workspace"/>.
/// </summary>
internal interface IRefiner
{
    FactorGraph Dataset { get; }

    SparseCholesky Cholesky { get; }

    /// <summary>Of poses and landmarks. It suits any other system on the same graph.</summary>
    Buffer<int> Order { get; }

    static IRefiner For(
        FactorGraph dataset, SightingResidual residual = SightingResidual.Smooth, bool keepsBits = true) =>
        dataset.Face is Dataset3 spatial ? new Refiner3(spatial) : new Refiner((Dataset)dataset, residual, keepsBits);

    SolveResult Minimize(IEstimate start, LmOptions options);

    /// <summary>A minimum to nearly all its digits: see <see cref="StationaryPoint"/>.</summary>
    IEstimate Settle(IEstimate minimum);

    /// <summary>
    /// Factorises the information matrix at an estimate. Returns false if a pivot is less than the given share of its
    /// diagonal entry.
    /// </summary>
    bool FactorizeAt(IEstimate estimate, double leastPivot = SparseCholesky.Rounding);

    /// <summary>From the latest factorisation.</summary>
    IMarginals Marginals();

    /// <summary>
    /// The diagonal blocks of (JᵀJ)⁻¹ at an estimate; null if the data leaves some vertex undetermined.
    /// </summary>
    IMarginals? Covariances(IEstimate estimate);
}
