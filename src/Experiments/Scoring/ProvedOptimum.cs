using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Scoring;

/// <summary>The best minimum of one run's true measurements.</summary>
/// <param name="Chi2">At that minimum.</param>
/// <param name="LowerBound">Null unless the minimum is proved.</param>
/// <param name="RmsePosition">Its error; null if the run has no truth.</param>
internal sealed record ProvedOptimum(double Chi2, double? LowerBound, double? RmsePosition)
{
    /// <summary>Null if no minimum was found.</summary>
    public static ProvedOptimum? Of(Instance instance, bool align)
    {
        var hint = instance.ReferenceStart ?? instance.Truth?.Values;
        if (Prover.OfOptimum(instance.TrueMeasurements, hint) is not { Best: { } best } certificate)
        {
            return null;
        }

        var bound = certificate.OptimumChi2 is null ? null : certificate.LowerBound;
        return new(certificate.BestChi2, bound, Score.Of(instance, best, covariances: null, align).Error?.RmsePosition);
    }
}
