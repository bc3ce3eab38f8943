using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that nothing is false, but that odometry understates its noise by more than the rest does. One scale
/// for all cannot express that: closures side by side then agree far better than their loop does, as a look-alike
/// place's would.
/// </summary>
/// <param name="Graph">The graph with its steps weighted down.</param>
/// <param name="Optimum">Of all its measurements.</param>
/// <param name="Lead">In log evidence, of keeping them all over the best choice as stated.</param>
internal sealed record LooserOdometry(DoubtedGraph Graph, IEstimate Optimum, double Lead)
{
    /// <summary>The log of the prior odds against it.</summary>
    private const double AgainstIt = 2;

    /// <summary>The multiples of the steps' variances that are tried, for as long as the evidence rises.</summary>
    private static readonly double[] Factors = [10, 100, 1e3, 1e4];

    /// <summary>With the likeliest factor; null if that has no lead.</summary>
    /// <param name="doubted">The graph as stated.</param>
    /// <param name="judge">Its judge.</param>
    /// <param name="all">All its measurements, at their optimum.</param>
    /// <param name="choice">Its likeliest inliers.</param>
    public static LooserOdometry? Of(DoubtedGraph doubted, Judge judge, Selection all, Selection choice)
    {
        var (graph, selection, evidence) = (doubted, all, judge.EvidenceOf(all));
        var toBeat = judge.EvidenceOf(choice) + AgainstIt;
        foreach (var (tried, factor) in Factors.Index())
        {
            using var scope = Workspace.Open();
            var looser = doubted.Weighted([.. doubted.Indices.Select(index => doubted.IsStep(index) ? 1 / factor : 1)]);
            var next = Fit.Of(looser, selection)?.Settled;
            var itsEvidence = next is null ? double.NegativeInfinity : new Judge(looser).EvidenceOf(next);

            // The gain falls from one factor to the next, so it bounds what the rest can bring.
            var gain = itsEvidence - evidence;
            if (gain <= 0 || itsEvidence + (Factors.Length - 1 - tried) * gain < toBeat)
            {
                break;
            }

            (graph, selection, evidence) = (looser, next!, itsEvidence);
        }

        var lead = evidence - toBeat;
        return lead > 0 ? new(graph, selection.Estimate, lead) : null;
    }
}
