using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>
/// The route has too many jerks for a skid to be a leap. One closure alone closes its first lap, which is so loose
/// that the skid misfits by little.
/// </summary>
public class RobustStepRepairTests
{
    private const string Kept = "it kept the odometry from pose 30 to pose 31, although its loop would close better";

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_skid_is_overruled_if_its_loop_is_out_by_just_that(bool inSpace, bool isReversed)
    {
        var laps = Jerky(inSpace).Corrupt(30, 31, Laps.Turn(0.6)).Reversed((_, _) => isReversed);

        var (result, rejected) = laps.Solve();

        Assert.Empty(new DoubtedGraph(laps.Graph, Trust.Default).Leaps);
        Assert.Equal([isReversed ? (31, 30) : (30, 31)], rejected);
        Assert.Contains("it overruled the odometry", result.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Landmarks_elsewhere_on_the_route_do_not_hide_a_skid(bool inSpace)
    {
        var laps = Jerky(inSpace).Corrupt(30, 31, Laps.Turn(0.6)).AddLandmark(0, 5).AddLandmark(1, 5);

        Assert.Equal([(30, 31)], laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_true_turn_that_is_just_as_rough_is_kept_with_no_warning(bool inSpace)
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var (result, rejected) = Jerky(inSpace, seed).Moved(pose => Laps.Turn(pose > 30 ? 0.6 : 0)).Solve();

            Assert.Empty(rejected);
            Assert.Null(result.Message);
        }
    }

    [Fact]
    public void Two_skids_that_inflate_the_noise_are_mostly_overruled_and_else_warned_of()
    {
        var solved = Enumerable.Range(1, 8).Select(seed => Jerky(inSpace: false, seed, laps: 5)
            .Without((from, to) => to > from + 1 && from is > 120 and not 200)
            .Corrupt(30, 31, Laps.Turn(0.6))
            .Corrupt(230, 231, Laps.Turn(-0.6))
            .Solve());

        var byOverruled = solved.ToLookup(one => one.Rejected is [(30, 31), (230, 231)]);

        Assert.InRange(byOverruled[true].Count(), 5, 8);
        Assert.All(byOverruled[false], one => Assert.Contains("its loop would close better", one.Result.Message));
    }

    [Fact]
    public void Trusted_odometry_is_kept_with_a_warning()
    {
        var (result, rejected) = Jerky(inSpace: false).Corrupt(30, 31, Laps.Turn(0.6)).Solve(Trust.Odometry);

        Assert.DoesNotContain((30, 31), rejected);
        Assert.Contains(Kept, result.Message);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Among_false_closures_the_only_one_across_a_spin_comes_back(bool inSpace, bool isReversed)
    {
        var laps = Jerky(inSpace).Corrupt(30, 31, Laps.Turn(2.5));
        var expected = laps.AddFalse(5).Append((30, 31));

        var rejected = laps.Reversed((_, _) => isReversed).Solve().Rejected;

        Assert.Equal(expected.Select(ids => isReversed ? (ids.Item2, ids.Item1) : ids).Order(), rejected);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(3, false)]
    public void The_closure_must_fit_the_repair_as_a_true_one_would(double metresOut, bool isFound)
    {
        var laps = Jerky(inSpace: false).Corrupt(30, 31, Laps.Turn(2.5)).Corrupt(0, 60, Laps.Shift(metresOut));
        var repairs = new StepRepairs(new(laps.Graph, Trust.Default), Laps.Auto);

        Assert.Equal(isFound, repairs.In(laps.Rejecting((0, 60))) is not null);
    }

    [Fact]
    public void A_closure_that_was_rejected_for_trusted_odometry_is_named()
    {
        var (result, rejected) = Jerky(inSpace: false).Corrupt(30, 31, Laps.Turn(2.5)).Solve(Trust.Odometry);

        Assert.Equal([(0, 60)], rejected);
        Assert.Contains("although the rejected loop closure from pose 0 to pose 60 would fit", result.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_few_loops_a_poor_repair_does_not_pass_as_noise(bool inSpace)
    {
        var laps = Jerky(inSpace).Without((from, to) => to > from + 1 && from is not (0 or 110 or 112));
        laps.Corrupt(30, 31, Laps.Turn(2.5)).Corrupt(0, 60, Laps.Shift(4));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var odds = RepairOdds.Of(doubted, laps.Rejecting((30, 31)), doubted.Route.StepAfter[30])!;

        Assert.False(odds.AreDoubtful);
    }

    [Fact]
    public void Closures_side_by_side_that_agree_closely_do_not_make_the_odds_clear()
    {
        var laps = Jerky(inSpace: false).Without((from, to) => to > from + 1 && from > 0);
        var beside = laps.MotionOf(0, 60).Compose(laps.MotionOf(59, 60).Inverse()).Compose(Laps.Shift(0.005));
        laps.Corrupt(30, 31, Laps.Turn(0.6)).Edges.Add((0, 59, beside));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var odds = RepairOdds.Of(doubted, laps.Rejecting((30, 31)), doubted.Route.StepAfter[30])!;

        // With so little to show the scale of the noise, the skid's whole misfit may be noise.
        Assert.InRange(odds.OverMeasured, 0, 4);
    }

    [Theory]
    [InlineData(1, 9, false, false)]
    [InlineData(9, 1, false, false)]
    [InlineData(3, 9, true, false)]
    [InlineData(9, 3, true, false)]
    [InlineData(6, 6, true, true)]
    public void The_weaker_of_the_two_odds_decides(double overMeasured, double overOutlier, bool doubtful, bool clear)
    {
        var odds = new RepairOdds(overMeasured, overOutlier);

        Assert.Equal((doubtful, clear), (odds.AreDoubtful, odds.AreClear));
    }

    [Fact]
    public void A_kept_skid_that_hardly_moves_the_map_is_not_named()
    {
        var laps = new Laps(inSpace: false, closedEvery: 20).Corrupt(30, 31, Laps.Turn(0.15));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Odometry);
        var all = laps.Rejecting();

        var repair = new StepRepairs(doubted, Laps.Auto).In(all);

        Assert.NotNull(repair);
        Assert.DoesNotContain(new Doubts(doubted, [new(all, 0)], []) { Repair = repair }.All, IsOfRepair);

        static bool IsOfRepair(string doubt) => doubt.StartsWith(Kept, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30, true, true)]
    [InlineData(100, true, false)]
    [InlineData(100, false, true)]
    public void A_kept_leap_is_named_unless_its_repair_has_been(int roughFrom, bool movesMap, bool isNamed)
    {
        var laps = new Laps(inSpace: false).Without((from, to) => to > from + 1 && from > 0);
        var doubted = new DoubtedGraph(laps.Corrupt(100, 101, Laps.Shift(5)).Graph, Trust.Default);
        var all = laps.Rejecting();
        var other = movesMap ? laps.Corrupt(100, 101, Laps.Shift(-5)).Rejecting() : all;
        var repair = new StepRepair(doubted.Route.StepAfter[roughFrom], other, IsClear: false, Readmitted: null);

        var doubts = string.Join("; ", new Doubts(doubted, [new(all, 0)], []) { Repair = repair }.All);

        Assert.Equal(movesMap, doubts.Contains("its loop would close better", StringComparison.Ordinal));
        Assert.Equal(isNamed, doubts.Contains("to pose 101, which is quite unlike", StringComparison.Ordinal));
    }

    [Fact]
    public void True_closures_beside_the_readmitted_one_come_back_too()
    {
        var laps = Jerky(inSpace: false, closedFrom: [0, 25]).Corrupt(30, 31, Laps.Turn(1.6));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var (judge, falseStep) = (new Judge(doubted), new FalseStep(doubted));
        var shortlist = new Shortlist(doubted, judge, falseStep);
        shortlist.Add(laps.Rejecting((0, 60), (25, 85)));

        new LoopSearch(doubted, Laps.Auto, falseStep, shortlist, new(doubted, judge, shortlist)).RepairSteps();

        Assert.Equal([(30, 31)], Laps.RejectedBy(shortlist.Best!, laps.Graph));
    }

    [Theory]
    [InlineData(20, 50, true)]
    [InlineData(22, 38, false)]
    public void A_match_of_recent_poses_does_not_speak_against_a_turn(int from, int to, bool isTried)
    {
        var laps = Jerky(inSpace: false, closedFrom: []);
        laps.Edges.Add((from, to, Composed(laps, from, to)));

        Assert.Equal(isTried, IsSolvedFor(laps.Corrupt(30, 31, Laps.Turn(2.5)), (from, to)));
    }

    [Fact]
    public void No_solve_is_spent_on_closures_that_no_repair_brings_near()
    {
        var laps = Jerky(inSpace: false, closedFrom: []).Corrupt(30, 31, Laps.Turn(0.6));

        Assert.False(IsSolvedFor(laps, laps.AddLookAlike(20, 50, 3)));
    }

    [Fact]
    public void A_closure_that_does_not_span_the_step_is_passed_over()
    {
        // It is out by just what the repair would do to its later pose, if its earlier one stayed.
        var laps = Jerky(inSpace: false);
        var straight = Composed(laps, 30, 58);
        laps.Corrupt(30, 31, Laps.Turn(2.5));
        laps.Edges.Add((33, 58, Composed(laps, 30, 33).Inverse().Compose(straight)));

        var repair = new StepRepairs(new(laps.Graph, Trust.Default), Laps.Auto).In(laps.Rejecting((0, 60), (33, 58)));

        Assert.Equal((0, 60), Laps.IdsOf(laps.Graph, Assert.NotNull(repair?.Readmitted)));
    }

    [Fact]
    public void No_solve_is_spent_on_a_step_that_a_kept_loop_bears_out()
    {
        var laps = Jerky(inSpace: false).Moved(pose => Laps.Turn(pose > 30 ? 0.6 : 0));
        var repaired = laps.MotionOf(30, 31).Compose(Laps.Turn(-0.6));
        laps.Edges.Add((15, 45, Composed(laps, 15, 30).Compose(repaired).Compose(Composed(laps, 31, 45))));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var selection = laps.Rejecting((15, 45));
        _ = doubted.Examine(selection).Inliers;
        var before = doubted.Work.Factorizations;

        Assert.Null(new StepRepairs(doubted, Laps.Auto).In(selection));
        Assert.Equal(before, doubted.Work.Factorizations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_noisiest_step_of_a_well_checked_route_is_kept(bool inSpace)
    {
        for (var seed = 1; seed <= 40; seed++)
        {
            Assert.Empty(new Laps(inSpace, seed, closedEvery: 1).Solve().Rejected);
        }
    }

    [Theory]
    [InlineData(1, 0.1, false)]
    [InlineData(20, 0.1, true)]
    [InlineData(20, 0.03, false)]
    public void Only_a_change_far_beyond_the_noise_on_a_loose_loop_is_a_repair(int closedEvery, double skid, bool isOne)
    {
        var laps = new Laps(inSpace: false, closedEvery: closedEvery).Corrupt(90, 91, Laps.Turn(skid));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var step = doubted.Route.StepAfter[90];

        var innovation = doubted.Examine(laps.Rejecting()).Inliers.Single(one => one.Index == step);

        Assert.NotEmpty(doubted.Repairs[step]);
        Assert.Equal(isOne, innovation.Repaired is not null);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_true_repair_fits_as_noise_would_whichever_way_its_edge_is_written(bool isReversed)
    {
        var laps = new Laps(inSpace: false, closedEvery: 20).Corrupt(90, 91, Laps.Turn(0.3));
        var doubted = new DoubtedGraph(laps.Reversed((_, _) => isReversed).Graph, Trust.Default);

        var skid = Assert.Single(doubted.Examine(laps.Rejecting(isReversed ? (91, 90) : (90, 91))).Outliers);

        // The 99th percentile of chi2 on three axes.
        Assert.InRange(skid.Repaired!.Distance, 0, 11.3);
    }

    [DataTheory]
    [InlineData("CSAIL", 487, 0.5)]
    [InlineData("CSAIL", 606, -0.5)]
    [InlineData("M3500", 2956, 0.5)]
    public void A_skid_in_a_real_loose_loop_is_found_at_its_own_step(string name, int from, double radians)
    {
        var rejected = TurnedStep.RejectedIn(name, from, radians, falseClosures: 0);

        Assert.Equal([(from, from + 1)], rejected);
    }

    /// <summary>It truly turns by 0.15 rad more at every tenth step, and once by 1.2.</summary>
    private static Laps Jerky(bool inSpace, int seed = 1, int laps = 3, int[]? closedFrom = null) =>
        new Laps(inSpace, seed, closedEvery: 1, laps, noise: 3)
            .Without((from, to) => to > from + 1 && from < Laps.PerLap && !(closedFrom ?? [0]).Contains(from))
            .Without((from, to) => to > from + 1 && from >= Laps.PerLap && from % 2 == 1)
            .Moved(pose => Laps.Turn((pose + 4) / 10 * 0.15 + (pose > 100 ? 1.2 : 0)));

    private static Pose3 Composed(Laps laps, int from, int to) => Enumerable.Range(from, to - from)
        .Aggregate(Pose3.Identity, (motion, pose) => motion.Compose(laps.MotionOf(pose, pose + 1)));

    /// <summary>Whether the search for a repair solves from no guess, once those closures have been rejected.</summary>
    private static bool IsSolvedFor(Laps laps, params (int, int)[] rejected)
    {
        var isSolved = false;
        var watched = new RefiningSolver("watched", refiner =>
        {
            isSolved = true;
            return Laps.Auto.SolveAlone(refiner.Dataset);
        });
        new StepRepairs(new(laps.Graph, Trust.Default), watched).In(laps.Rejecting(rejected));
        return isSolved;
    }
}
