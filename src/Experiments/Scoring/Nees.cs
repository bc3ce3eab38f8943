using SlamBench.Problems;
using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;

namespace SlamBench.Scoring;

/// <summary>
/// The normalised estimation error squared, eᵀ Σ⁻¹ e, which says whether a solver's covariances are honest.
/// Above a pose's degrees of freedom, the solver is overconfident.
/// </summary>
internal static class Nees
{
    /// <summary>The mean over the poses that are not fixed. Estimate and truth must list the same poses.</summary>
    public static double? OfPoses(IEstimate estimate, IMarginals covariances, GroundTruth truth)
    {
        Func<int, double?> ofPose = (estimate, covariances, truth.Values) switch
        {
            (Estimate found, Marginals claimed, Estimate actual) =>
                i => Of(found.Poses[i], claimed.Poses[i], actual.Poses[i]),
            (Estimate3 found, Marginals3 claimed, Estimate3 actual) =>
                i => Of(found.Poses[i], claimed.Poses[i], actual.Poses[i]),
            _ => _ => null,
        };
        return Enumerable.Range(0, covariances.PoseCount).Average(ofPose);
    }

    /// <summary>
    /// Where the mean over runs falls 95% of the time for an honest solver. The poses of one run err together, so each
    /// run counts as one sample of a pose's degrees of freedom; the true range is somewhat narrower.
    /// </summary>
    public static (double Low, double High) ExpectedRange(int runs, double poseSize) =>
        (ChiSquared.InvCDF(poseSize * runs, 0.025) / runs, ChiSquared.InvCDF(poseSize * runs, 0.975) / runs);

    private static double? Of(Pose2 found, Symmetric3x3 covariance, Pose2 actual)
    {
        if (!covariance.IsPositiveDefinite)
        {
            return null;
        }

        var headingError = Angle.Wrap(found.Theta - actual.Theta);
        return covariance.Inverse().Quadratic(new(found.Position - actual.Position, headingError));
    }

    private static double? Of(Pose3 found, Symmetric6x6 covariance, Pose3 actual)
    {
        if (!covariance.HasFullRank)
        {
            return null;
        }

        var rotationError = (found.Rotation * actual.Rotation.Inverse).RotationVector;
        return covariance.Inverse().Quadratic(new(found.Position - actual.Position, rotationError));
    }
}
