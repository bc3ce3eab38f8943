using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Where closures are few, each bends the map to suit itself, and little checks it but odometry.</summary>
public class RobustFewClosuresTests
{
    private const string NearTie = "another choice of outliers is nearly as likely";

    private static readonly (int From, int To)[] Displaced = [(6, 66), (30, 90), (54, 114), (78, 138), (102, 162)];

    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Near_misses_that_hide_one_another_are_peeled_off(bool inSpace)
    {
        var exact = Enumerable.Range(1, 10)
            .Count(seed => WithNearMisses(inSpace, seed, metres: 0.5).Solve().Rejected.SequenceEqual(Displaced));

        Assert.InRange(exact, 9, 10);
    }

    [Fact]
    public void They_are_also_peeled_off_where_gross_outliers_rule_the_plain_optimum_out()
    {
        var laps = WithNearMisses(inSpace: true, seed: 1, metres: 0.3);
        var wrong = laps.AddFalse(10);

        var ranked = Laps.SearchOf(new(laps.Graph, Trust.Default)).Run(null, isAffordable: false);

        Assert.Equal(wrong.Concat(Displaced).Order(), Laps.RejectedBy(ranked[0].Selection, laps.Graph));
    }

    [Fact]
    public void One_of_only_two_closures_is_peeled_off_although_it_is_most_of_the_noise()
    {
        var laps = new Laps(inSpace: false, laps: 2).Without((from, to) => to - from > 1 && from > 0);
        var doubted = new DoubtedGraph(laps.Add(1, 61).Corrupt(1, 61, Laps.Shift(2)).Graph, Trust.Default);

        var stage = Assert.Single(new Peeling(doubted, new(doubted)).From(laps.Rejecting()));

        Assert.Equal([(1, 61)], Laps.RejectedBy(stage, doubted.Graph));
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

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.5, false)]
    public void A_closure_within_the_stated_noise_is_peeled_only_from_a_smoother_route(double jitter, bool isPeeled)
    {
        var laps = new Laps(inSpace: false, closedEvery: 6) { Information = 1e-3 }.Corrupt(30, 90, Laps.Shift(1));
        laps.Moved(pose => Laps.Shift(pose % 2 * jitter));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        Assert.Equal(isPeeled, new Peeling(doubted, new(doubted)).From(laps.Rejecting()).Count > 0);
    }

    [Fact]
    public void True_closures_whose_drift_looks_gross_get_a_hearing_at_the_plain_optimum() =>
        Assert.Empty(new Laps(inSpace: false, seed: 4, closedEvery: 15, noise: 30).Solve().Rejected);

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
    public void Near_misses_that_a_false_step_hid_are_found_too()
    {
        var exact = Enumerable.Range(1, 10).Count(seed =>
        {
            var laps = new Laps(inSpace: false, seed, closedEvery: 6).Corrupt(100, 101, Laps.Shift(3));
            laps.Corrupt(12, 72, Laps.Shift(0, 0.3)).Corrupt(84, 144, Laps.Shift(0.3));
            return laps.Solve().Rejected is [(12, 72), (84, 144), (100, 101)];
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
        var laps = new Laps(inSpace: false, laps: 2, noise: 5) { OdometryInformation = 1000 };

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

        var doubts = new Doubts(new(graph, Trust.Default), [new(laps.Rejecting(), 0)], strained: []).All;

        Assert.Equal(isBent, doubts.Any(doubt => doubt.EndsWith("as smooth as stated", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_closure_of_a_look_alike_is_as_likely_as_the_one_before_it_predicts()
    {
        // Half of 0.1² over the two closures' variances, give or take the noise.
        Assert.InRange(LogDensity(metres: 0) - LogDensity(metres: 0.1), 15, 40);

        static double LogDensity(double metres)
        {
            var laps = new Laps(inSpace: false, closedEvery: 1).Corrupt(21, 81, Laps.Shift(metres));
            var selection = laps.Rejecting((20, 80), (21, 81));
            List<int> run = [.. selection.IsKept.Index().Where(one => !one.Item).Select(one => one.Index)];
            return new RejectedRuns(new(laps.Graph, Trust.Default), selection).LogDensitiesOf([run])[run[1]];
        }
    }

    private static Laps WithNearMisses(bool inSpace, int seed, double metres)
    {
        var laps = new Laps(inSpace, seed, closedEvery: 6);
        laps.Displace(Displaced.Select(ids => ids.From), metres);
        return laps;
    }
}
