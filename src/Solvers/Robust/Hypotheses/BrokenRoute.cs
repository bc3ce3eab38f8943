namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that odometry failed where no kept loop checks it, as when tracking is lost in a turn. Every closure
/// across that point is then rejected, and one motion of the map would satisfy them all.
/// </summary>
/// <param name="Closures">Rejected closures that agree, by way of the odometry on either side.</param>
/// <param name="Steps">The unchecked steps that all of them span.</param>
/// <param name="Gap">The motion of the world that would satisfy them.</param>
/// <param name="IsSeenFromSeveralPlaces">Whether they lie too far apart to come of one look-alike place.</param>
internal sealed record BrokenRoute(List<int> Closures, List<int> Steps, Pose3 Gap, bool IsSeenFromSeveralPlaces)
{
    /// <summary>Null if no such closures agree better than by chance. Those at several places go first.</summary>
    public static BrokenRoute? In(DoubtedGraph doubted, Selection selection)
    {
        if (selection.KeepsAll)
        {
            return null;
        }

        var steps = doubted.Examine(selection).UncheckedSteps;
        if (!doubted.Closures.Any(index => !selection.IsKept[index] && IsWitness(index)))
        {
            return null;
        }

        // Only so many are compared, so one closure stands for each run.
        var runs = new RejectedRuns(doubted, selection);
        List<int> witnesses = [.. runs.Find(shortest: 1).Select(run => run[0]).Where(IsWitness)];
        return witnesses.Count < 2 ? null : Among(atSeveralPlaces: true) ?? Among(atSeveralPlaces: false);

        // A pair side by side agrees so tightly that it would carry any loose ones from elsewhere.
        BrokenRoute? Among(bool atSeveralPlaces)
        {
            var agreeing = PairwiseConsistency.Agreeing(doubted, witnesses, runs.Scale, AreCompared);
            return agreeing is [var first, _, ..]
                ? new(agreeing, steps.Under(agreeing), GapOf(doubted, selection.InSpace, first), atSeveralPlaces)
                : null;

            bool AreCompared(int a, int b) => steps.AreUnderBoth(a, b) && runs.AreSideBySide(a, b) != atSeveralPlaces;
        }

        // False matches of recent poses claim little motion, so on a straight route they agree by chance.
        bool IsWitness(int closure) => !doubted.IsLocal(closure) && steps.AreUnder(closure);
    }

    /// <summary>
    /// What grows from the closures in place of one of the steps. It is null unless most of them stay, since false ones
    /// can agree within loosely stated noise, and any one closure can replace a step at no cost.
    /// </summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="plain">Solves from no guess, as no descent unwinds a large turn.</param>
    /// <param name="selection">The one that this was found in.</param>
    /// <param name="step">The false one.</param>
    public Selection? MendedAt(DoubtedGraph doubted, BuiltInSolver plain, Selection selection, int step)
    {
        bool[] isKept = [.. selection.IsKept];
        Closures.ForEach(index => isKept[index] = true);
        isKept[step] = false;
        return doubted.Solve(plain, isKept) is { } estimate
            && Connections.Without(doubted, new(isKept, estimate), [step]) is { } cut
            && new Growth(doubted).From(cut) is { } grown
            && 2 * Closures.Count(index => grown.IsKept[index]) > Closures.Count
                ? grown
                : null;
    }

    private static Pose3 GapOf(DoubtedGraph doubted, Estimate3 estimate, int closure)
    {
        var (earlier, later) = doubted.InRouteOrder(closure);
        var expected = estimate.Poses[earlier].Compose(doubted.Edges.MotionFrom(closure, earlier));
        return expected.Compose(estimate.Poses[later].Inverse());
    }
}
