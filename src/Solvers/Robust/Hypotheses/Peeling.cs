using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that near misses hide among the inliers. Where closures are few, each bends the map to suit itself,
/// and together they inflate the noise until none stands out. So the closure that the rest speak against most is left
/// out, then the next, and so on.
/// </summary>
internal sealed class Peeling(DoubtedGraph doubted, Judge judge)
{
    /// <summary>A closure goes only if its chi2 on each axis is this many times that of the rest.</summary>
    private const double LeastMisfit = 4;

    /// <summary>It must also carry this share of all chi2. Reweighting finds those that are many.</summary>
    private const double LeastShare = 0.05;

    /// <summary>Each costs a solve. A graph with more near misses has closures enough for reweighting.</summary>
    private const int MostPeeled = 12;

    /// <summary>Trimming the long tails of real noise can lower its variance by nearly this factor.</summary>
    private const double LeastTightening = 3;

    /// <summary>In log evidence. The judge takes inliers as Gaussian, so it gains a little by any long tail.</summary>
    private const double ClearLead = 3;

    /// <summary>The stages that fit much more tightly than the start, each clearly likelier than the last.</summary>
    public List<Selection> From(Selection start)
    {
        List<Selection> stages = [];
        foreach (var stage in Peel(start).Where(one => LeastTightening * one.Fit!.NoiseScale < start.Fit!.NoiseScale))
        {
            if (judge.EvidenceOf(stage) > judge.EvidenceOf(stages.LastOrDefault(start)) + ClearLead)
            {
                stages.Add(stage);
            }
        }

        return stages;
    }

    /// <summary>The selection after each closure has gone, for as long as one stands out.</summary>
    private IEnumerable<Selection> Peel(Selection selection)
    {
        var closures = doubted.Closures.Where(index => selection.IsKept[index]).ToHashSet();
        var innovations = doubted.LeftOutOf(selection).FindAll(one => closures.Contains(one.Index));

        // Outliers in a majority are for growth to find.
        for (var left = Math.Min(closures.Count / 2, MostPeeled); left > 0; left--)
        {
            if (Worst(selection.Fit!, innovations) is not { } worst || Without(worst) is not { } next)
            {
                break;
            }

            (selection, innovations) = next;
            yield return selection;
        }

        (Selection, List<Innovation>)? Without(int closure)
        {
            using var scope = Workspace.Open();
            return Fit.Without(doubted, selection, closure) is { } fit
                ? (fit.Settled, fit.LeftOut(closures.Contains))
                : null;
        }
    }

    private int? Worst(FitSummary fit, List<Innovation> innovations)
    {
        var axes = doubted.Graph.PoseSize;
        var worst = innovations.DefaultIfEmpty().MaxBy(one => one.Distance);
        var least = Math.Max(LeastMisfit * axes * fit.Less(worst.Distance, axes).NoiseScale, LeastShare * fit.Chi2);

        // Real noise is uneven, and some of it always fits far better than the rest. That is no cause to drop a
        // closure which is within both the stated noise and the roughness of the odometry.
        return worst.Distance > least && worst.Distance > LeastMisfit * axes * Math.Min(doubted.Roughness, 1)
            ? worst.Index
            : null;
    }
}
