using SlamBench.Solvers;

namespace SlamBench.Tests;

public class RobustNearMissTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void The_spread_is_learnt_from_the_rejected_closures(bool inSpace)
    {
        var laps = new Laps(inSpace);
        (int From, int To)[] displaced = [(0, 60), (20, 80), (40, 100)];
        Array.ForEach(displaced, ends => laps.Corrupt(ends.From, ends.To, Laps.Shift(1.5)));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var learnt = NearMissModel.Learn(doubted, laps.Rejecting(displaced))!;

        Assert.Equal(1.5 * 1.5, learnt.Spread.ShiftShift.Trace, tolerance: 0.2);
        Assert.InRange(learnt.Spread.TurnTurn.Trace, 0, 1e-3);
        Assert.Null(NearMissModel.Learn(doubted, laps.Rejecting(displaced[..2])));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Nothing_is_learnt_from_true_closures_or_gross_or_rare_outliers(bool inSpace)
    {
        var laps = new Laps(inSpace);
        Assert.Null(Learn(laps.Rejecting((0, 60), (20, 80), (40, 100))));
        Assert.Null(Learn(laps.Rejecting(laps.AddFalse(10))));

        laps = new(inSpace, closedEvery: 1, laps: 7);
        (int From, int To)[] rare = [(0, 60), (20, 80), (40, 100)];
        Array.ForEach(rare, ends => laps.Corrupt(ends.From, ends.To, Laps.Shift(1.5)));
        Assert.Null(Learn(laps.Rejecting(rare)));

        NearMissModel? Learn(Selection selection) => NearMissModel.Learn(new(laps.Graph, Trust.Default), selection);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void An_inlier_is_as_likely_a_near_miss_as_if_it_were_left_out(bool inSpace)
    {
        using var scope = Workspace.Open();
        var laps = new Laps(inSpace, closedEvery: 10).Corrupt(20, 80, Laps.Shift(0.1));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var spread = new Symmetric6x6(Symmetric3x3.Diagonal(0.04, 0.04, inSpace ? 0.04 : 0), default);
        var model = new NearMissModel(LogShare: 0, Matrix6.Of(spread), Shortest: 0, LogShorter: 0);
        var without = laps.Rejecting((20, 80));
        var index = Array.IndexOf(without.IsKept, false);

        var asInlier = Fit.Of(doubted, laps.Rejecting(), model)!.LeftOut(one => one == index)[0];
        var asCandidate = Fit.Of(doubted, without, model)!.OfCandidates([index])[0];

        Assert.Equal(asCandidate.LogNearMiss, asInlier.LogNearMiss, tolerance: 0.7);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Near_misses_within_the_tails_of_the_noise_are_told_by_their_kind(bool inSpace)
    {
        var laps = new Laps(inSpace, noise: 5);
        var displaced = Enumerable.Range(0, 12).Select(i => (From: 10 * i, To: 10 * i + 60)).ToArray();
        foreach (var (i, (from, to)) in displaced.Index())
        {
            var error = Laps.Turn(2 * i).Compose(Laps.Shift(i % 3 == 0 ? 0.6 : 2)).Compose(Laps.Turn(-2 * i));
            laps.Corrupt(from, to, error);
        }

        Assert.Equal(displaced, laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void An_error_surely_shorter_than_the_near_misses_is_seldom_one(bool inSpace)
    {
        var laps = new Laps(inSpace);
        (int From, int To)[] displaced = [(0, 60), (20, 80), (40, 100)];
        Array.ForEach(displaced, ends => laps.Corrupt(ends.From, ends.To, Laps.Shift(1.5)));
        var graph = laps.Graph;
        var learnt = NearMissModel.Learn(new(graph, Trust.Default), laps.Rejecting(displaced))!;

        Assert.Equal(Math.Log(1 / 4.0), Discount(metres: 0.5, variance: 0.01), tolerance: 1e-9);
        Assert.Equal(0, Discount(metres: 0.5, variance: 0.2));
        Assert.Equal(0, Discount(metres: 1.6, variance: 0.01));

        double Discount(double metres, double variance)
        {
            var each = Symmetric3x3.Diagonal(variance, variance, variance);
            var (error, covariance) = (new Vector6(new(metres, 0, 0), default), Matrix6.Of(new Symmetric6x6(each, each)));
            return learnt.LogDensity(error, covariance, 1, graph)
                - (learnt with { Shortest = 0 }).LogDensity(error, covariance, 1, graph);
        }
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_closure_pulls_its_ends_as_far_as_they_move_with_it(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 20).Corrupt(20, 80, Laps.Shift(0.2));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var (with, without) = (laps.Rejecting(), laps.Rejecting((20, 80)));
        var index = Array.IndexOf(without.IsKept, false);
        var moved = (Between(with) - Between(without)).Length;

        Near.Equal(moved, doubted.Examine(with).Inliers.Single(one => one.Index == index).Pull, 0.005);
        Near.Equal(moved, doubted.Examine(without).Outliers.Single().Pull, 0.02);

        static Point3 Between(Selection one) => one.InSpace.Poses[20].Between(one.InSpace.Poses[80]).Position;
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void The_drawn_drift_across_the_map_is_about_the_exact_one(bool inSpace)
    {
        var laps = new Laps(inSpace, laps: 2).Without((from, to) => to - from > 1).Add(70, 100).Add(60, 110);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var drawn = doubted.Examine(laps.Rejecting((70, 100))).Outliers.Single();
        var exact = doubted.Examine(laps.Rejecting()).Inliers.Single(one => one.Index == drawn.Index);

        Assert.Equal(exact.LogSpread, drawn.LogSpread, tolerance: 1);
    }

    [Fact]
    public void Near_misses_are_learnt_among_several_times_as_many_gross_outliers()
    {
        var laps = new Laps(inSpace: false);
        (int From, int To)[] displaced = [(0, 60), (20, 80), (40, 100)];
        Array.ForEach(displaced, ends => laps.Corrupt(ends.From, ends.To, Laps.Shift(1.5)));
        var selection = laps.Rejecting([.. displaced, .. laps.AddFalse(17)]);

        var learnt = NearMissModel.Learn(new(laps.Graph, Trust.Default), selection)!;

        Assert.Equal(Math.Log(3 / 20.0), learnt.LogShare, tolerance: 1e-9);
    }

    [Fact]
    public void A_call_can_be_close_where_no_near_miss_was_found()
    {
        var calls = Enumerable.Range(1, 40).Select(step =>
        {
            var laps = new Laps(inSpace: false, noise: 3);
            laps.Without((from, to) => to - from > 1 && from is > 60 and not 110);
            var all = laps.Corrupt(110, 170, Laps.Shift(0.25 * step)).Rejecting();
            return CloseCall.In(new(laps.Graph, Trust.Default), all) is not null;
        });

        Assert.Matches("^-+c+-+$", string.Concat(calls.Select(isClose => isClose ? 'c' : '-')));
    }

    [Fact]
    public void Close_calls_that_move_only_their_own_pose_do_not_hide_one_that_moves_the_map()
    {
        int[] loosePoses = [70, 76, 82, 88, 94, 100];
        var laps = new Laps(inSpace: false, noise: 3).Without((from, to) => to - from > 1 && from is > 60 and not 110);
        laps.Corrupt(110, 170, Laps.Shift(3.2)).Displace(loosePoses.Select(pose => pose - Laps.PerLap), 3);
        var weights = laps.Graph.Topology.PoseEdges.Select(ends =>
            ends.To == ends.From + 1 && loosePoses.Intersect([ends.From, ends.To]).Any() ? 1e-6 : 1);
        var doubted = new DoubtedGraph(laps.Graph.Weighted([.. weights]), Trust.Default);
        var all = NothingFalse.At(doubted, SolverCatalog.Optimum(doubted.Graph)!)!.Selection;

        var call = CloseCall.In(doubted, all);

        Assert.Equal((110, 170), Laps.IdsOf(doubted.Graph, Assert.IsType<CloseCall>(call).Closure));
    }

    [Fact]
    public void A_closure_that_is_only_just_kept_gets_a_warning()
    {
        var kept = Enumerable.Range(1, 40).Select(step => HangingOnOneClosure(0.1 * step).Solve())
            .TakeWhile(one => one.Rejected.Length == 4);

        Assert.Null(kept.First().Result.Message);
        Assert.Matches(
            @"the loop closure from pose 90 to pose 150 could be true or false, and the map moves 0\.\d+ m RMS with it",
            kept.Last().Result.Message);
    }

    [Fact]
    public void A_closure_on_the_verge_is_a_close_call_if_it_is_rejected_too()
    {
        var metres = Enumerable.Range(1, 40).Select(step => 0.1 * step)
            .TakeWhile(metres => HangingOnOneClosure(metres).Solve().Rejected.Length == 4)
            .Last();

        Assert.Equal((90, 150), CloseCallAt(metres));
        Assert.Null(CloseCallAt(4 * metres));

        static (int, int)? CloseCallAt(double metres)
        {
            var laps = HangingOnOneClosure(metres);
            var without = laps.Rejecting([.. laps.Solve().Rejected, (90, 150)]);
            var call = CloseCall.In(new(laps.Graph, Trust.Default), without);
            return call is null ? null : Laps.IdsOf(laps.Graph, call.Closure);
        }
    }

    /// <summary>Among four near misses, the third lap hangs on one closure, which is so many metres out.</summary>
    private static Laps HangingOnOneClosure(double metres)
    {
        var laps = new Laps(inSpace: false).Without((from, to) => to - from > 1 && from > 60 && from != 90);
        foreach (var from in new[] { 4, 18, 32, 46 })
        {
            laps.Corrupt(from, from + 60, Laps.Shift(2));
        }

        return laps.Corrupt(90, 150, Laps.Shift(metres));
    }
}
