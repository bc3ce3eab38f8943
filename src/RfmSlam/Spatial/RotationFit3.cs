namespace SlamBench.RfmSlam;

/// <summary>A landmark as a pose saw it, in that pose's frame.</summary>
internal readonly record struct Feature3(Point3 Position, Matrix3 Covariance);

/// <summary>
/// The rotation of a second pose in the frame of a first, with information in radians about the second one's axes.
/// </summary>
internal readonly record struct RelativeRotation3(Rotation3 Turn, Matrix3 Information);

/// <summary>Fits first = R second + t to the landmarks that two poses share, with t free, by Gauss-Newton.</summary>
internal static class RotationFit3
{
    private const int MostSteps = 6;

    /// <summary>
    /// In variances. What is left after a step of a third of a standard deviation is lost in the noise.
    /// </summary>
    private const double NegligibleSquaredStep = 0.1;

    /// <summary>
    /// Landmarks on a line say nothing of the turn about it, but their noise alone spreads them enough to feign about
    /// one unit of information each. Several times that is taken as real.
    /// </summary>
    private const double LeastInformationEach = 3;

    /// <summary>
    /// From Kabsch's fit, which holds for turns of any size; null if the landmarks are as good as collinear.
    /// </summary>
    public static RelativeRotation3? OfLandmarks(ReadOnlySpan<(Feature3 First, Feature3 Second)> shared)
    {
        Point3 centre = default;
        Matrix3 correlation = default;
        foreach (ref readonly var pair in shared)
        {
            centre += 1.0 / shared.Length * pair.Second.Position;
        }

        foreach (ref readonly var pair in shared)
        {
            correlation += Matrix3.Outer(pair.First.Position, pair.Second.Position - centre);
        }

        var fit = Refine(shared, new(Rotation3.Nearest(correlation), default));
        var aboveNoise = fit.Information - LeastInformationEach * shared.Length * Matrix3.Identity;
        return aboveNoise.AsSymmetric.IsPositiveDefinite ? fit : null;
    }

    /// <summary>
    /// Fuses a measured rotation with whatever the landmarks add. Two of them already fix two of its axes.
    /// </summary>
    public static RelativeRotation3 Refine(
        ReadOnlySpan<(Feature3 First, Feature3 Second)> shared, in RelativeRotation3 prior)
    {
        var fit = prior;
        var priorWeight = prior.Turn.Matrix.Around(prior.Information);
        for (var step = 0; shared.Length >= 2 && step < MostSteps; step++)
        {
            var axes = fit.Turn.Matrix;

            // The blocks of JᵀWJ and JᵀWr, over the shift t and a small turn.
            var shift = default(Matrix3);
            var coupling = default(Matrix3);
            var turn = priorWeight;
            var shiftPull = default(Point3);
            var turnPull = priorWeight * (fit.Turn * prior.Turn.Inverse).RotationVector;
            foreach (ref readonly var pair in shared)
            {
                var lever = axes * pair.Second.Position;
                var weight = (pair.First.Covariance + axes.Around(pair.Second.Covariance)).Inverse();
                var turnShift = weight.CrossedBy(lever);
                var pull = weight * (lever - pair.First.Position);
                shift += weight;
                coupling += turnShift;
                turn += turnShift.Transposed.CrossedBy(lever);
                shiftPull += pull;
                turnPull += lever.Cross(pull);
            }

            // The Schur complement eliminates the shift.
            var elimination = coupling * shift.Inverse();
            var information = turn - elimination * coupling.Transposed;
            if (!information.AsSymmetric.HasFullRank)
            {
                return prior;
            }

            var change = information.Inverse() * (elimination * shiftPull - turnPull);
            fit = new(fit.Turn.TurnedBy(change), axes.Transposed.Around(information));

            if (information.Quadratic(change) < NegligibleSquaredStep)
            {
                break;
            }
        }

        return fit;
    }
}
