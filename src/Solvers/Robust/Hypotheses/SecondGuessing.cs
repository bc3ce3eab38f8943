namespace SlamBench.Solvers;

/// <summary>
/// Growth, and growth again with each doubtful gamble put off in turn, the least sure first. An early false gamble
/// bends the graph until true closures look false.
/// </summary>
internal sealed class SecondGuessing(DoubtedGraph doubted, Judge judge)
{
    /// <summary>Gambles are tried the other way for as long as growth's rounds in all stay below this.</summary>
    private const int MostRounds = 50;

    /// <summary>The likeliest outcome, and the others.</summary>
    /// <param name="start">The first inliers.</param>
    /// <param name="isEnough">Whether the first outcome will do, so that no gamble is put off.</param>
    public (Selection Best, List<Selection> Others) From(Selection start, Func<Selection, bool>? isEnough = null)
    {
        var growth = new Growth(doubted);
        var best = growth.From(start);
        if (best.KeepsAll || (best.Fit is not null && isEnough?.Invoke(best) == true))
        {
            return (best, []);
        }

        var gambles = growth.Gambles;
        List<Selection> others = [];
        while (growth.Rounds < MostRounds && !best.KeepsAll && gambles.MinBy(one => one.LogOdds) is { } gamble)
        {
            gambles.Remove(gamble);
            var other = IsBorneOut(gamble.Index, best) ? best : growth.From(gamble.Before, putOff: gamble.Index);
            if (other.KeepsSameAs(best))
            {
                continue;
            }

            if (judge.LeadOf(other, best) > 0)
            {
                (best, other) = (other, best);
                gambles = growth.Gambles;
            }

            others.Add(other);
        }

        return (best, others);
    }

    /// <summary>Whether the rest pin a gamble tightly, and it has shut out no run that could be a true loop.</summary>
    private bool IsBorneOut(int gamble, Selection selection)
    {
        if (selection.Fit is null)
        {
            return false;
        }

        var examination = doubted.Examine(selection);
        return examination.Inliers.Exists(one => one.Index == gamble && !one.IsLoose(doubted.Graph.PoseSize))
            && examination.Runs.TrueForAll(examination.IsCommonLookAlike);
    }
}
