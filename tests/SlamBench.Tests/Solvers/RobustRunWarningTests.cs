using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Rejected closures that agree get a warning, unless near misses so crowd that chance explains it.</summary>
public class RobustRunWarningTests
{
    public static TheoryData<bool> Spaces => [false, true];

    /// <summary>True closures that are interleaved with more false ones look just the same.</summary>
    [Theory]
    [InlineData(false, 4, 1)]
    [InlineData(true, 4, 1)]
    [InlineData(false, 5, 4)]
    [InlineData(false, 25, 4)]
    [InlineData(true, 25, 4)]
    public void A_run_gets_a_warning_although_kept_closures_outnumber_it_all_along(bool inSpace, int count, int every)
    {
        var laps = new Laps(inSpace, closedEvery: 1);
        var run = laps.DisplaceAlike(Enumerable.Range(0, count).Select(i => 12 + every * i), metres: 2);

        var (result, rejected) = laps.Solve();

        Assert.Equal(run, rejected);
        Assert.Contains($"it rejected {count} loop closures that agree", result.Message);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Runs_that_crowded_near_misses_form_by_chance_get_none(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 1, laps: 6);
        var misses = Crowd(laps, Every(3, from: 0, before: 300));

        var (result, rejected) = laps.Solve();

        Assert.Equal(misses, rejected);
        Assert.True(RunsOf(laps, misses)[0].Count >= 4);
        Assert.Null(result.Message);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_run_amid_them_that_agrees_beyond_chance_gets_one(bool inSpace)
    {
        // So many laps that the crowd has more pairs than the run, and is a measure of chance.
        var laps = new Laps(inSpace, closedEvery: 1, laps: 11);
        var misses = Crowd(laps, Every(3, from: 0, before: 600));

        // Every ninth closure stays true, so the run is not the only witness of its loop.
        var froms = Every(1, from: 100, before: 136).Where(pose => pose % 3 > 0 && pose % 9 != 1);
        var run = laps.DisplaceAlike(froms, metres: -2);

        Assert.StartsWith("it rejected 20 loop closures that agree", WarningOf(laps, [.. misses, .. run]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_that_chance_explains_gets_one_if_nothing_else_closes_its_loop(bool isOnlyWitness)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 6);
        var misses = Crowd(laps, Every(3, from: 0, before: 240));
        var run = laps.DisplaceAlike([272, 278, 284, 286], metres: 2);
        laps.Without((from, to) => isOnlyWitness && to - from > 1 && from > 270 && !run.Contains((from, to)));

        Assert.Equal(4, Assert.Single(RunsOf(laps, run)).Count);
        Assert.Equal(isOnlyWitness, WarningOf(laps, [.. misses, .. run]) is not null);
    }

    [Fact]
    public void Matches_of_recent_poses_close_no_loop_that_could_be_lost()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 6);
        var misses = Crowd(laps, Every(3, from: 0, before: 300));
        (int From, int To)[] run = [.. Every(8, from: 100, before: 132).Select(pose => (pose, pose + 5))];
        Array.ForEach(run, one => laps.Add(one.From, one.To).Corrupt(one.From, one.To, Laps.AlongX(2, one.To)));

        Assert.Equal(4, Assert.Single(RunsOf(laps, run)).Count);
        Assert.Null(WarningOf(laps, [.. misses, .. run]));
    }

    [Fact]
    public void Many_look_alike_places_do_not_excuse_one_another()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 6);
        var firsts = Every(30, from: 10, before: 280);
        var runs = laps.DisplaceAlike(firsts.SelectMany(first => Enumerable.Range(first, 4)), metres: 2);

        Assert.StartsWith("it rejected 4 loop closures that agree", WarningOf(laps, runs));
    }

    [Fact]
    public void A_few_near_misses_elsewhere_say_too_little_of_chance()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        var misses = laps.Displace([80, 82], metres: 2);
        var run = laps.DisplaceAlike(Every(8, from: 10, before: 42), metres: 2);

        Assert.StartsWith("it rejected 4 loop closures that agree", WarningOf(laps, [.. misses, .. run]));
    }

    private static IEnumerable<int> Every(int step, int from, int before) =>
        Enumerable.Range(from, before - from).Where(pose => (pose - from) % step == 0);

    /// <summary>Moves each of those closures by one of five distances, so a fifth of their pairs agree.</summary>
    private static (int, int)[] Crowd(Laps laps, IEnumerable<int> froms)
    {
        var random = new Random(1);
        return [.. froms.SelectMany(from => laps.DisplaceAlike([from], metres: random.Next(1, 6)))];
    }

    private static List<List<int>> RunsOf(Laps laps, (int, int)[] rejected) =>
        new RejectedRuns(new(laps.Graph, Trust.Default), laps.Rejecting(rejected)).Find();

    private static string? WarningOf(Laps laps, (int, int)[] rejected) =>
        new Doubts(new(laps.Graph, Trust.Default), [new(laps.Rejecting(rejected), 0)], []).All.SingleOrDefault();
}
