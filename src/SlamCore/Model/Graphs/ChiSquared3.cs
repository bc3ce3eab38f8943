namespace SlamBench.Model;

/// <summary><see cref="ChiSquared"/> in space.</summary>
public static class ChiSquared3
{
    /// <summary>The sum of g2o's weighted squared errors, with no factor ½.</summary>
    /// <exception cref="InputException">
    /// The estimate lacks a vertex, or has a quaternion far from unit length.
    /// </exception>
    public static double Of(Dataset3 dataset, Estimate3 estimate) => dataset.Graph.Chi2(estimate);

    /// <summary>
    /// The measured numbers less the unknown ones: the chi2 to expect at the optimum if the noise is as stated.
    /// </summary>
    public static int DegreesOfFreedom(Dataset3 dataset) => dataset.Graph.DegreesOfFreedom;
}
