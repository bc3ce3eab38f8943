using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>Says when the optimum of all measurements, which outliers make slow, is not worth finding.</summary>
internal static class GrossOutliers
{
    /// <summary>A run of so many rejected closures may be a true loop, behind a false step.</summary>
    private const int MissedLoop = 12;

    /// <summary>As a multiple of the usual chi2 for each axis. Below it, even a gross error may be drift.</summary>
    private const double BeyondDrift = 30;

    /// <summary>
    /// Whether a settled selection is that optimum already, or most of its outliers are wildly and separately wrong.
    /// </summary>
    public static bool RuleOutOptimum(DoubtedGraph doubted, Selection selection)
    {
        if (selection.KeepsAll)
        {
            return true;
        }

        using var scope = Workspace.Open();
        var (graph, estimate) = (doubted.Graph, selection.Estimate.InSpace);
        var model = new OutlierModel(graph, estimate);
        int[] rejected = [.. doubted.Indices.Where(index => !selection.IsKept[index])];
        var least = BeyondDrift * graph.PoseSize * selection.Fit!.NoiseScale;
        var gross = Fit.Of(doubted, selection)?.OfCandidates(rejected)
            .Count(one => one.Distance > least && model.IsGross(Comparison.Of(graph, estimate, one.Index).Error));
        return 2 * gross > rejected.Length
            && new RejectedRuns(doubted, selection).All().TrueForAll(run => run.Count < MissedLoop);
    }
}
