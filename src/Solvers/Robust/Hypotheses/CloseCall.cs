using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// A closure that is about as likely a near miss as true. The judge should see the other side of that call, or the map
/// would pass for certain.
/// </summary>
internal static class CloseCall
{
    /// <summary>Within these log odds, about 50 to 1 either way, a call is close.</summary>
    private const double MostLogOdds = 4;

    /// <summary>With the close call that bears most on the map made the other way; null if there is none.</summary>
    public static Selection? Reversed(DoubtedGraph doubted, Selection selection)
    {
        if (NearMissModel.Learn(doubted, selection) is not { } nearMisses
            || WeightiestIn(doubted, selection, nearMisses) is not { } index)
        {
            return null;
        }

        using var scope = Workspace.Open();
        if (selection.IsKept[index])
        {
            return Fit.Without(doubted, selection, index)?.Settled;
        }

        var admitted = selection.Copy();
        admitted.IsKept[index] = true;
        return Fit.Of(doubted, admitted)?.Settled;
    }

    private static int? WeightiestIn(DoubtedGraph doubted, Selection selection, NearMissModel nearMisses)
    {
        using var scope = Workspace.Open();
        if (Fit.Of(doubted, selection, nearMisses) is not { } fit)
        {
            return null;
        }

        var model = new OutlierModel(doubted.Graph, fit.InSpace);
        var logPrior = doubted.LogPriorOdds(selection);
        var rejected = fit.OfCandidates([.. doubted.Closures.Where(index => !selection.IsKept[index])]);
        var close = fit.LeftOut(doubted.IsDoubted).Concat(rejected)
            .Where(one => Math.Abs(model.LogOdds(one, fit.Summary.NoiseScale) + logPrior) < MostLogOdds)
            .ToList();
        return close.Count == 0 ? null : close.MaxBy(one => one.InformationGain).Index;
    }
}
