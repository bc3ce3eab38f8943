namespace SlamBench.LmGraphSlam;

/// <summary>
/// <see cref="LevenbergMarquardt"/> in space. Sightings are Cartesian there, so the choice of residual has no effect.
/// </summary>
public static class LevenbergMarquardt3
{
    /// <summary>
    /// Improves <paramref name="start"/>. The dataset's fixed vertices are put at their values and stay there.
    /// </summary>
    /// <exception cref="InputException">The start lacks a vertex of the dataset.</exception>
    public static SolveResult Minimize(Dataset3 dataset, Estimate3 start, LmOptions options) =>
        LocalMinimum.Near(dataset, start, options);

    /// <summary>
    /// The diagonal blocks of (JᵀJ)⁻¹ at an estimate; null if the data leaves some vertex undetermined.
    /// </summary>
    /// <exception cref="InputException">The estimate lacks a vertex of the dataset.</exception>
    public static Marginals3? Covariances(Dataset3 dataset, Estimate3 estimate)
    {
        using var scope = Workspace.Open();
        return (Marginals3?)new Refiner3(dataset).Covariances(estimate);
    }
}
