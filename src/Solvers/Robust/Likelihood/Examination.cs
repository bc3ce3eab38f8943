using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>How every measurement compares with the rest of a settled selection.</summary>
/// <param name="Inliers">Each as if it had been left out.</param>
/// <param name="Outliers">Each as a candidate.</param>
internal sealed record Examination(List<Innovation> Inliers, List<Innovation> Outliers)
{
    public static Examination Of(Fit fit)
    {
        var isKept = fit.Selection.IsKept;
        int[] rejected = [.. Enumerable.Range(0, isKept.Length).Where(index => !isKept[index])];
        return new(fit.LeftOut(_ => true), fit.OfCandidates(rejected));
    }

    /// <summary>With near misses like those that it rejects. It is empty if the selection is singular.</summary>
    public static Examination Of(DoubtedGraph doubted, Selection selection)
    {
        using var scope = Workspace.Open();
        var nearMisses = NearMissModel.Learn(doubted, selection);
        return Fit.At(doubted, selection, nearMisses) is { } fit ? Of(fit) : new([], []);
    }

    /// <summary>Whether the odds speak against the call on any measurement.</summary>
    public bool Disputes(DoubtedGraph doubted, Selection selection) =>
        Odds(doubted, selection).Any(one => selection.IsKept[one.Innovation.Index] != (one.LogOdds > 0));

    /// <summary>Each doubted measurement with the log of the odds that it is true.</summary>
    public IEnumerable<(Innovation Innovation, double LogOdds)> Odds(DoubtedGraph doubted, Selection selection)
    {
        var model = new OutlierModel(doubted.Graph, selection.InSpace);
        var logPrior = doubted.LogPriorOdds(selection);
        return Inliers.Concat(Outliers)
            .Where(one => doubted.IsDoubted(one.Index))
            .Select(one => (one, model.LogOdds(one, selection.Fit!.NoiseScale) + logPrior));
    }
}
