using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>The hypotheses of <c>robust</c>, one at a time, and their judge.</summary>
public class RobustHypothesisTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_clean_graph_ends_the_search_at_once_and_with_no_warning(bool inSpace)
    {
        var laps = new Laps(inSpace);
        var plain = SolverCatalog.Find("auto").Solve(laps.Graph);

        var (result, rejected) = laps.Solve();

        Assert.Equal((0, null, plain.Cost), (rejected.Length, result.Message, result.Cost));
        Assert.InRange(result.Factorizations - plain.Factorizations, 1, 2);
    }

    [Theory]
    [InlineData(false, 1e-3)]
    [InlineData(false, 1)]
    [InlineData(false, 1e3)]
    [InlineData(true, 1e-3)]
    [InlineData(true, 1)]
    [InlineData(true, 1e3)]
    public void The_stated_scale_of_the_noise_changes_no_verdict(bool inSpace, double information)
    {
        var laps = new Laps(inSpace) { Information = information };
        Assert.Empty(laps.Solve().Rejected);

        laps.Add(10, 100, seemsTo: 10).Add(45, 55, seemsTo: 45).Corrupt(80, 140, Laps.Shift(1));

        Assert.Equal([(10, 100), (45, 55), (80, 140)], laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Reweighting_trims_large_and_small_near_misses_from_the_plain_optimum(bool inSpace)
    {
        var laps = new Laps(inSpace).Corrupt(10, 70, Laps.Shift(3)).Corrupt(12, 72, Laps.Shift(0, -2));
        var graph = laps.Corrupt(100, 160, Laps.Shift(0.3)).Graph;
        var start = laps.Rejecting();

        var trimmed = Reweighting.From(new(graph, Trust.Default), start);

        Assert.Equal([(10, 70), (12, 72), (100, 160)], Laps.RejectedBy(trimmed, graph));
        Assert.True(start.KeepsAll);
    }

    [Theory]
    [InlineData(false, 1, 20)]
    [InlineData(false, 7, 10)]
    [InlineData(true, 3, 10)]
    [InlineData(true, 9, 20)]
    public void A_false_gamble_of_growth_is_tried_the_other_way(bool inSpace, int seed, int closedEvery)
    {
        // Odometry drifts by about 0.8 rad in a lap, and on these seeds the first growth goes astray.
        var laps = new Laps(inSpace, seed, closedEvery, noise: 20);
        var wrong = laps.AddFalse(20);

        Assert.Equal(wrong, laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(false, 1, 2)]
    [InlineData(true, 2, 3)]
    public void Reweighting_finds_near_misses_that_growth_admits(bool inSpace, int seed, double metres)
    {
        var laps = new Laps(inSpace, seed, closedEvery: 5, noise: 5);
        laps.Corrupt(0, 60, Laps.Shift(metres)).Corrupt(5, 65, Laps.Shift(metres));

        Assert.Equal([(0, 60), (5, 65)], laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Two_parts_are_bridged_by_one_of_the_few_closures_that_agree(bool inSpace)
    {
        var laps = new Laps(inSpace).Without((from, to) => from < 90 && to >= 90);
        laps.Add(40, 100).Add(44, 104).Add(110, 50).Add(54, 114);
        foreach (var k in Enumerable.Range(0, 8))
        {
            laps.Add(11 * k, 91 + 37 * k % 85, seemsTo: 11 * k + 3 * k * k + 5);
        }

        var graph = laps.Graph;

        var bridge = Assert.Single(PairwiseConsistency.Bridges(new(graph, Trust.Default)));

        Assert.Contains(Laps.IdsOf(graph, bridge), ((int, int)[])[(40, 100), (44, 104), (110, 50), (54, 114)]);
        Assert.Equal(8, laps.Solve().Rejected.Length);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_landmark_founded_on_a_minority_is_moved_once(bool inSpace)
    {
        Point3 wrong = new(0, 5, 0), right = new(3, -4, 0);
        var graph = SightingsOf([wrong, wrong, right, right, right, new(9, 9, 0)], inSpace);
        var vote = new SightingVote(graph);
        bool[] steps = [true, true, true, true, true];
        bool[] founded = [.. steps, true, true, false, false, false, false];
        var estimate = graph.Keeping(founded).DeadReckoning();

        var moved = vote.Overturn(new([.. founded], estimate))!;

        Assert.Equal([.. steps, false, false, true, true, true, false], moved.IsKept);
        Assert.InRange((moved.Estimate.InSpace.Landmarks[0] - right).Length, 0, 1e-9);
        Assert.Null(vote.Overturn(new([.. founded], estimate, moved.Evictions)));
        Assert.Null(vote.Overturn(moved));
        Assert.Equal(moved.IsKept, new Growth(new(graph, Trust.Default)).From(new(founded, estimate)).IsKept);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_tie_moves_no_landmark(bool inSpace)
    {
        Point3 first = new(0, 5, 0), second = new(3, -4, 0);
        var graph = SightingsOf([first, first, second, second, new(9, 9, 0)], inSpace);
        bool[] isKept = [true, true, true, true, true, true, false, false, false];

        Assert.Null(new SightingVote(graph).Overturn(new(isKept, graph.Keeping(isKept).DeadReckoning())));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Outliers_that_agree_are_one_accident_to_the_judge(bool inSpace)
    {
        // Each axis of four followers is placed to centimetres and not to metres, which is worth about log 100.
        var axes = 4 * (inSpace ? 6 : 3);
        Assert.InRange((EvidenceOf(spread: 0) - EvidenceOf(spread: 1)) / axes, 3, 7);

        double EvidenceOf(int spread)
        {
            var laps = new Laps(inSpace);
            (int From, int To)[] ids = [.. Enumerable.Range(10, 5).Select(pose => (pose, pose + 90))];
            Array.ForEach(ids, one => laps.Add(one.From, one.To, seemsTo: one.From + spread * (one.From - 12)));
            return new Judge(new(laps.Graph, Trust.Default)).EvidenceOf(laps.Rejecting(ids));
        }
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_closure_that_its_run_predicts_badly_is_as_likely_as_any_other_outlier(bool inSpace)
    {
        // The first two are a metre apart, and in one run only because the third is loose enough to agree with both.
        var laps = new Laps(inSpace).Add(10, 100, seemsTo: 10).Add(11, 101, seemsTo: 12).Add(12, 102, seemsTo: 12);
        var selection = laps.Rejecting((10, 100), (11, 101), (12, 102));
        var third = Array.LastIndexOf(selection.IsKept, false);
        var graph = laps.Graph.Weighted([.. selection.IsKept.Select((_, index) => index == third ? 1e-4 : 1)]);
        var doubted = new DoubtedGraph(graph, Trust.Default);
        var runs = new RejectedRuns(doubted, selection);
        var followers = runs.LogDensitiesOf(runs.Find());

        Assert.True(followers[Assert.Single(runs.Find())[1]] < -1000);
        Assert.InRange(OutlierDensity.LogOf(doubted, selection, new(graph, selection.InSpace), followers), -50, 0);
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 6)]
    public void Noise_beyond_what_the_smoothness_allows_is_penalised(bool inSpace, int axes)
    {
        var laps = new Laps(inSpace);
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        var smoothness = Smoothness.ScaleOf(doubted);

        Assert.InRange(smoothness, 0.6, 1.2);
        Assert.Equal(0, PenaltyAt(9 * smoothness), 1e-6);
        Assert.Equal(0.25 * 60 * axes * 2, PenaltyAt(10 * Math.Exp(2) * smoothness), 1e-6);
        Assert.Equal(0.25 * 60 * axes * 5, PenaltyAt(10 * Math.Exp(8) * smoothness), 1e-6);

        double PenaltyAt(double scale) => Unexplained(smoothness) - Unexplained(scale);

        // The evidence less the terms that any scale has.
        double Unexplained(double scale)
        {
            var fit = all.Fit! with { Chi2 = scale * all.Fit.Freedom };
            var evidence = new Judge(doubted).EvidenceOf(all.SettledAt(fit));
            return evidence + fit.Freedom * Math.Log(scale) / 2 - OutlierModel.LogPriorOf(scale);
        }
    }

    /// <summary>Exact steps of 1 m along x, with one landmark that each pose sees at its own place.</summary>
    private static FactorGraph SightingsOf(Point3[] places, bool inSpace)
    {
        var (planar, spatial) = (new DatasetBuilder(), new DatasetBuilder3());
        var information = Symmetric3x3.Diagonal(100, 100, 100);
        foreach (var (pose, place) in places.Index())
        {
            if (pose > 0)
            {
                planar.AddPoseEdge(pose - 1, pose, new(1, 0, 0), information);
                spatial.AddPoseEdge(pose - 1, pose, Laps.Shift(1), new(information, information));
            }

            planar.AddSighting(pose, 100, new RelativePosition(new(place.X - pose, place.Y), new(100, 0, 100)));
            spatial.AddSighting(pose, 100, new(place.X - pose, place.Y, 0), information);
        }

        return inSpace ? spatial.Build().Graph : planar.Build().Graph;
    }
}
