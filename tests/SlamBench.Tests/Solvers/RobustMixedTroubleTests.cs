using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Outliers that hold one another up, or that hide another kind of trouble.</summary>
public class RobustMixedTroubleTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [InlineData(false, 4, Trust.Default)]
    [InlineData(true, 5, Trust.Default)]
    [InlineData(false, 4, Trust.Odometry)]
    public void A_look_alike_place_that_strains_the_odometry_is_rejected_whole(bool inSpace, double metres, Trust trust)
    {
        for (var seed = 1; seed <= 3; seed++)
        {
            var laps = new Laps(inSpace, seed, noise: 2).Without((from, to) => to - from > 1 && from is > 40 and < 116);
            (int From, int To)[] alike = [.. Enumerable.Range(70, 8).Select(pose => (pose, pose + Laps.PerLap))];
            foreach (var (from, to) in alike)
            {
                laps.Add(from, to).Corrupt(from, to, Laps.AlongX(metres, to));
            }

            Assert.Equal(alike, laps.Solve(trust).Rejected);
        }
    }

    [Fact]
    public void Of_many_groups_those_beside_the_strained_steps_are_tried()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, noise: 2);
        laps.Without((from, to) => to - from > 1 && (from is > 52 and < 112 || from % 16 > 4));
        (int From, int To)[] alike = [.. Enumerable.Range(80, 8).Select(pose => (pose, pose + Laps.PerLap))];
        Array.ForEach(alike, one => laps.Add(one.From, one.To).Corrupt(one.From, one.To, Laps.AlongX(4, one.To)));

        var found = KeptLookAlikes.In(new(laps.Graph, Trust.Default), laps.Rejecting());

        Assert.Contains(found, one => Laps.RejectedBy(one, laps.Graph).SequenceEqual(alike));
    }

    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(1, 1, 0)]
    [InlineData(2, 0.05, 0)]
    public void No_look_alike_is_sought_in_a_dense_region_or_under_slight_strain(
        int closedEvery, double slip, int tried)
    {
        var laps = new Laps(inSpace: false, closedEvery: closedEvery).Corrupt(30, 31, Laps.Shift(slip));
        Enumerable.Range(0, 25).ToList().ForEach(pose => laps.Add(pose, pose + 2 * Laps.PerLap));

        var whole = KeptLookAlikes.In(new(laps.Graph, Trust.Default), laps.Rejecting())
            .Count(one => one.IsKept.Count(isKept => !isKept) > 50);

        Assert.Equal(tried, whole);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_skid_among_outliers_is_found_by_a_short_run_beyond_it(bool inSpace)
    {
        var exact = Enumerable.Range(1, 10).Count(seed =>
        {
            var laps = new Laps(inSpace, seed).Corrupt(125, 126, Laps.Turn(1.2));
            laps.Without((from, to) => to - from > 1 && from is >= 60 and not (80 or 82 or 84 or 100 or 118));
            (int, int)[] wrong = [.. laps.AddFalse(20), (125, 126)];
            return wrong.Order().SequenceEqual(laps.Solve().Rejected);
        });

        Assert.InRange(exact, 8, 10);
    }

    [Fact]
    public void A_slip_is_tried_although_another_like_it_inflates_the_noise()
    {
        var laps = new Laps(inSpace: false, closedEvery: 6);
        Array.ForEach([15, 165], pose => laps.Corrupt(pose, pose + 1, Laps.Shift(3)));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        var relief = doubted.Examine(all).Inliers.Max(one => one.Distance);

        Assert.InRange(relief / (3 * all.Fit!.Less(relief, 3).NoiseScale), 10, 70);
        Assert.NotNull(new FalseStep(doubted).In(all));
    }

    [Fact]
    public void Near_misses_that_growth_would_take_back_one_after_another_stay_out()
    {
        var (laps, turned) = WithTurned(20);

        var (finished, trimmed) = Regrowth.From(new(laps.Graph, Trust.Default), laps.Rejecting(), rival: null);

        Assert.True(finished.KeepsAll);
        Assert.Equal(turned, Laps.RejectedBy(trimmed!, laps.Graph));
        Assert.Equal(turned, laps.Solve().Rejected);
    }

    [Fact]
    public void The_judge_sees_what_was_trimmed_before_growth_ran_away()
    {
        var (laps, _) = WithTurned(20, radians: 0.04, spread: 1);
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        var trimmed = Regrowth.From(doubted, all, rival: null).Trimmed!;

        var ranked = Laps.SearchOf(doubted).Run(all.Estimate, isAffordable: true);

        Assert.Contains(ranked, one => one.Selection.KeepsSameAs(trimmed));
    }

    [Fact]
    public void What_reweighting_trimmed_is_no_choice_unless_growth_ran_away_with_many()
    {
        Assert.Null(TrimmedOf(WithTurned(12).Laps));
        Assert.Null(TrimmedOf(WithTurned(20, radians: 0.035).Laps));

        static Selection? TrimmedOf(Laps laps) =>
            Regrowth.From(new(laps.Graph, Trust.Default), laps.Rejecting(), rival: null).Trimmed;
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1e-3, false)]
    public void A_trimmed_map_that_is_far_worse_than_a_rival_is_not_grown(double share, bool isGrown)
    {
        var (laps, turned) = WithTurned(20);
        var fit = laps.Rejecting(turned).Fit!;
        var rival = fit with { Chi2 = share * fit.Chi2 };

        var regrowth = Regrowth.From(new(laps.Graph, Trust.Default), laps.Rejecting(), rival);

        Assert.Equal(isGrown, regrowth.Finished.Fit is not null);
    }

    /// <summary>So many closures are turned either way, by the angle and up to four spreads of it more.</summary>
    private static (Laps Laps, (int, int)[] Turned) WithTurned(int count, double radians = 0.06, double spread = 0.6)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        (int From, int To)[] turned = [.. Enumerable.Range(0, count).Select(i => (3 * i, 3 * i + Laps.PerLap))];
        foreach (var (i, (from, to)) in turned.Index())
        {
            laps.Corrupt(from, to, Laps.Turn((i % 2 * 2 - 1) * radians * (1 + spread * (i % 5))));
        }

        return (laps, turned);
    }
}
