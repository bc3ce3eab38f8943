namespace SlamBench.Model;

/// <summary>
/// A measurement of a pose in the world's frame. One of position alone, as from GPS, has no information on θ.
/// </summary>
/// <param name="Pose">The index in <see cref="Dataset.PoseIds"/>.</param>
/// <param name="Value">The measurement Z.</param>
/// <param name="Information">The inverse covariance of the error Z⁻¹ X, as in g2o. It may be singular.</param>
public readonly record struct PosePrior(int Pose, Pose2 Value, Symmetric3x3 Information)
{
    internal static IEnumerable<PosePrior> AllOf(FactorGraph graph) =>
        from prior in graph.Others
        where prior.Kind == PlanarPosePrior.Kind
        select new PosePrior(prior.First, PlanarPosePrior.ValueOf(prior), prior.Information.As3x3);
}

/// <summary>A measurement of a landmark in the world's frame.</summary>
/// <param name="Landmark">The index in <see cref="Dataset.LandmarkIds"/>.</param>
/// <param name="Value">Where it was measured to be.</param>
/// <param name="Information">The inverse covariance of that position. It may be singular.</param>
public readonly record struct LandmarkPrior(int Landmark, Point2 Value, Symmetric2x2 Information)
{
    internal static IEnumerable<LandmarkPrior> AllOf(FactorGraph graph) =>
        from prior in graph.Others
        where prior.Kind == PlanarLandmarkPrior.Kind
        select new LandmarkPrior(prior.First, PlanarLandmarkPrior.ValueOf(prior), prior.Information.As2x2);
}
