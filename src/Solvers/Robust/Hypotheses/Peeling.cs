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
    public const int MostPeeled = 12;

    /// <summary>Trimming the long tails of real noise can lower its variance by nearly this factor.</summary>
    public const double LeastTightening = 3;

    /// <summary>In log evidence. The judge takes inliers as Gaussian, so it gains a little by any long tail.</summary>
    private const double ClearLead = 3;

    /// <summary>One start can lie on the way from another, and the stages beyond it are solved only once.</summary>
    private readonly List<Stage> solved = [];

    /// <summary>The stages that fit much more tightly than the start, each clearly likelier than the last.</summary>
    /// <param name="start">A settled selection.</param>
    /// <param name="mostScale">Peeling is given up when the scale of the noise cannot be brought down to this.</param>
    public List<Selection> From(Selection start, double mostScale = double.PositiveInfinity)
    {
        var tightScale = start.Fit!.NoiseScale / LeastTightening;
        var goalChi2 = Math.Min(tightScale, mostScale) * start.Fit.Freedom;
        List<Selection> stages = [];
        foreach (var stage in Peel(start, goalChi2).Where(one => one.Fit!.NoiseScale < tightScale))
        {
            if (judge.LeadOf(stage, stages.LastOrDefault(start)) > ClearLead)
            {
                stages.Add(stage);
            }
        }

        return stages;
    }

    /// <summary>The selection after each closure has gone, while one stands out and the goal is in sight.</summary>
    private IEnumerable<Selection> Peel(Selection selection, double goalChi2)
    {
        // Outliers in a majority are for growth to find.
        var most = Math.Min(doubted.Closures.Count(index => selection.IsKept[index]) / 2, MostPeeled);
        var closures = most == 0 ? [] : doubted.Examine(selection).Inliers.FindAll(one => doubted.IsClosure(one.Index));
        solved.Add(new(selection, closures));
        for (var left = most; left > 0; left--)
        {
            var reliefInSight = closures.Select(one => one.Distance).OrderDescending().Take(left).Sum();
            if (selection.Fit!.Chi2 - reliefInSight > goalChi2
                || Worst(selection.Fit, closures) is not { } worst
                || Without(selection, worst) is not { } next)
            {
                break;
            }

            (selection, closures) = next;
            yield return selection;
        }
    }

    private Stage? Without(Selection selection, int closure)
    {
        var cut = selection.Copy();
        cut.IsKept[closure] = false;
        if (solved.Find(stage => stage.Selection.KeepsSameAs(cut)) is { } known)
        {
            return known;
        }

        using var scope = Workspace.Open();
        if (Fit.Without(doubted, selection, closure) is not { } fit)
        {
            return null;
        }

        solved.Add(new(fit.Settled, fit.LeftOut(doubted.IsClosure)));
        return solved[^1];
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

    /// <summary>A selection on the way, with each of its closures as if it had been left out.</summary>
    private sealed record Stage(Selection Selection, List<Innovation> Closures);
}
