namespace SlamBench.Tests;

public class ChiSquaredTests
{
    [Fact]
    public void Is_the_sum_of_the_documented_residuals() => Property.ForSeeds(10, random =>
    {
        var (dataset, truth) = Worlds.Mixed(random);
        var residuals = Residuals.Of(dataset, Residuals.Flatten(truth), SlamBench.LmGraphSlam.SightingResidual.Smooth);
        Near.Equal(residuals * residuals, ChiSquared.Of(dataset, truth), 1e-10);
    });
}
