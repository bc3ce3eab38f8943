using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Near misses that are so many and so slight that together they pass for noise.</summary>
public class RobustSlightMissTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void They_are_found_although_reweighting_and_growth_keep_them(bool inSpace)
    {
        var (laps, displaced) = WithMisses(inSpace, deviations: 15);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        Assert.True(Regrowth.From(doubted, laps.Rejecting(), rival: null).Finished.KeepsAll);
        Assert.Equal(displaced, laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_majority_of_them_is_not_taken_for_noise_where_odometry_is_smooth(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 1);
        var displaced = laps.Displace(Enumerable.Range(0, 120).Where(from => from % 3 > 0), metres: 0.4);

        Assert.Equal(displaced, laps.Solve().Rejected);
    }

    [Fact]
    public void They_are_left_alone_where_they_hardly_move_the_map()
    {
        var (laps, _) = WithMisses(inSpace: false, deviations: 15, noise: 0.1);

        Assert.Null(Trimmed(laps));
    }

    [Fact]
    public void The_tail_of_gaussian_noise_is_not_even_cut()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, noise: 10);
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        Assert.NotEmpty(doubted.Examine(all).Inliers);
        var before = doubted.Work.Factorizations;

        Assert.Null(new SlightMisses(doubted, new(doubted)).Trim(all));
        Assert.Equal(before, doubted.Work.Factorizations);
    }

    [Fact]
    public void As_errors_grow_they_are_noise_then_doubted_then_rejected()
    {
        var outcomes = Enumerable.Range(5, 9).Select(deviations =>
        {
            var (result, rejected) = WithMisses(inSpace: false, deviations, noise: 25).Laps.Solve();
            var isDoubted = result.Message?.Contains("could be noise or near misses, and the map depends") == true;
            return rejected.Length > 0 ? 'r' : isDoubted ? 'd' : '-';
        });

        Assert.Matches("^-+d+r+$", string.Concat(outcomes));
    }

    [Fact]
    public void Growth_that_goes_on_finding_near_misses_is_given_up()
    {
        var (laps, worstFirst) = WithLongTail(power: 0.3);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var growth = new Growth(doubted, nearMisses: doubted.Examine(laps.Rejecting(worstFirst[..100])).NearMisses);

        Assert.Null(growth.From(laps.Rejecting()).Fit);
    }

    [Theory]
    [InlineData(200, true)]
    [InlineData(100, false)]
    public void Growth_that_was_given_up_is_judged_as_it_stands_only_if_it_took_closures_back(int cut, bool tookBack)
    {
        var (laps, worstFirst) = WithLongTail(power: 0.5);
        var (doubted, trimmed) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(worstFirst[..cut]));
        var givenUp = new Growth(doubted, nearMisses: doubted.Examine(trimmed).NearMisses).From(trimmed);
        Assert.Equal((null, tookBack), (givenUp.Fit, givenUp.RejectedCount < cut));

        var grown = new SlightMisses(doubted, new(doubted)).Regrow(trimmed, laps.Rejecting());

        Assert.Equal(tookBack ? givenUp.IsKept : null, grown?.IsKept);
        if (tookBack)
        {
            Assert.Empty(worstFirst[..50].Except(Laps.RejectedBy(grown!, laps.Graph)));
        }
    }

    [Theory]
    [InlineData(0, false, 0)]
    [InlineData(4, false, 1)]
    [InlineData(0, true, 1)]
    public void Near_misses_spare_the_growth_from_odometry_unless_some_closure_is_gross_or_unchecked(
        int gross, bool hasUnchecked, int solves)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: hasUnchecked ? 8 : 3, noise: 3);
        laps.Without((from, to) => to - from > 1 && from >= 120).Add(0, laps.PoseCount - Laps.PerLap);
        var displaced = laps.Displace(Enumerable.Range(0, 20).Select(i => 6 * i), metres: 2);
        laps.AddFalse(gross);

        var found = laps.Search();

        Assert.Equal((displaced.Length + gross, solves), (found.Choice.RejectedCount, found.Solves));
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(24, true)]
    public void A_tail_is_rejected_only_if_the_rest_is_much_tighter(int count, bool isRejected)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 9, noise: 6);
        var displaced = laps.Displace(Enumerable.Range(0, count).Select(i => 19 * i), metres: 0.8);
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());

        var grown = new SlightMisses(doubted, new(doubted)).Regrow(laps.Rejecting(displaced), all);

        Assert.Equal(isRejected, grown is not null);
    }

    [Fact]
    public void A_tail_is_not_trimmed_if_that_gains_no_more_than_real_noise_would() =>
        Assert.Null(Trimmed(WithMisses(inSpace: false, deviations: 8, noise: 25).Laps));

    [DataTheory]
    [InlineData(0.2)]
    [InlineData(0.4)]
    public void The_displaced_closures_of_sphere400_are_found(double share)
    {
        var file = DatasetName.Expand(OutsideData.PathOf("public/isam/sphere400.txt"), new(), _ => { })[0];
        var problem = new AgainstOptimum(new RecordedFile(file, new(), _ => { }));
        var cell = new Cell("sphere", default) { Outliers = share };
        var drawn = Outliers.Draw(problem, seed: 1, cell, run: 1, OutlierKind.Displaced);

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(drawn.Dataset);

        Assert.InRange(EstimateError.Of(result.Answer!, drawn.Truth!, align: true).RmsePosition, 0, 0.25);
    }

    private static Selection? Trimmed(Laps laps)
    {
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        return new SlightMisses(doubted, new(doubted)).Trim(laps.Rejecting());
    }

    /// <summary>Each closure that goes makes the next stand out, and the fit hardly tightens.</summary>
    private static (Laps Laps, (int, int)[] WorstFirst) WithLongTail(double power)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 16);
        const int Count = 15 * Laps.PerLap;
        var worstFirst = Enumerable.Range(0, Count)
            .SelectMany(rank => laps.Displace([11 * rank % Count], 0.3 * Math.Pow(Count / (rank + 1.0), power)));
        return (laps, [.. worstFirst]);
    }

    /// <summary>A fifth of the closures are so many of their deviations out.</summary>
    private static (Laps Laps, (int, int)[] Displaced) WithMisses(bool inSpace, double deviations, double noise = 6)
    {
        var laps = new Laps(inSpace, closedEvery: 1, noise: noise);
        return (laps, laps.Displace(Enumerable.Range(0, 24).Select(i => 5 * i), deviations * 0.01 * noise));
    }
}
