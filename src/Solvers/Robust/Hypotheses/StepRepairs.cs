namespace SlamBench.Solvers;

/// <summary>A step that a selection keeps, although its <see cref="RepairOdds"/> are at least doubtful.</summary>
/// <param name="Step">Its pose edge.</param>
/// <param name="Without">The selection without it.</param>
/// <param name="IsClear">See <see cref="RepairOdds.AreClear"/>.</param>
/// <param name="Readmitted">The rejected closure that comes back in its place, if any.</param>
internal sealed record StepRepair(int Step, Selection Without, bool IsClear, int? Readmitted);

/// <summary>The hypothesis that a loop would close if one of the <see cref="RoughSteps"/> were repaired.</summary>
/// <param name="doubted">The graph.</param>
/// <param name="plain">Solves from no guess, as no descent unwinds a large turn.</param>
internal sealed class StepRepairs(DoubtedGraph doubted, BuiltInSolver plain)
{
    /// <summary>A rejected closure is tried only if a repair leaves at most this share of its error.</summary>
    private const double MostShareLeft = 0.5;

    private readonly Dictionary<Selection, StepRepair?> found = [];

    /// <summary>The likeliest of a settled selection; null if it has none.</summary>
    public StepRepair? In(Selection selection) => found.TryGetValue(selection, out var repair)
        ? repair
        : found[selection] = OnKeptLoop(selection) ?? OnRejectedLoop(selection);

    private StepRepair? OnKeptLoop(Selection selection)
    {
        // These odds are linearised on a map that the step may have bent, so they only pick the one to try.
        var (examination, scale) = (doubted.Examine(selection), selection.Fit!.NoiseScale);
        var likeliest = examination.Inliers.Where(one => one.Repaired is not null)
            .Select(one => (Step: one.Index, LogOdds: RepairOdds.LogOverMeasured(examination.Model, one, scale)))
            .DefaultIfEmpty()
            .MaxBy(one => one.LogOdds);
        return likeliest.LogOdds > 0
            ? Tried(likeliest.Step, Connections.Without(doubted, selection, [likeliest.Step]))
            : null;
    }

    /// <summary>Where closures are sparse, the only one across a false step is rejected in its place.</summary>
    private StepRepair? OnRejectedLoop(Selection selection)
    {
        // False matches of recent poses claim little turn, so they would fit the repair of any corner.
        var rejected = doubted.Closures.Where(index => !selection.IsKept[index] && !doubted.IsLocal(index)).ToList();
        var pairs = from repair in doubted.Repairs.SelectMany(ofStep => ofStep)
                    where doubted.Examine(selection).UncheckedSteps.Contain(repair.Step)
                    let moved = repair.Step.MotionOfRest(selection.InSpace, repair.Motion)
                    from closure in rejected
                    where doubted.Spans(closure, repair.Step)
                    let share = ShareLeft(selection, closure, moved)
                    where share < MostShareLeft
                    orderby share
                    select (Step: repair.Step.LastStep, Closure: closure);
        return rejected.Count > 0
            && pairs.Take(1).ToList() is [var best]
            && Connections.Without(doubted, selection.With(best.Closure), [best.Step]) is { } cut
            && doubted.Solve(plain, cut.IsKept) is { } estimate
                ? Tried(best.Step, cut.At(estimate), best.Closure)
                : null;
    }

    private StepRepair? Tried(int step, Selection? cut, int? readmitted = null) =>
        Fit.Settle(doubted, cut) is { } without && RepairOdds.Of(doubted, without, step) is { AreDoubtful: true } odds
            ? new(step, without, odds.AreClear, readmitted)
            : null;

    /// <summary>Of a closure's error, once its later pose has moved. A radian counts as the size of the map.</summary>
    private double ShareLeft(Selection selection, int closure, Pose3 moved)
    {
        var (earlier, later) = doubted.InRouteOrder(closure);
        var (poses, size) = (selection.InSpace.Poses, doubted.Examine(selection).Model.MapSize);
        var expected = poses[earlier].Compose(doubted.Edges.MotionFrom(closure, earlier));
        return ErrorAt(moved.Compose(poses[later])) / ErrorAt(poses[later]);

        double ErrorAt(Pose3 pose)
        {
            var (shift, turn) = Comparison.Difference(pose, expected);
            return shift.Length + size * turn.Length;
        }
    }
}
