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

    /// <summary>A run is outvoted by so many separate paths between its two places for each of its closures.</summary>
    private const int PathsPerClosure = 2;

    private readonly HashSet<int> tried = [];

    /// <summary>The longest untried run admitted; null if there is none.</summary>
    /// <returns>That at its minimum, and what growth makes of it unless a look-alike place explains the run.</returns>
    public (Selection Forced, Selection? Grown)? CloseNext(Selection selection)
    {
        var examination = doubted.Examine(selection);
        var withinDrift = new Lazy<HashSet<int>>(() => WithinDriftOf(selection));
        var paths = new SeparatePaths(doubted.Graph.Topology, selection.IsKept);
        var open = examination.Runs.Where(run => !examination.IsCommonLookAlike(run) || CouldBeTrue(run));
        if (open.FirstOrDefault(run => !run.Exists(tried.Contains) && !IsOutvoted(run, paths)) is not { } longest)
        {
            return null;
        }

        tried.UnionWith(longest);
        bool[] isKept = [.. selection.IsKept];
        longest.ForEach(index => isKept[index] = true);

        // No descent unwinds a loop, so a long run is solved for again from no guess.
        if ((RejectedRuns.IsLong(longest) ? doubted.Solve(plain, isKept) : selection.Estimate) is not { } estimate
            || Fit.Settle(doubted, new(isKept, estimate)) is not { } forced)
        {
            return null;
        }

        var grown = CouldBeTrue(longest) ? new Growth(doubted, nearMisses: examination.NearMisses).From(forced) : null;
        return (forced, grown);

        bool CouldBeTrue(List<int> run) => RejectedRuns.IsLong(run) || withinDrift.Value.Overlaps(run);
    }

    /// <summary>No false step or look-alike place holds so many paths, and forcing a run on them is slow.</summary>
    private bool IsOutvoted(List<int> run, SeparatePaths paths)
    {
        var ends = run.ConvertAll(doubted.InRouteOrder);
        return paths.AreAtLeast(
            PathsPerClosure * run.Count, [.. ends.Select(one => one.Earlier)], [.. ends.Select(one => one.Later)]);
    }

    private HashSet<int> WithinDriftOf(Selection selection)
    {
        var most = WithinDrift * doubted.Graph.PoseSize * selection.Fit!.NoiseScale;
        return [.. doubted.Examine(selection).Outliers.Where(one => one.Distance < most).Select(one => one.Index)];
    }
}
