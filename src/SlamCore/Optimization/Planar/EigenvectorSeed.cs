namespace SlamBench.Optimization;

/// <summary>
/// Headings from the lowest eigenvector of the <see cref="ComplexRelaxation"/>, and the positions that fit them.
/// </summary>
internal static class EigenvectorSeed
{
    private const int MaxSweeps = 100;

    public static SolveResult Of(Refiner refiner)
    {
        using var scope = Workspace.Open();
        var relaxation = new ComplexRelaxation(refiner);
        var headings = InverseIteration.On(relaxation)?.Headings(InverseIteration.SeedRadians, MaxSweeps);
        return headings is not null && relaxation.Place(headings, correctsHeadings: false) is { } estimate
            ? new(SolveStatus.Converged, estimate) { Factorizations = 2 }
            : SolveResult.Failure("the complex relaxation of the graph is singular");
    }
}
