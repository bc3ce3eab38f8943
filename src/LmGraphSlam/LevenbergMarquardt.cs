namespace SlamBench.LmGraphSlam;

/// <summary>
/// Nonlinear least squares over all poses and landmarks, with GTSAM's damping rule. It finds the minimum
/// nearest to its start, which need not be the best one.
/// </summary>
public static class LevenbergMarquardt
{
    /// <summary>
    /// Improves <paramref name="start"/>. The dataset's fixed vertices are put at their values and stay there.
    /// </summary>
    /// <exception cref="InputException">The start lacks a vertex of the dataset.</exception>
    public static SolveResult Minimize(Dataset dataset, Estimate start, LmOptions options) =>
        LocalMinimum.Near(dataset, start, options);

    /// <summary>
    /// The diagonal blocks of (JᵀJ)⁻¹ at an estimate; null if the data leaves some vertex undetermined.
    /// </summary>
    /// <exception cref="InputException">The estimate lacks a vertex of the dataset.</exception>
    public static Marginals? Covariances(Dataset dataset, Estimate estimate, SightingResidual residual)
    {
        using var scope = Workspace.Open();
        return new Refiner(dataset, residual).Covariances(estimate);
    }
}
