namespace SlamBench.Solvers;

/// <summary>How the likeliest <see cref="Repair"/> of a rough step compares with what the rest predict.</summary>
/// <param name="Distance">The squared Mahalanobis distance between the two, if the noise is as stated.</param>
/// <param name="Alike">See <see cref="Repair.Alike"/>.</param>
internal sealed record RepairFit(double Distance, double Alike)
{
    /// <summary>
    /// The least chi2 of a repair under the step's own noise, at its true scale. Noise alone makes some step both rough
    /// and a poor fit, and that is no coincidence.
    /// </summary>
    private const double LeastChange = 100;

    /// <summary>Null if the step has no repair beyond its noise.</summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="estimate">Of its inliers.</param>
    /// <param name="step">A pose edge.</param>
    /// <param name="error">What the rest predict of it, less what it measured.</param>
    /// <param name="covariance">Of that error.</param>
    /// <param name="scale">The true variances as a multiple of the stated ones.</param>
    public static RepairFit? Of(
        DoubtedGraph doubted, Estimate3 estimate, int step, Vector6 error, Matrix6 covariance, double scale)
    {
        var from = doubted.Graph.Topology.PoseEdges[step].From;
        var start = estimate.Poses[from];
        var measured = start.Compose(doubted.Edges.MotionOf(step));
        var noise = Comparison.Of(doubted, estimate, step).Noise;
        return doubted.Repairs[step]
            .Select(FitOf)
            .OfType<RepairFit>()
            .MinBy(fit => fit.Distance / (2 * scale) + Math.Log(fit.Alike));

        RepairFit? FitOf(Repair repair)
        {
            var asWritten = repair.Step.From == from ? repair.Motion : repair.Motion.Inverse();
            var change = Comparison.Difference(start.Compose(asWritten), measured);
            return noise.Weigh(change, hasTurn: true)?.Distance > LeastChange * scale
                && covariance.Weigh(error - change, hasTurn: true) is var (distance, _)
                    ? new(distance, repair.Alike)
                    : null;
        }
    }
}
