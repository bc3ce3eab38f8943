namespace SlamBench.LmGraphSlam;

/// <summary>The baseline's starting point. Its error grows without bound along the route.</summary>
public static class OdometrySeed
{
    /// <summary>
    /// Poses by dead reckoning from the first fixed pose, or fitted rigidly to the priors, and each landmark at its
    /// first sighting. Ranges and bearings place only what that leaves unplaced.
    /// </summary>
    public static SolveResult Of(Dataset dataset) =>
        SolveResult.Of(SolveStatus.Converged, dataset.Graph.DeadReckoning());
}
