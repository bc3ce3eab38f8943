using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Where closures are few, each bends the map to suit itself, and little checks it but odometry.</summary>
public class RobustFewClosuresTests
{
    private const string NearTie = "another choice of outliers is nearly as likely";

    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Near_misses_that_hide_one_another_are_peeled_off(bool inSpace)
    {
        (int From, int To)[] displaced = [(6, 66), (30, 90), (54, 114), (78, 138), (102, 162)];

        var exact = Enumerable.Range(1, 10).Count(seed =>
        {
            var laps = new Laps(inSpace, seed, closedEvery: 6);
            foreach (var (i, (from, to)) in displaced.Index())
            {
                laps.Corrupt(from, to, Laps.Turn(2 * i).Compose(Laps.Shift(0.5)).Compose(Laps.Turn(-2 * i)));
            }

            return laps.Solve().Rejected.SequenceEqual(displaced);
        });

        Assert.InRange(exact, 9, 10);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_long_tail_that_hardly_inflates_the_noise_is_not_peeled(bool inSpace)
    {
        var laps = new Laps(inSpace).Corrupt(20, 80, Laps.Shift(0.15));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var judge = new Judge(doubted);

        Assert.True(judge.EvidenceOf(laps.Rejecting((20, 80))) > judge.EvidenceOf(laps.Rejecting()) + 10);
        Assert.Empty(new Peeling(doubted, judge).From(laps.Rejecting()));
    }

    [Fact]
    public void Peeling_stops_at_the_last_closure_whose_going_clearly_pays()
    {
        for (var seed = 1; seed <= 30; seed++)
        {
            var laps = new Laps(inSpace: false, seed, closedEvery: 6).Corrupt(30, 90, Laps.Shift(1));
            var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

            var stages = new Peeling(doubted, new(doubted)).From(laps.Rejecting());

            Assert.Equal([(30, 90)], Laps.RejectedBy(stages[^1], doubted.Graph));
        }
    }

    [Fact]
    public void A_near_miss_that_a_false_step_hid_is_found_too()
    {
        var exact = Enumerable.Range(1, 10).Count(seed =>
        {
            var laps = new Laps(inSpace: false, seed, closedEvery: 6, noise: 2);
            laps.Corrupt(100, 101, Laps.Shift(3)).Corrupt(12, 72, Laps.Shift(0, 0.6));
            return laps.Solve().Rejected is [(12, 72), (100, 101)];
        });

        Assert.InRange(exact, 8, 10);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Of_two_lone_closures_that_contradict_each_other_one_is_kept_with_a_warning(bool inSpace)
    {
        for (var seed = 1; seed <= 4; seed++)
        {
            var laps = new Laps(inSpace, seed, noise: 3);
            laps.Without((from, to) => to - from > 1 && from is > 60 and not 110);
            laps.Add(111, 171).Corrupt(111, 171, Laps.Shift(0, 2));

            var (result, rejected) = laps.Solve();

            Assert.Equal([(111, 171)], rejected);
            Assert.Contains(NearTie, result.Message);
        }
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_single_loop_is_kept_although_odometry_understates_its_noise(bool inSpace)
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var laps = new Laps(inSpace, seed, laps: 2) { OdometryInformation = 1000 };

            Assert.Empty(laps.Without((from, to) => to - from > 1 && from > 10).Solve().Rejected);
        }
    }

    [Fact]
    public void A_lone_closure_that_only_looser_odometry_explains_gets_a_warning()
    {
        var laps = new Laps(inSpace: false, laps: 2) { OdometryInformation = 1000 };

        var (result, rejected) = laps.Without((from, to) => to - from > 1 && from > 0).Solve();

        Assert.Empty(rejected);
        Assert.Contains(NearTie, result.Message);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1000, false)]
    [InlineData(1, true)]
    public void A_poor_fit_is_doubted_unless_the_odometry_is_as_rough(double information, bool isBent)
    {
        var laps = new Laps(inSpace: false) { Information = information };
        var graph = laps.Corrupt(20, 80, Laps.Shift(isBent ? 1 : 0)).Graph;

        var doubts = new Doubts(new(graph, Trust.Default), [(laps.Rejecting(), 0)], strained: []).All;

        Assert.Equal(isBent, doubts.Any(doubt => doubt.EndsWith("as smooth as stated", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_look_alike_is_likelier_the_better_its_closures_agree()
    {
        var lessBy = LogDensity(metres: 0) - LogDensity(metres: 0.05);

        // Half of 0.05² over the two closures' variances, give or take the noise.
        Assert.InRange(lessBy, 2, 14);

        static double LogDensity(double metres)
        {
            var laps = new Laps(inSpace: false, closedEvery: 1);
            (int From, int To)[] run = [(20, 80), (21, 81), (22, 82)];
            var (graph, selection) = (laps.Corrupt(22, 82, Laps.Shift(metres)).Graph, laps.Rejecting(run));
            return OutlierDensity.LogOf(new(graph, Trust.Default), selection, new(graph, selection.Estimate.InSpace));
        }
    }
}
