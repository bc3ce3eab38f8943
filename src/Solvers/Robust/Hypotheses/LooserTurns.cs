namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that the pose edges understate the noise of their turns by far more than that of their shifts. One
/// scale for all is then that of the turns, and a closure that is metres out passes for noise.
/// </summary>
/// <param name="Graph">The graph with its turns weighted down, until they fit as well as its shifts.</param>
/// <param name="Selection">The inliers that showed it; null if they are no sound map to start from.</param>
internal sealed record LooserTurns(DoubtedGraph Graph, Selection? Selection)
{
    /// <summary>
    /// Near misses that were kept inflate the shifts' noise, and so hide the imbalance that hid them. They are sought
    /// with the turns so many times looser than they seem.
    /// </summary>
    private const double Overshoot = 100;

    /// <summary>Of the variance. A smaller imbalance hides too little to be worth a second search.</summary>
    private const double LeastImbalance = 10;

    /// <summary>The two scales count as equal within this factor.</summary>
    private const double Even = 2;

    /// <summary>Of weighting the turns by their scale and solving again. Two or three mostly do.</summary>
    private const int MostRounds = 4;

    /// <summary>Whether a choice shows the imbalance as it is. On a loose map, one false step could feign it.</summary>
    public static bool ArePlain(DoubtedGraph doubted, Selection choice) =>
        BalanceIfRough(doubted, choice)?.Excess >= LeastImbalance && doubted.Examine(choice).IsChecked;

    /// <summary>
    /// Near misses that were kept inflate the noise of the shifts, but not the roughness of odometry, so that gives the
    /// balance. Null if the shifts fit as well as it explains.
    /// </summary>
    /// <param name="doubted">The graph as stated.</param>
    /// <param name="choice">Its likeliest inliers.</param>
    public static LooserTurns? ByRoughness(DoubtedGraph doubted, Selection choice)
    {
        if (BalanceIfRough(doubted, choice) is not { } stated || AreShiftsExplained(doubted, choice))
        {
            return null;
        }

        var factor = stated.TurnScale / Smoothness.ShiftScaleOf(doubted);
        if (factor < LeastImbalance)
        {
            return null;
        }

        var looser = doubted.WithTurnsWeighted(1 / factor);
        return new(looser, ArePlain(doubted, choice) ? Reweighting.From(looser, choice) : null);
    }

    /// <summary>Whether a choice's shifts fit about as well as the roughness of odometry suggests.</summary>
    public static bool AreShiftsExplained(DoubtedGraph doubted, Selection choice) =>
        doubted.Examine(choice).Balance.ShiftScale < HypothesisSearch.Understated * Smoothness.ShiftScaleOf(doubted);

    /// <summary>Null unless the likeliest balance is far from the stated one.</summary>
    /// <inheritdoc cref="ByRoughness" path="/param"/>
    public static LooserTurns? ByResiduals(DoubtedGraph doubted, Selection choice)
    {
        if (BalanceIfRough(doubted, choice) is not { } stated)
        {
            return null;
        }

        var factor = Overshoot * stated.Excess;
        var looser = doubted.WithTurnsWeighted(1 / factor);
        var selection = Fit.Settle(looser, choice) is { } start
            ? Fit.Settle(looser, Reweighting.From(looser, start))
            : null;
        for (var round = 0; round < MostRounds && ExcessIn(looser, selection) is { } excess; round++)
        {
            factor *= excess;
            looser = doubted.WithTurnsWeighted(1 / factor);
            selection = Fit.Settle(looser, selection);
        }

        // With few closures, turns that are too loose take up all the error, and leave nothing to tell the balance by.
        return selection is not null && factor >= LeastImbalance && looser.Examine(selection).Balance.IsKnown
            ? new(looser, selection)
            : null;
    }

    /// <summary>
    /// Null unless the closures understate the noise of their turns, and odometry turns roughly enough to share the
    /// blame. Weighting smooth odometry down would hide a skid or a look-alike place.
    /// </summary>
    private static Balance? BalanceIfRough(DoubtedGraph doubted, Selection choice) =>
        doubted.Examine(choice) is { UsualTurnScale: >= HypothesisSearch.Understated, Balance.IsKnown: true } examined
        && examined.Balance.TurnScale <= Smoothness.Slack * Smoothness.TurnScaleOf(doubted)
            ? examined.Balance
            : null;

    /// <summary>Null if turns and shifts fit equally well, or if that cannot be told.</summary>
    private static double? ExcessIn(DoubtedGraph doubted, Selection? selection) =>
        selection is not null
        && doubted.Examine(selection).Balance is { IsKnown: true, Excess: > Even or < 1 / Even } balance
            ? balance.Excess
            : null;
}
