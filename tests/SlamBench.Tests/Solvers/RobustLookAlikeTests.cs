using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Runs of closures that agree: a look-alike place, or a true loop behind a false step.</summary>
public class RobustLookAlikeTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_long_look_alike_place_does_not_outvote_several_true_loops(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 15, noise: 3);
        var alike = laps.AddLookAlike(10, 100, count: 30);

        Assert.Equal(alike, laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(false, 6)]
    [InlineData(true, 6)]
    [InlineData(false, 12)]
    [InlineData(true, 12)]
    public void The_only_loop_outvotes_a_skid(bool inSpace, int closures)
    {
        var laps = new Laps(inSpace, closedEvery: 1, laps: 2).Without((from, to) => to - from > 1 && from >= closures);

        Assert.Equal([(40, 41)], laps.Corrupt(40, 41, Laps.Turn(0.8)).Solve().Rejected);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 7)]
    [InlineData(6, 7)]
    [InlineData(7, 27)]
    public void A_run_is_one_accident_with_odds_of_its_own(int length, double against)
    {
        var laps = new Laps(inSpace: false);
        var selection = laps.Rejecting(laps.AddLookAlike(10, 100, length));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var (judge, runs) = (new Judge(doubted), new RejectedRuns(doubted, selection));
        var model = doubted.Examine(selection).Model;
        var ofErrors = OutlierDensity.LogOf(doubted, selection, model, runs.LogDensitiesOf(runs.Find()));
        var clean = new Laps(inSpace: false);
        var ofInliers = new Judge(new(clean.Graph, Trust.Default)).EvidenceOf(clean.Rejecting());

        // One accident among 61 matches, or two among 62.
        var choices = length < RejectedRuns.ShortestLookAlike ? 62 * 61 / 2 : 61;
        Assert.Equal(-Math.Log(choices) - against, judge.EvidenceOf(selection) - ofInliers - ofErrors, 1e-3);
    }

    [Fact]
    public void Inflating_the_noise_does_not_make_outliers_agree_better()
    {
        var laps = new Laps(inSpace: false);
        var alike = Enumerable.Range(0, 4).SelectMany(run => laps.AddLookAlike(20 * run, 20 * run + 90, 5)).ToArray();
        foreach (var (i, (from, to)) in alike.Index())
        {
            laps.Corrupt(from, to, Laps.Shift(0, i % 5 * 0.15));
        }

        var (judge, tight) = (new Judge(new(laps.Graph, Trust.Default)), laps.Rejecting(alike));
        var inflated = tight.SettledAt(tight.Fit! with { Chi2 = 9 * tight.Fit.Chi2 });
        var ofInliers = tight.Fit.Freedom * Math.Log(9) / 2;

        Assert.True(judge.EvidenceOf(tight) - judge.EvidenceOf(inflated) < ofInliers - 50);
        Assert.InRange(judge.LeadOf(tight, inflated), ofInliers - 10, ofInliers + 30);
    }

    [Theory]
    [InlineData(false, 6)]
    [InlineData(true, 12)]
    public void A_run_that_misses_by_little_is_no_cheap_accident_unless_closures_are_kept_beside_it(
        bool areKeptBeside, int predicted)
    {
        var clean = new Laps(inSpace: false).Without((from, to) => !areKeptBeside && to - from > 1 && from > 60);
        var laps = new Laps(inSpace: false).Without((from, to) => !areKeptBeside && to - from > 1 && from > 60);
        (int From, int To)[] run = [.. Enumerable.Range(90, 12).Select(pose => (pose, pose + 61))];
        Array.ForEach(run, one => laps.Add(one.From, one.To).Corrupt(one.From, one.To, Laps.AlongX(2, one.To)));
        var (doubted, selection) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(run));
        var runs = new RejectedRuns(doubted, selection);
        var followers = runs.LogDensitiesOf([Assert.Single(runs.Find())[..predicted]]);
        var ofErrors = OutlierDensity.LogOf(doubted, selection, doubted.Examine(selection).Model, followers);
        var ofInliers = new Judge(new(clean.Graph, Trust.Default)).EvidenceOf(clean.Rejecting());

        var logPrior = new Judge(doubted).EvidenceOf(selection) - ofInliers - ofErrors;

        // One long run among 61 matches, or 12 accidents among 43.
        var expected = areKeptBeside ? -Math.Log(61) - 27 : -MathNet.Numerics.SpecialFunctions.BinomialLn(43, 12);
        Assert.Equal(expected, logPrior, tolerance: 1e-3);
    }

    [Fact]
    public void Rival_bridges_are_judged_as_they_are_and_with_what_they_admit()
    {
        var laps = new Laps(inSpace: false, closedEvery: 12, laps: 2).Without((from, to) => (from, to) == (59, 60));
        var alike = laps.Add(10, 40).AddLookAlike(5, 90, count: 20);
        var astray = laps.Rejecting([(10, 40), .. Enumerable.Range(0, 5).Select(i => (12 * i, 12 * i + 60))]);

        var found = RivalBridges.In(new(laps.Graph, Trust.Default), Laps.Auto, astray);

        Assert.Equal([alike.Length + 1, alike.Length], found.Select(one => one.RejectedCount));
    }

    [Theory]
    [InlineData(8, true)]
    [InlineData(0, false)]
    public void A_step_that_hardly_misfits_stands_if_the_best_choice_rejects_a_run_instead(int lost, bool stands)
    {
        var laps = new Laps(inSpace: false);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var shortlist = new Shortlist(doubted, new(doubted), new(doubted));
        shortlist.Add(laps.Rejecting([.. Enumerable.Range(0, lost).Select(i => (2 * i, 2 * i + Laps.PerLap))]));

        Assert.Equal(stands, shortlist.Add(laps.Rejecting((90, 91))));
    }

    [Theory]
    [InlineData(false, 20, true)]
    [InlineData(true, 20, true)]
    [InlineData(false, 116, false)]
    public void A_rejected_run_is_not_open_if_kept_closures_flank_it(bool inSpace, int first, bool isFlanked)
    {
        var laps = new Laps(inSpace, closedEvery: 1);
        var run = laps.DisplaceAlike(Enumerable.Range(first, 4), metres: 2);

        var examination = new DoubtedGraph(laps.Graph, Trust.Default).Examine(laps.Rejecting(run));

        Assert.Single(examination.Runs);
        Assert.Equal(isFlanked, !examination.OpenRuns.Any());
    }

    [Fact]
    public void Fewer_closures_than_a_run_has_do_not_flank_it()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        laps.Without((from, to) => to - from > 1 && from is (> 5 and < 19) or (> 24 and < 40));
        var run = laps.DisplaceAlike(Enumerable.Range(20, 4), metres: 2);

        Assert.Single(new DoubtedGraph(laps.Graph, Trust.Default).Examine(laps.Rejecting(run)).OpenRuns);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_missing_step_is_bridged_by_an_edge_that_skips_it_rather_than_by_a_look_alike(bool inSpace)
    {
        var laps = new Laps(inSpace).Without((from, to) => to - from > 1 || from is 59 or 119);
        laps.Add(58, 60).Add(118, 121).AddLookAlike(10, 160, count: 5);
        var graph = laps.Graph;

        var bridges = PairwiseConsistency.Bridges(new(graph, Trust.Default));

        Assert.Equal([(58, 60), (118, 121)], bridges.Select(edge => Laps.IdsOf(graph, edge)).Order());
    }

    [Fact]
    public void A_gamble_is_not_tried_again_for_short_runs_where_they_abound()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, noise: 8);
        Enumerable.Range(0, 8).ToList().ForEach(run => laps.AddLookAlike(15 * run, 15 * run + 30, count: 4));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var start = FirstInliers.Of(doubted, Laps.Auto)!;
        var (growth, before) = (new Growth(doubted), doubted.Work.Factorizations);
        growth.From(start);
        var once = doubted.Work.Factorizations - before;

        new SecondGuessing(doubted, new(doubted)).From(start);

        Assert.NotEmpty(growth.Gambles);
        Assert.InRange(doubted.Work.Factorizations - before, 2 * once, 2 * once + 1);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(3, 0, 1)]
    [InlineData(0, 0.2, 0)]
    [InlineData(0, 0.5, 1)]
    public void Few_rejections_confirm_the_plain_optimum_unless_they_are_a_run_or_the_map_is_bent(
        int run, double slip, int solves)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 9).Corrupt(30, 31, Laps.Shift(slip));
        laps.Without((from, to) => to - from > 1 && from is > 24 and < 36);
        foreach (var pose in Enumerable.Range(100, run))
        {
            laps.Add(pose, pose + 120).Corrupt(pose, pose + 120, Laps.AlongX(0.5, pose));
        }

        Assert.Equal(solves, laps.Search().Solves);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Closures_at_separate_places_join_two_parts_rather_than_a_look_alike_place(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 12, laps: 2).Without((from, to) => (from, to) == (59, 60));
        var alike = laps.AddLookAlike(5, 90, count: 20);

        Assert.Equal(alike, laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_long_run_that_biased_odometry_explains_is_kept(bool inSpace)
    {
        var laps = WithBiasedExcursion(inSpace, closures: 20, radians: 0.002);

        Assert.Empty(laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(3, false)]
    public void A_lone_loop_that_is_rejected_gets_a_warning_unless_outliers_abound(int outliers, bool isDoubted)
    {
        var laps = WithBiasedExcursion(inSpace: false, closures: 1, radians: 0.007);
        laps.AddFalse(outliers);

        var (result, rejected) = laps.Solve();

        Assert.Equal(1 + outliers, rejected.Length);
        Assert.Equal(isDoubted, result.Message?.Contains("would be true if odometry were worse than stated") == true);
    }

    [Theory]
    [InlineData(5, 15, 0.5, false)]
    [InlineData(20, 80, 0.5, false)]
    [InlineData(100, 160, 0.5, true)]
    [InlineData(100, 160, 20, false)]
    public void A_loop_is_not_lost_if_it_is_short_or_closed_nearby_or_far_off(
        int from, int to, double miss, bool isLost)
    {
        var laps = new Laps(inSpace: false).Without((start, end) => end - start > 1 && (start > 60 || start == from));
        laps.Add(from, to).Corrupt(from, to, Laps.Shift(miss));

        Assert.Equal(isLost, LostLoops.In(new(laps.Graph, Trust.Default), laps.Rejecting((from, to))).Count > 0);
    }

    [DataTheory]
    [InlineData("intel", 303, 1100)]
    [InlineData("MITb", 250, 700)]
    public void A_look_alike_of_25_closures_is_rejected_from_a_public_set(string name, int from, int to)
    {
        var (result, isFalse) = WithLookAlike(name, from, to);

        Assert.Equal(isFalse.Index().Where(one => one.Item).Select(one => one.Index), result.Rejected!);
    }

    [DataTheory]
    [InlineData("MITb", 100, 500)]
    public void One_that_only_three_loose_loops_contradict_gets_a_warning(string name, int from, int to) =>
        Assert.Contains(RobustSolver.Unsure, WithLookAlike(name, from, to).Result.Message);

    /// <summary>Two laps are well closed. Two more, whose odometry turns too far, end in so many closures.</summary>
    private static Laps WithBiasedExcursion(bool inSpace, int closures, double radians)
    {
        var laps = new Laps(inSpace, closedEvery: 3, laps: 5).Without((from, to) => to - from > 1 && from >= 60);
        Enumerable.Range(120, 120).ToList().ForEach(pose => laps.Corrupt(pose, pose + 1, Laps.Turn(radians)));
        Enumerable.Range(0, closures).ToList().ForEach(i => laps.Add(90 + i, 270 + i));
        return laps;
    }

    private static (SolveResult Result, bool[] IsFalse) WithLookAlike(string name, int from, int to)
    {
        var graph = GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireMeasurements();
        var poses = SolverCatalog.Optimum(graph)!.InSpace.Poses;
        var mistake = poses[from].Compose(poses[to].Inverse());
        var like = Array.IndexOf(new Route(graph.Topology).IsStep, false);
        var added = Enumerable.Range(0, 25).Select(
            i => new FalseClosure(from + i, to + i, poses[from + i].Between(mistake.Compose(poses[to + i])), like));
        var (corrupted, isFalse) = graph.WithOutliers([.. added], []);
        return (SolverCatalog.Find(SolverCatalog.Robust).Solve(corrupted), isFalse);
    }
}
