namespace SlamBench.Model;

/// <summary>The one measure of fit by which all solvers are compared.</summary>
public static class ChiSquared
{
    /// <summary>
    /// The sum of weighted squared errors, with no factor ½: g2o's errors for pose edges, Cartesian sightings and
    /// priors, and the smooth residual (<see cref="RangeBearing.ToSmooth"/>) for range-bearing sightings.
    /// </summary>
    /// <exception cref="InputException">The estimate lacks a vertex of the dataset.</exception>
    public static double Of(Dataset dataset, Estimate estimate) => dataset.Graph.Chi2(estimate);

    /// <summary>
    /// The measured numbers less the unknown ones: the chi2 to expect at the optimum if the noise is as stated.
    /// </summary>
    public static int DegreesOfFreedom(Dataset dataset) => dataset.Graph.DegreesOfFreedom;
}
