namespace SlamBench.LmGraphSlam;

/// <summary>
/// A starting point from the whole graph, in the formulation of Fan, Wang, Rubenstein and Murphey's CPL-SLAM.
/// With headings, positions and landmarks as complex numbers and isotropic weights, every residual is linear.
/// Dropping |z| = 1 leaves an eigenvector problem in the headings. It needs no landmarks, but at high noise or on
/// very long routes the eigenvector gathers in one part of the graph and says little about the rest.
/// </summary>
public static class SpectralSeed
{
    /// <summary>Headings from the lowest eigenvector, and the positions that fit them best.</summary>
    public static SolveResult Of(Dataset dataset)
    {
        using var scope = Workspace.Open();
        return Seeding.Relaxed(new Refiner(dataset));
    }
}
