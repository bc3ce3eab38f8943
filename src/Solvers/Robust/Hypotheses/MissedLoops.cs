using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that a run of rejected closures is a true loop. At high noise, growth can wind a loop the wrong way,
/// or close it with a false closure, and then shuts the true ones out. So does a false step. And where near misses are
/// many, each closure of a true run can pass for one.
/// </summary>
/// <param name="doubted">The graph.</param>
/// <param name="plain">Solves a graph whose measurements are all true, from no guess.</param>
internal sealed class MissedLoops(DoubtedGraph doubted, BuiltInSolver plain)
{
    /// <summary>As a multiple of the usual chi2 for each axis. Within it, a closure may well be true.</summary>
    private const double WithinDrift = 10;

    /// <summary>More short runs than this show that look-alike places abound, and explain them.</summary>
    private const int MostShortRuns = 5;

    private readonly HashSet<int> tried = [];

    /// <summary>The longest untried run admitted; null if there is none.</summary>
    /// <returns>That at its minimum, and what growth makes of it unless a look-alike place explains the run.</returns>
    public (Selection Forced, Selection? Grown)? CloseNext(Selection selection)
    {
        var runs = new RejectedRuns(doubted, selection).All()
            .FindAll(run => run.Count >= RejectedRuns.ShortestLookAlike);
        var open = runs.Where(run => runs.Count <= MostShortRuns || IsLong(run) || IsWithinDrift(run, selection));
        if (open.Where(run => !run.Exists(tried.Contains)).MaxBy(run => run.Count) is not { } longest)
        {
            return null;
        }

        tried.UnionWith(longest);
        bool[] isKept = [.. selection.IsKept];
        longest.ForEach(index => isKept[index] = true);

        // No descent unwinds a loop, so a long run is solved for again from no guess.
        if ((IsLong(longest) ? SolveAfresh(isKept) : selection.Estimate) is not { } estimate
            || Settle(new(isKept, estimate)) is not { } forced)
        {
            return null;
        }

        var growth = new Growth(doubted, nearMisses: NearMissModel.Learn(doubted, selection));
        return (forced, IsLong(longest) || IsWithinDrift(longest, selection) ? growth.From(forced) : null);
    }

    private static bool IsLong(List<int> run) => run.Count > RejectedRuns.LongestLookAlike;

    private bool IsWithinDrift(List<int> run, Selection selection)
    {
        var most = WithinDrift * doubted.Graph.PoseSize * selection.Fit!.NoiseScale;
        return doubted.Examine(selection).Outliers.Exists(one => one.Distance < most && run.Contains(one.Index));
    }

    private IEstimate? SolveAfresh(bool[] isKept)
    {
        var solved = plain.SolveAlone(doubted.Graph.Keeping(isKept));
        doubted.Count(solved);
        return solved.Answer;
    }

    private Selection? Settle(Selection selection)
    {
        using var scope = Workspace.Open();
        return Fit.Of(doubted, selection)?.Settled;
    }
}
