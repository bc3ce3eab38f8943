using SlamBench.LmGraphSlam;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>At high noise a hypothesis can wind a loop the wrong way, and no descent unwinds it.</summary>
public class RobustMissedLoopTests
{
    [Theory]
    [InlineData(false, 29, 5, 4, 30)]
    [InlineData(false, 12, 5, 4, 40)]
    [InlineData(false, 15, 5, 4, 40)]
    [InlineData(true, 20, 5, 3, 30)]
    public void A_loop_that_growth_shut_out_is_closed_with_a_warning(
        bool inSpace, int seed, int closedEvery, int lapCount, double noise)
    {
        var laps = new Laps(inSpace, seed, closedEvery, lapCount, noise);
        var wrong = laps.AddFalse(20);

        var (result, rejected) = laps.Solve();

        Assert.Equal(wrong, rejected);
        Assert.Contains("it closed a loop only at a second try, and may have missed another", result.Message);
    }

    [Theory]
    [InlineData(RejectedRuns.ShortestLookAlike - 1, 0, false, false)]
    [InlineData(RejectedRuns.ShortestLookAlike, 0, true, true)]
    [InlineData(RejectedRuns.LongestLookAlike, 2, true, false)]
    [InlineData(RejectedRuns.LongestLookAlike + 1, 2, true, true)]
    public void A_run_is_tried_once_and_grown_on_if_it_is_long_or_within_the_drift(
        int length, double metres, bool isTried, bool isGrown)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        var run = laps.DisplaceAlike(Enumerable.Range(20, length), metres);
        var without = laps.Rejecting(run);
        var loops = new MissedLoops(new(laps.Graph, Trust.Default), Laps.Auto);

        var closed = loops.CloseNext(without);

        Assert.Equal((isTried, isGrown), (closed?.Forced.KeepsAll == true, closed?.Grown is not null));
        Assert.Null(loops.CloseNext(without));
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void Short_runs_beyond_the_drift_are_not_tried_where_they_abound(int count, bool isTried)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        var poses = Enumerable.Range(0, count).SelectMany(run => Enumerable.Range(20 * run, 3));
        var runs = laps.DisplaceAlike(poses, metres: 2);

        var closed = new MissedLoops(new(laps.Graph, Trust.Default), Laps.Auto).CloseNext(laps.Rejecting(runs));

        Assert.Equal(isTried, closed is not null);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void A_run_is_not_tried_where_twice_as_many_separate_paths_join_its_places(int length, bool isTried)
    {
        // A path leaves along odometry each way, one from each pose of the run, and one by the added closure.
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 6).Add(20, 20 + 4 * Laps.PerLap);
        var run = laps.AddLookAlike(20, 145, length);

        var closed = new MissedLoops(new(laps.Graph, Trust.Default), Laps.Auto).CloseNext(laps.Rejecting(run));

        Assert.Equal(isTried, closed is not null);
    }

    [Fact]
    public void A_long_run_is_admitted_at_the_true_optimum_however_the_map_was_wound()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, noise: 10);
        var graph = laps.Graph;
        var without = laps.Rejecting([.. Enumerable.Range(20, 8).Select(pose => (pose, pose + Laps.PerLap))]);
        var wound = without.At(Wound(graph.Keeping(without.IsKept))).SettledAt(without.Fit! with { Chi2 = 1e6 });

        var (forced, _) = new MissedLoops(new(graph, Trust.Default), Laps.Auto).CloseNext(wound)!.Value;

        Assert.Equal(laps.Rejecting().Fit!.Chi2, forced.Fit!.Chi2, tolerance: 0.1);
    }

    [Fact]
    public void A_lower_minimum_of_the_same_inliers_replaces_a_wrongly_wound_one()
    {
        var graph = new Laps(inSpace: false, noise: 10).Graph;
        var best = graph.Terms(SolverCatalog.Optimum(graph)!).Sum();
        var wound = Wound(graph);
        Assert.True(graph.Terms(wound).Sum() > 2 * best);

        var search = Laps.SearchOf(new(graph, Trust.Default));
        var ranked = search.Run(wound, isAffordable: true);

        Assert.Equal(best, Assert.Single(ranked, one => one.Selection.KeepsAll).Selection.Fit!.Chi2, tolerance: 0.1);
    }

    /// <summary>A minimum with one turn too many in each lap.</summary>
    private static IEstimate Wound(FactorGraph graph)
    {
        var twisted = Enumerable.Range(0, 3 * Laps.PerLap)
            .Select(pose => Laps.At(0).Between(Laps.At(pose)).Compose(Laps.Turn(Math.Tau * pose / Laps.PerLap)));
        var start = new Estimate(graph.PoseIds, [.. twisted.Select(pose => pose.FromAbove)], [], []);
        return LocalMinimum.Near(graph, start, new LmOptions()).Answer!;
    }
}
