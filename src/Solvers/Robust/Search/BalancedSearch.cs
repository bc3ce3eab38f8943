namespace SlamBench.Solvers;

/// <summary>Searches a graph as it is stated, and again if it shows <see cref="LooserTurns"/>.</summary>
/// <param name="doubted">The graph as stated.</param>
/// <param name="plain">Solve graphs whose measurements are all true.</param>
/// <param name="optimum">That of all measurements, if it was quickly found.</param>
/// <param name="isAffordable">Whether all measurements together may be solved for.</param>
internal sealed class BalancedSearch(DoubtedGraph doubted, PlainSolvers plain, IEstimate? optimum, bool isAffordable)
{
    /// <summary>Null if nothing settled.</summary>
    public Outcome? Run()
    {
        var first = new HypothesisSearch(doubted, plain) { EndsAt = choice => LooserTurns.ArePlain(doubted, choice) };
        if (Run(first) is not { } stated)
        {
            return null;
        }

        return ByRoughness(stated.Choice)
            ?? Run(LooserTurns.ByResiduals(doubted, stated.Choice), stated.Choice)
            ?? (first.HasEndedEarly ? Run(new HypothesisSearch(doubted, plain)) : stated);
    }

    /// <summary>Closures can be far noisier than odometry is rough, so the search must bear that balance out.</summary>
    private Outcome? ByRoughness(Selection choice) =>
        LooserTurns.ByRoughness(doubted, choice) is { } turns
        && Run(turns, choice) is { } found
        && LooserTurns.AreShiftsExplained(turns.Graph, found.Choice)
            ? found
            : null;

    /// <summary>Null if it has only trimmed the long tail that true closures have once their turns are loose.</summary>
    private Outcome? Run(LooserTurns? turns, Selection stated)
    {
        if (turns is null || Run(new HypothesisSearch(turns.Graph, plain) { Start = turns.Selection }) is not { } found)
        {
            return null;
        }

        var isTrimmed = found.Choice.RejectedCount > stated.RejectedCount
            && Fit.Settle(turns.Graph, stated) is { } before
            && !new Judge(turns.Graph).LeadsClearly(found.Choice, before);
        return isTrimmed ? null : found;
    }

    private Outcome? Run(HypothesisSearch search) =>
        search.Run(optimum, isAffordable) is [_, ..] ranked ? new(search, ranked) : null;

    /// <summary>A search that has run, with its choices, the best first.</summary>
    public sealed record Outcome(HypothesisSearch Search, List<Judged> Ranked)
    {
        public Selection Choice => Ranked[0].Selection;
    }
}
