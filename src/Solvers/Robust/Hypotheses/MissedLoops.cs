namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that a run of rejected closures is a true loop. At high noise, growth can wind a loop the wrong way,
/// or close it with a false closure, and then shuts the true ones out. It only descends from where it is, so the run is
/// admitted and the graph solved again from no guess.
/// </summary>
/// <param name="doubted">The graph.</param>
/// <param name="plain">Solves a graph whose measurements are all true, from no guess.</param>
internal sealed class MissedLoops(DoubtedGraph doubted, BuiltInSolver plain)
{
    private readonly HashSet<int> tried = [];

    /// <summary>With the longest untried run; null if a look-alike place could have given that.</summary>
    public Selection? CloseNext(Selection selection)
    {
        var runs = new RejectedRuns(doubted, selection).All().Where(run => !run.Exists(tried.Contains));
        if (runs.MaxBy(run => run.Count) is not { Count: > RejectedRuns.LongestLookAlike } longest)
        {
            return null;
        }

        tried.UnionWith(longest);
        bool[] isKept = [.. selection.IsKept];
        longest.ForEach(index => isKept[index] = true);
        var solved = plain.SolveAlone(doubted.Graph.Keeping(isKept));
        doubted.Count(solved);
        return solved.Answer is { } estimate
            ? new Growth(doubted, nearMisses: NearMissModel.Learn(doubted, selection)).From(new(isKept, estimate))
            : null;
    }
}
